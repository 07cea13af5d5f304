package learn

import (
	"cmp"
	"context"
	"fmt"
	"hash/fnv"
	"math"
	"slices"
	"strings"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/engine/fingerprint"
	"github.com/wordsieve/wordsieve/internal/engine/htmltext"
	"github.com/wordsieve/wordsieve/internal/engine/suspicion"
)

const (
	// maxExampleBytes keeps a few very long texts from taking most of the time.
	maxExampleBytes = 16 << 10
	// minHarmful is the fewest from which anything is learned that holds for other texts.
	minHarmful = 20
	// groupWeight is how many examples a group of near-duplicates counts for, however large it is.
	// Many people write a commonplace such as "thanks" by themselves, so its copies count for more.
	groupWeight, commonplaceWeight = 3, 30

	folds = 5
)

// TooFewError refuses to train on too few examples.
type TooFewError struct {
	Harmful, Clean         int // how many there are
	NeedHarmful, NeedClean int
	// Alike says that there are enough, but for their being near-duplicates. Each group of those is counted once.
	Alike bool
}

func (e *TooFewError) Error() string {
	counted := ""
	if e.Alike {
		counted = ", counting near-duplicates once"
	}
	return fmt.Sprintf("too few examples: learning needs at least %d harmful and %d clean ones, and has %d and %d%s",
		e.NeedHarmful, e.NeedClean, e.Harmful, e.Clean, counted)
}

// tooFew returns the error for some counts. To see a share of false alarms takes one in that many clean examples.
func tooFew(harmful, clean int, falseAlarms float64) *TooFewError {
	needClean := max(minHarmful, int(math.Round(1/falseAlarms)))
	return &TooFewError{Harmful: harmful, Clean: clean, NeedHarmful: minHarmful, NeedClean: needClean}
}

func checkCounts(examples []Example, falseAlarms float64) error {
	harmful, clean := 0, 0
	for _, e := range examples {
		if e.Harmful {
			harmful++
		} else if !e.SingledOut {
			clean++
		}
	}
	if e := tooFew(harmful, clean, falseAlarms); e.Harmful < e.NeedHarmful || e.Clean < e.NeedClean {
		return e
	}
	return nil
}

// usable returns the examples that are not blank, cut short, and shuffled in a way that owes nothing to their order.
func usable(examples []Example) []Example {
	type hashed struct {
		Example
		hash uint64
	}
	all := make([]hashed, 0, len(examples))
	for _, e := range examples {
		e.Text = strings.TrimSpace(e.Text)
		e.Text = e.Text[:min(len(e.Text), maxExampleBytes)]
		hash := fnv.New64a()
		hash.Write([]byte(e.Text))
		if e.Text != "" {
			all = append(all, hashed{e, hash.Sum64()})
		}
	}
	slices.SortFunc(all, func(a, b hashed) int {
		if a.hash != b.hash {
			return cmp.Compare(a.hash, b.hash)
		}
		return cmp.Or(strings.Compare(a.Text, b.Text), side(a.Harmful)-side(b.Harmful),
			side(a.SingledOut)-side(b.SingledOut))
	})
	sorted := make([]Example, len(all))
	for i := range all {
		sorted[i] = all[i].Example
	}
	return sorted
}

// The indexes of what is counted for each side.
const cleanSide, harmfulSide = 0, 1

func side(harmful bool) int {
	if harmful {
		return harmfulSide
	}
	return cleanSide
}

// sample is an example as training sees it.
type sample struct {
	features, signals   []suspicion.Slot
	harmful, singledOut bool
	// group is the index of a sample that stands for all its near-duplicates.
	group int
	// weight is 1, or less in a large group.
	weight float64
	fold   int
	// score is that of the model that was trained without its fold.
	score float64
}

// visibleText returns what a reader sees of an example.
func visibleText(filter *wordsieve.Filter, text string) string {
	if filter != nil && filter.TakesHTML() {
		return htmltext.Parse(text, nil).Text
	}
	return text
}

// prepare reads the examples, and groups and weighs them.
func prepare(ctx context.Context, examples []Example, filter *wordsieve.Filter, work *work) ([]sample, error) {
	samples := make([]sample, len(examples))
	prints := make([]fingerprint.Fingerprint, len(examples))
	err := work.inChunks(ctx, len(examples), func(from, to int) {
		reader := new(suspicion.Reader)
		for i := from; i < to; i++ {
			text := visibleText(filter, examples[i].Text)
			samples[i] = readSample(reader, filter, examples[i], text)
			prints[i] = fingerprint.Of(text)
		}
		work.add(readingShare * float64(to-from) / float64(len(examples)))
	})
	if err != nil {
		return nil, err
	}
	sizes := make([][2]float64, len(samples))
	for i, group := range groupsOf(prints) {
		samples[i].group = group
		sizes[group][side(samples[i].harmful)]++
	}
	for i := range samples {
		s := &samples[i]
		most := float64(groupWeight)
		if prints[i].Commonplace {
			most = commonplaceWeight
		}
		s.weight = min(1, most/sizes[s.group][side(s.harmful)])
	}
	return samples, nil
}

// readSample gives an example the features and signals that a check would.
func readSample(reader *suspicion.Reader, filter *wordsieve.Filter, e Example, visible string) sample {
	s := sample{harmful: e.Harmful, singledOut: e.SingledOut && !e.Harmful}
	reader.Reset()
	if filter != nil {
		done := 0
		for _, hit := range filter.Find(e.Text) {
			if hit.Start >= done {
				reader.AddHit(hit.Word, hit.Category)
				done = hit.End
			}
		}
	}
	for more := true; more; {
		var features []suspicion.Slot
		features, more = reader.Next(visible)
		s.features = append(s.features, features...)
	}
	s.signals = append(s.signals, reader.Signals(visible)...)
	return s
}

// groupsOf returns, for each text, the index of one that stands for its group. A text that is near two groups joins
// them, since a chain of copies across two folds would make a model look better than it is.
func groupsOf(prints []fingerprint.Fingerprint) []int {
	groups := make([]int, len(prints))
	find := func(i int) int {
		for groups[i] != i {
			groups[i] = groups[groups[i]]
			i = groups[i]
		}
		return i
	}
	lastWithBand := make(map[uint64]int, len(prints))
	for i := range prints {
		groups[i] = i
		for _, band := range prints[i].Bands {
			if other, ok := lastWithBand[band]; ok && prints[i].Likeness(prints[other].Signature[:]) > 0 {
				groups[find(i)] = find(other)
			}
			lastWithBand[band] = i
		}
	}
	for i := range groups {
		groups[i] = find(i)
	}
	return groups
}

// dealFolds deals the groups of each side out to the folds in turn.
func dealFolds(samples []sample, falseAlarms float64) error {
	var dealt [2]int
	foldOf := map[int]int{}
	counted := map[[2]int]bool{}
	for i := range samples {
		s := &samples[i]
		own := side(s.harmful)
		if _, ok := foldOf[s.group]; !ok {
			foldOf[s.group] = dealt[own] % folds
		}
		if key := [2]int{s.group, own}; !counted[key] {
			counted[key] = true
			dealt[own]++
		}
		s.fold = foldOf[s.group]
	}
	if min(dealt[harmfulSide], dealt[cleanSide]) < folds {
		e := tooFew(dealt[harmfulSide], dealt[cleanSide], falseAlarms)
		e.Alike = true
		return e
	}
	return nil
}
