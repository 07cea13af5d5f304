package learning

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/engine/fingerprint"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/learn"
)

// A model does well on whatever it has learned from, so two can only be compared on what both have seen, or neither.
// The fair test is on decisions that are newer than the old model. The new one must learn from those too, so a third
// of them are kept from a trial model, which stands in for it.

const (
	// testedOneIn of the newer examples is kept for the test.
	testedOneIn = 3
	// maxTested is how many of the newest decisions count.
	maxTested = 1000
)

// comparison is an old model and a new one, with the examples of the new.
type comparison struct {
	old, next *wordsieve.Model
	// oldTrainedAt is when the old one's examples were read, and published how long comments had to wait for that.
	oldTrainedAt time.Time
	published    time.Duration
	examples     []example
	options      learn.Options
}

// isNoWorse reports whether the new model makes no more mistakes on the newest decisions, and flags no more ordinary
// comments than it may. It gives the round the figures.
func (c *comparison) isNoWorse(ctx context.Context, round *model.TrainingRound) (bool, error) {
	decided, published, rest := c.split()
	candidate := c.next
	if len(decided) > 0 {
		trial, _, err := learn.Train(ctx, plain(rest), c.options)
		if _, tooFew := errors.AsType[*learn.TooFewError](err); err != nil && !tooFew {
			return false, err
		}
		if err != nil {
			decided, published = nil, nil
		}
		candidate = cmp.Or(trial, c.next)
	}
	if len(decided) == 0 { // nothing new can be spared, so both are tried on the newest that there are
		decided = slices.DeleteFunc(slices.Clone(c.examples), func(e example) bool { return e.decidedAt.IsZero() })
		decided, published = decided[:min(len(decided), maxTested)], nil
	}
	round.Tested = len(decided)
	round.OldMistakes, round.NewMistakes = c.mistakes(c.old, decided), c.mistakes(candidate, decided)

	// Moderators see few ordinary comments, so a model that suspects everything could do well on their decisions.
	const deviations = 3
	expected := cmp.Or(c.options.FalseAlarms, learn.DefaultFalseAlarms) * float64(len(published))
	allowed := max(c.mistakes(c.old, published), int(math.Ceil(expected+deviations*math.Sqrt(expected))))
	return round.NewMistakes <= round.OldMistakes && c.mistakes(candidate, published) <= allowed, nil
}

// split returns the decisions and the published comments that are kept for the test, and the rest.
func (c *comparison) split() (decided, published, rest []example) {
	// Near-duplicates mostly share a band, so it keeps them on one side.
	isKept := func(e example) bool { return fingerprint.Of(e.Text).Bands[0]%testedOneIn == 0 }
	for _, e := range c.examples {
		switch {
		case e.decidedAt.After(c.oldTrainedAt) && len(decided) < maxTested && isKept(e):
			decided = append(decided, e)
		case e.publishedAt.Add(c.published).After(c.oldTrainedAt) && isKept(e):
			published = append(published, e)
		default:
			rest = append(rest, e)
		}
	}
	return decided, published, rest
}

// mistakes counts the harmful examples that a model does not suspect, and the clean ones that it does.
func (c *comparison) mistakes(m *wordsieve.Model, examples []example) (n int) {
	filter := c.options.Filter.WithModel(m)
	for _, e := range examples {
		if filter.Check(e.Text).Suspect != e.Harmful {
			n++
		}
	}
	return n
}
