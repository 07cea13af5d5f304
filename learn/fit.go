package learn

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/wordsieve/wordsieve/internal/engine/suspicion"
)

// The model is a linear support vector machine with a squared hinge loss. It is fitted in its dual form, one example
// at a time, which needs no learning rate and only a few passes.
//
// A feature's freedom is how little the fit is penalised for giving it weight. It grows with how lopsided the
// feature's counts are between the two sides, which matters most when there are few examples.
const (
	passes = 10
	// errorCost is what an example on the wrong side of the margin costs, beside large weights.
	errorCost = 1
	// smoothing is added to a feature's counts, so that one that was seen once is not taken for sure.
	smoothing = 0.4
	// leastFreedom is that of a feature that is as common on one side as on the other.
	leastFreedom = 0.1
)

// parameter is what a fit knows of one slot. The two are side by side, since each step needs both.
type parameter struct{ weight, freedom float32 }

// machine is one fit.
type machine struct {
	slots *[suspicion.Slots]parameter
	bias  float64
}

// fitAndValidate returns the model of all samples, and gives each sample its score.
func fitAndValidate(ctx context.Context, samples []sample, work *work) (model *suspicion.Model, err error) {
	const fits = folds + 1 // the last leaves out a fold that does not exist
	err = work.inParallel(ctx, fits, func(fold int) {
		var seen, unseen []*sample
		for i := range samples {
			if s := &samples[i]; s.fold == fold {
				unseen = append(unseen, s)
			} else {
				seen = append(seen, s)
			}
		}
		m := newMachine(seen)
		m.fit(ctx, seen, func() { work.add((1 - readingShare) / fits / passes) })
		for _, s := range unseen {
			s.score = m.score(s)
		}
		if fold == folds {
			model = m.rounded()
		}
	})
	return model, err
}

// newMachine returns one without weights, whose freedoms come from some samples.
func newMachine(samples []*sample) *machine {
	counts := new([suspicion.Slots][2]float32)
	totals := [2]float64{1, 1}
	for _, s := range samples {
		own := side(s.harmful)
		for _, slots := range [...][]suspicion.Slot{s.features, s.signals} {
			for _, slot := range slots {
				counts[slot][own] += float32(s.weight)
			}
			totals[own] += s.weight * float64(len(slots))
		}
	}
	m := &machine{slots: new([suspicion.Slots]parameter)}
	prior := smoothing / (totals[cleanSide] + totals[harmfulSide])
	for slot, count := range counts {
		if count == [2]float32{} {
			continue
		}
		harmful := float64(count[harmfulSide])/totals[harmfulSide] + prior
		clean := float64(count[cleanSide])/totals[cleanSide] + prior
		m.slots[slot].freedom = float32(leastFreedom + math.Abs(math.Log(harmful/clean)))
	}
	return m
}

// fit finds the weights, and calls passDone after each pass. It stops early if ctx is done.
func (m *machine) fit(ctx context.Context, samples []*sample, passDone func()) {
	// dual is the state of one sample in the dual problem.
	type dual struct {
		*sample
		multiplier, slack, curvature float64
	}
	duals := make([]dual, len(samples))
	for i, s := range samples {
		slack := 1 / (2 * errorCost * s.weight)
		duals[i] = dual{sample: s, slack: slack, curvature: slack + m.squaredLength(s)}
	}
	random := rand.New(rand.NewPCG(1, 1))
	for pass := 0; pass < passes && ctx.Err() == nil; pass++ {
		random.Shuffle(len(duals), func(i, j int) { duals[i], duals[j] = duals[j], duals[i] })
		for i := range duals {
			d := &duals[i]
			sign := float64(2*side(d.harmful) - 1)
			gradient := sign*m.score(d.sample) - 1 + d.slack*d.multiplier
			change := max(-gradient/d.curvature, -d.multiplier)
			if change != 0 {
				d.multiplier += change
				m.move(d.sample, sign*change)
			}
		}
		passDone()
	}
}

// squaredLength is how far a move of 1 towards a sample changes its score.
func (m *machine) squaredLength(s *sample) float64 {
	sum := func(slots []suspicion.Slot) (freedom float64) {
		for _, slot := range slots {
			freedom += float64(m.slots[slot].freedom)
		}
		return freedom
	}
	value := suspicion.FeatureValue(len(s.features))
	return 1 + sum(s.features)*value*value + sum(s.signals)*suspicion.SignalValue*suspicion.SignalValue
}

// score is [suspicion.Model.Score] before the weights are rounded.
func (m *machine) score(s *sample) float64 {
	sum := func(slots []suspicion.Slot) float64 {
		var weight float32
		for _, slot := range slots {
			weight += m.slots[slot%suspicion.Slots].weight
		}
		return float64(weight)
	}
	return m.bias + sum(s.features)*suspicion.FeatureValue(len(s.features)) + sum(s.signals)*suspicion.SignalValue
}

// move changes the weights so that a sample's score rises, or for a negative step falls.
func (m *machine) move(s *sample, step float64) {
	add := func(slots []suspicion.Slot, step float32) {
		for _, slot := range slots {
			p := &m.slots[slot%suspicion.Slots]
			p.weight += step * p.freedom
		}
	}
	m.bias += step
	add(s.features, float32(step*suspicion.FeatureValue(len(s.features))))
	add(s.signals, float32(step*suspicion.SignalValue))
}

// rounded returns the model, with weights that are whole numbers, and as yet no threshold.
func (m *machine) rounded() *suspicion.Model {
	largest := math.SmallestNonzeroFloat32
	for _, p := range m.slots {
		largest = max(largest, math.Abs(float64(p.weight)))
	}
	model := &suspicion.Model{Weights: new([suspicion.Slots]int16)}
	model.Step, model.Bias = largest/suspicion.MaxWeight, m.bias
	for slot, p := range m.slots {
		model.Weights[slot] = int16(math.Round(float64(p.weight) / model.Step))
	}
	return model
}
