package suspicion

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/wordsieve/wordsieve/internal/engine/fold"
)

// Piece is a part of a text, with what it adds to the score.
type Piece struct {
	Start, End int
	Weight     float64
}

const (
	maxPieces = 8
	// A unit is part of a piece if it weighs at least minShare of the heaviest.
	minShare = 0.25
)

// Pieces returns the parts of a text that raise its score most, in the order of the text. It is slow.
func (m *Model) Pieces(r *Reader, text string) []Piece {
	units := m.weighUnits(r, text)
	if len(units) == 0 {
		return nil
	}
	byWeight := func(a, b Piece) int { return cmp.Compare(a.Weight, b.Weight) }
	least := minShare * slices.MaxFunc(units, byWeight).Weight
	var pieces []Piece
	for _, unit := range units {
		switch last := len(pieces) - 1; {
		case unit.Weight <= 0 || unit.Weight < least:
		case last >= 0 && strings.TrimFunc(text[pieces[last].End:unit.Start], unicode.IsSpace) == "":
			pieces[last].End = unit.End
			pieces[last].Weight += unit.Weight
		default:
			pieces = append(pieces, unit)
		}
	}
	slices.SortStableFunc(pieces, func(a, b Piece) int { return byWeight(b, a) })
	pieces = pieces[:min(len(pieces), maxPieces)]
	slices.SortFunc(pieces, func(a, b Piece) int { return a.Start - b.Start })
	return pieces
}

// weighUnits returns each unit and symbol with the weights of its features. A pair's is shared by its two units.
func (m *Model) weighUnits(r *Reader, text string) (units []Piece) {
	r.Reset()
	previous := -1 // the last of units that is no symbol
	// credit gives the features in the batch to the last of units.
	credit := func(unitBefore uint64) {
		last := len(units) - 1
		endsUnit := r.previous != unitBefore
		for _, slot := range r.batch[:r.batched] {
			weight := float64(m.Weights[slot])
			if endsUnit && previous >= 0 && slot == slotOf(pairOf(unitBefore, r.previous)) {
				weight /= 2
				units[previous].Weight += weight
			}
			units[last].Weight += weight
		}
		if endsUnit {
			previous = last
		}
		r.total += r.batched
		r.batched = 0
	}
	for r.pos < len(text) {
		c, size := fold.First(text[r.pos:])
		start, before := r.pos, r.previous
		isInWord := r.letters+r.digits > 0
		isSeparator := c.Kind() == fold.Space || c.Kind() == fold.Symbol
		endsWord := c.Kind() == fold.Glyph || isSeparator && !r.isInWord(c, text[start+size:])
		if isInWord && endsWord { // reading c would end it too, but then their features could not be told apart
			r.endUnit()
			credit(before)
			before, isInWord = r.previous, false
		}
		r.readAny(text)
		switch {
		case isInWord:
			units[len(units)-1].End = start + size
		case c.Kind() == fold.Space || c.IsUnseen():
			continue
		default:
			units = append(units, Piece{Start: start, End: start + size})
		}
		credit(before)
	}
	if before := r.previous; r.letters+r.digits > 0 {
		r.endUnit()
		credit(before)
	}
	for i := range units {
		units[i].Weight *= m.Step * FeatureValue(r.total)
	}
	return units
}
