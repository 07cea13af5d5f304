package disguise

import (
	"strings"

	"github.com/wordsieve/wordsieve/internal/engine/fold"
)

// This file finds filler: what is put between the characters of a Chinese entry only to break it up, and is more than
// the noise that the level standard passes over. It is a few digits or letters, a code that a chat or a game shows as a
// picture or a colour, or the character before it once more.

const (
	// maxPlainFiller is the most letters and digits that are filler without a mark. More are a word or a number.
	maxPlainFiller = 3
	// maxMarkedCode is the most letters and digits after a mark, as in the colour |cffff0000.
	maxMarkedCode = 9
	// maxCodeBytes has room for <color=#ff0000ff>, and for the name of an emoticon in five characters.
	maxCodeBytes = 16
	// maxFilledCells is how far from its start a walk may have filler, since walk.filler has a bit for each cell.
	maxFilledCells = 64

	// Each of codeOpeners starts a code that ends with the same one of codeClosers.
	codeOpeners, codeClosers = "[<{:", "]>}:"
	// Each of codeMarks starts a code that ends with its letters and digits: §c, &4, ^1, #r, /wx.
	codeMarks = `§&^#|\/`
)

// skipFiller moves w past the filler that starts at its next cell, and reports whether there is any. The gap after a
// code belongs to it.
func (s *Search) skipFiller(w *walk) (skipped, isCode bool) {
	c, before := &s.cells[w.next], &s.cells[w.next-1]
	if !c.mayBeFiller || s.cells[w.start].kind != hanCell {
		return false, false
	}
	var width int
	var cost float32
	switch {
	case c.gap == punctuationGap:
		width, isCode = s.codeWidth(w.next), true
		cost = costs.Code
		if !w.isFiller(w.next - 1) { // the code's mark has been paid for as punctuation
			cost -= costs.Punctuation
		}
	case c.kind == hanCell:
		// A doubled first character is no filler: the entry is found from the second of the two.
		if c.char == before.char && w.length > 1 {
			width = s.repeatWidth(w.next)
			cost = costs.DoubledChar * float32(width)
		}
	case before.kind == hanCell:
		width = s.alphanumericWidth(w.next, maxPlainFiller)
		cost = costs.Filler + costs.FillerChar*float32(width-1)
		if w.filler != 0 { // who fills one gap fills the others
			cost = min(cost, costs.FurtherFiller)
		}
	}
	end := w.next + width
	if width == 0 || end >= len(s.cells) || end-w.start >= maxFilledCells {
		return false, false
	}
	w.filler |= (1<<width - 1) << (w.next - w.start)
	w.next = end
	w.cost += cost
	w.via |= fold.Noise
	return true, isCode
}

// isFiller reports whether w has skipped cell i as filler.
func (w *walk) isFiller(i int) bool { return i >= w.start && w.filler>>(i-w.start)&1 != 0 }

// repeatWidth returns how often the character of cell i comes from there on, or zero if that is more than maxSkips
// times. Repeats are skipped all together or not at all, or a long run would have countless ways to spell one entry.
func (w *window) repeatWidth(i int) (width int) {
	for width = 1; i+width < len(w.cells); width++ {
		if c := &w.cells[i+width]; c.char != w.cells[i].char || c.gap == punctuationGap {
			break
		}
		if width == maxSkips {
			return 0
		}
	}
	return width
}

// alphanumericWidth returns how many letters and digits stand together from cell i on, or zero if more than most do.
func (w *window) alphanumericWidth(i, most int) (width int) {
	for i+width < len(w.cells) && w.cells[i+width].isAlphanumeric() && (width == 0 || w.cells[i+width].gap == noGap) {
		width++
		if width > most {
			return 0
		}
	}
	return width
}

// codeWidth returns how many cells a code has whose first is cell i, or zero if none starts there.
func (s *Search) codeWidth(i int) (width int) {
	start := s.cells[i].start
	gap := s.text[max(s.cells[i-1].end, start-maxCodeBytes):start]
	opened := strings.TrimRight(gap, "/#") // as in </b> and {#ff0000}
	if opened != "" {
		if kind := strings.IndexByte(codeOpeners, opened[len(opened)-1]); kind >= 0 {
			length := strings.IndexByte(s.text[start:min(start+maxCodeBytes+1, len(s.text))], codeClosers[kind])
			for i+width < len(s.cells) && s.cells[i+width].start < start+length {
				width++
			}
			return width
		}
	}
	if strings.TrimRight(gap, codeMarks) != gap {
		return s.alphanumericWidth(i, maxMarkedCode)
	}
	return 0
}
