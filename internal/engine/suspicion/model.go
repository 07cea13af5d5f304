// Package suspicion scores texts with a linear model that package learn has trained.
//
// A text is folded as the matcher folds it, and turned into features (reader.go). Each feature is hashed to a slot
// of a table of weights, so a model holds no text. Its score is the sum of those weights, divided by the root of
// their number, so that length alone decides nothing. The hits of a list and the findings of the detectors are
// signals: features that count in full however long the text is.
//
// Which feature has which slot is part of the file format. A change to that needs a new version in file.go, and the
// old reader must stay for old files.
package suspicion

import (
	"math"

	"github.com/wordsieve/wordsieve/internal/engine/deadline"
)

const (
	slotBits = 19
	// Slots is the size of the table, which then takes 1 MiB.
	Slots = 1 << slotBits
	// MaxWeight is the largest stored weight. With 14 bits, even a full table makes a file of 1.5 MiB.
	MaxWeight = 1<<13 - 1

	// SignalValue is what a signal counts, where a feature of a text of n features counts about 1/√n. It is small,
	// since there are few signals, and training would otherwise lean on them too much.
	SignalValue = 0.06
	// lengthPadding is added to the number of features, so that each of a very short text does not count too much.
	lengthPadding = 5
)

// Slot is where a feature has its weight.
type Slot = uint32

// Model is a trained model. It never changes.
type Model struct {
	Parameters
	Weights *[Slots]int16
}

// Parameters are all of a model but its weights. They are stored in this order.
type Parameters struct {
	// Step is what one unit of a stored weight is worth.
	Step float64
	Bias float64
	// Threshold is the score above which a text is suspect.
	Threshold float64
	// Slope and Offset turn a score into a suspicion, along a logistic curve.
	Slope, Offset float64
}

// FeatureValue returns what each feature of a text counts, given their number.
func FeatureValue(features int) float64 { return 1 / math.Sqrt(float64(features+lengthPadding)) }

// Start resets r, and reads the first features of a text. Their weights are mostly not in the processor's nearer
// caches, and arrive there while the caller does other work.
func (m *Model) Start(r *Reader, text string) {
	r.Reset()
	features, _ := r.Next(text)
	prefetch(m.Weights, features)
}

// Score reads the rest of the text that r has started, and returns its score with the signals that r has been given.
// It allocates nothing.
func (m *Model) Score(r *Reader, text string, limit deadline.Signal) float64 {
	weights := m.Weights
	sum := 0
	for {
		for _, slot := range r.batch[:r.batched] {
			sum += int(weights[slot%Slots])
		}
		if r.pos == len(text) || limit.Passed() {
			break
		}
		r.Next(text)
	}
	signals := 0
	for _, slot := range r.Signals(text) {
		signals += int(weights[slot%Slots])
	}
	return m.Bias + m.Step*(float64(sum)*FeatureValue(r.total)+float64(signals)*SignalValue)
}

// precision rounds a suspicion to four decimal places.
const precision = 1e4

// Suspicion returns a score as a number between 0 and 1. It is never 0, which stands for no model.
func (p *Parameters) Suspicion(score float64) float64 {
	steps := math.RoundToEven(precision / (1 + math.Exp(-p.Slope*score-p.Offset)))
	return min(max(steps, 1), precision-1) / precision
}
