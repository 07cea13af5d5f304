// Package learn trains a [wordsieve.Model] from a site's own harmful and clean texts, and suggests entries for its
// list. docs/learning.md says what to expect of both.
//
// A model learns the wording of the texts that it is shown. That works well on spam, poorly on subtle abuse, and not
// at all on another site. Training is deterministic: the same examples, in any order, give the same file on
// processors of one kind.
package learn

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/engine/suspicion"
)

// Example is a text, and what a moderator made of it.
type Example struct {
	Text    string
	Harmful bool
	// SingledOut marks a clean text that is here because it was doubtful, such as one that a moderator released.
	// It is learned from. It does not count towards the share of false alarms, which is one of ordinary texts.
	SingledOut bool
}

// The share of clean texts that a model may flag: by default, at least, and at most.
const (
	DefaultFalseAlarms = 0.01
	minFalseAlarms     = 0.0001
	maxFalseAlarms     = 0.2
)

// Options say how to learn. The zero value will do.
type Options struct {
	// FalseAlarms is the share of clean texts that may be flagged, from 0.0001 to 0.2. Zero means 0.01.
	FalseAlarms float64
	// Filter is the one that the result will be used with. A model takes its hits for features, and suggestions
	// are for what it misses. If it takes texts for HTML, the examples are HTML too. Nil means a list without entries.
	Filter *wordsieve.Filter
	// Cores is how many the work may use. Zero means all.
	Cores int
	// Progress, if set, is told now and then what share of the work is done. The calls do not overlap.
	Progress func(done float64)
}

// CheckFalseAlarms returns an error unless a share will do for [Options.FalseAlarms].
func CheckFalseAlarms(share float64) error {
	if share == 0 || minFalseAlarms <= share && share <= maxFalseAlarms {
		return nil
	}
	return fmt.Errorf("the share of false alarms is %v, and must be from %v to %v", share, minFalseAlarms,
		maxFalseAlarms)
}

func (o Options) falseAlarms() float64 { return cmp.Or(o.FalseAlarms, DefaultFalseAlarms) }

// Report says what to expect of a model, on texts like its examples. It comes from cross-validation:
// each example is scored by a model that has seen neither it nor its near-duplicates.
type Report struct {
	// Harmful and Clean count the examples that were used.
	Harmful int `json:"harmful"`
	Clean   int `json:"clean"`
	// Recall is the share of harmful texts that are suspect, and FalseAlarms that of clean ones.
	Recall      Estimate `json:"recall"`
	FalseAlarms Estimate `json:"false_alarms"`
}

// Estimate is a share, with the range in which the true one lies 95 times in 100.
type Estimate struct {
	Share float64 `json:"share"`
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
}

// Train learns a model. If there are not enough examples, the error is a [*TooFewError].
//
// Blank examples are passed over, and so is all but the first 16 KiB of each. Time and memory are linear in the rest.
func Train(ctx context.Context, examples []Example, o Options) (*wordsieve.Model, Report, error) {
	if err := CheckFalseAlarms(o.FalseAlarms); err != nil {
		return nil, Report{}, err
	}
	examples = usable(examples)
	if err := checkCounts(examples, o.falseAlarms()); err != nil {
		return nil, Report{}, err
	}
	work := newWork(o)
	samples, err := prepare(ctx, examples, o.Filter, work)
	if err == nil {
		err = dealFolds(samples, o.falseAlarms())
	}
	if err != nil {
		return nil, Report{}, err
	}
	trained, err := fitAndValidate(ctx, samples, work)
	if err != nil {
		return nil, Report{}, err
	}
	report := calibrate(&trained.Parameters, samples, o.falseAlarms())
	model := new(wordsieve.Model)
	return model, report, model.UnmarshalBinary(trained.Encode())
}

// Load reads the file of a model, which [wordsieve.Model.MarshalBinary] or the command wrote.
func Load(path string) (*wordsieve.Model, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, suspicion.MaxFileSize+1))
	if err != nil {
		return nil, err
	}
	model := new(wordsieve.Model)
	if err := model.UnmarshalBinary(data); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return model, nil
}
