package learn

import (
	"cmp"
	"math"
	"slices"

	"github.com/wordsieve/wordsieve/internal/engine/suspicion"
)

// calibrate sets the threshold and the curve of a model from the scores of cross-validation, and reports on those.
func calibrate(p *suspicion.Parameters, samples []sample, falseAlarms float64) (r Report) {
	var sides [2][]*sample
	for i := range samples {
		own := side(samples[i].harmful)
		if !samples[i].singledOut {
			sides[own] = append(sides[own], &samples[i])
		}
	}
	p.Threshold = thresholdFor(sides[cleanSide], falseAlarms)
	// If the two sides lie apart, the middle of the gap finds as much, and is safer for texts unlike any example.
	p.Threshold += max(0, lowScore(sides[harmfulSide])-p.Threshold) / 2
	p.Slope, p.Offset = fitCurve(samples)
	r.Harmful, r.Clean = len(sides[harmfulSide]), len(samples)-len(sides[harmfulSide])
	r.Recall = shareAbove(sides[harmfulSide], p.Threshold)
	r.FalseAlarms = shareAbove(sides[cleanSide], p.Threshold)
	return r
}

func totalWeight(samples []*sample) (total float64) {
	for _, s := range samples {
		total += s.weight
	}
	return total
}

// thresholdFor returns the score that a new clean text is expected to pass as often as a share.
//
// A new text is as likely to take any place among n others, so it passes the kth highest k times in n+1. One score
// alone varies much from sample to sample, so the scores around that place are averaged, along a bell curve.
func thresholdFor(clean []*sample, share float64) float64 {
	const roundingRoom = 1e-3 // keeps a text that ties below the threshold, although its weights are rounded
	slices.SortStableFunc(clean, func(a, b *sample) int { return cmp.Compare(b.score, a.score) })
	wanted := max(1, share*(totalWeight(clean)+1))
	width := math.Sqrt(wanted) / 2
	var place, sum, total float64
	for _, s := range clean {
		place += s.weight
		distance := (place - wanted) / width
		weight := s.weight * math.Exp(-distance*distance/2)
		sum += weight * s.score
		total += weight
	}
	return sum/total + roundingRoom
}

// lowScore returns the score that all but one in a hundred samples reach.
func lowScore(samples []*sample) float64 {
	const oneIn = 100
	slices.SortStableFunc(samples, func(a, b *sample) int { return cmp.Compare(a.score, b.score) })
	return samples[len(samples)/oneIn].score
}

// shareAbove returns the share of samples that pass a threshold, with Wilson's interval. Near-duplicates are right
// or wrong together, so the interval is that of as many samples as there are groups.
func shareAbove(samples []*sample, threshold float64) Estimate {
	const z = 1.96 // standard deviations, for 95%
	above := 0.0
	groups := map[int]bool{}
	for _, s := range samples {
		groups[s.group] = true
		if s.score > threshold {
			above += s.weight
		}
	}
	share, n := min(1, above/totalWeight(samples)), float64(len(groups))
	middle := (share*n + z*z/2) / (n + z*z)
	reach := z * math.Sqrt(n*share*(1-share)+z*z/4) / (n + z*z)
	return Estimate{Share: share, Low: max(0, min(share, middle-reach)), High: min(1, max(share, middle+reach))}
}

// fitCurve returns the logistic curve that best tells from a score whether a sample is harmful. It uses Newton's
// method, with a penalty that keeps the curve from becoming a step when the two sides do not overlap.
func fitCurve(samples []sample) (slope, offset float64) {
	const steps, penalty, maxStep, leastSlope = 40, 0.1, 1.0, 0.1
	slope = 1
	for range steps {
		// The gradient, and the three entries of the Hessian.
		bySlope, byOffset := penalty*slope, penalty*offset
		slopeSlope, slopeOffset, offsetOffset := penalty, 0.0, penalty
		for i := range samples {
			s := &samples[i]
			chance := 1 / (1 + math.Exp(-slope*s.score-offset))
			miss := s.weight * (chance - float64(side(s.harmful)))
			spread := s.weight * chance * (1 - chance)
			bySlope += miss * s.score
			byOffset += miss
			slopeSlope += spread * s.score * s.score
			slopeOffset += spread * s.score
			offsetOffset += spread
		}
		determinant := slopeSlope*offsetOffset - slopeOffset*slopeOffset
		slopeStep := (offsetOffset*bySlope - slopeOffset*byOffset) / determinant
		offsetStep := (slopeSlope*byOffset - slopeOffset*bySlope) / determinant
		damping := max(1, math.Hypot(slopeStep, offsetStep)/maxStep)
		slope -= slopeStep / damping
		offset -= offsetStep / damping
	}
	return max(slope, leastSlope), offset // a higher score must never mean less suspicion
}
