package disguise

import "github.com/wordsieve/wordsieve/internal/engine/language"

// This file says what the Han cells of a window are among their neighbours: in an everyday word, alone, or the pieces
// of a split character.

// classifyCells finds the everyday words among the cells from first on, and gives each Han cell its row. Whether a
// character is in such a word is as good as random, so it takes no branch on that.
func (w *window) classifyCells(first int) {
	if first == len(w.cells) {
		return
	}
	cells, briefs := append(w.cells, cell{kind: otherCell}), &w.rows.briefs //nolint:gocritic // there is room for it
	unusual, count := w.unusual, 0
	joinsBefore := oneIf(cells[first].inCommonWord)
	var unusualFlags brief // beside bareFlag: followsFlag after a cell that can lead
	if first > 0 && cells[first-1].mayStartSplit() {
		unusualFlags = followsFlag
	}
	for i := first; i < len(cells)-1; i++ {
		c, next := &cells[i], &cells[i+1]
		if c.kind != hanCell {
			joinsBefore, unusualFlags = 0, 0
			continue
		}
		touchesHan := oneIf(next.gap == noGap) & oneIf(next.kind == hanCell)
		joinsNext := oneIf(language.IsCommon(c.char, next.char)) & touchesHan
		isAlone := (joinsBefore | joinsNext) ^ 1
		b := briefs[traitPlace(c.char)]
		c.inCommonWord, c.row = isAlone == 0, b.row()+rowNumber(isAlone)

		// It is unusual if it is a bare radical, or can follow the one before it as a part.
		flags := b & -brief(isAlone)
		unusual[count] = int32(i)
		count += int(oneIf(flags&(bareFlag|unusualFlags) != 0))
		joinsBefore, unusualFlags = joinsNext, followsFlag*brief(oneIf(flags&leadsFlag != 0))
	}
	for _, i := range unusual[:count] {
		c := &cells[i]
		if briefs[traitPlace(c.char)]&bareFlag != 0 {
			c.skippable, c.tagsOnly = true, false
		}
		if i > 0 && c.gap == noGap && cells[i-1].mayStartSplit() && c.han().Is(language.Follows) {
			w.noteSplit(int(i))
		}
	}
}

// tagsOf sets tags to those of a cell. One in an everyday word has only itself, and one that is not Han has none.
func (w *window) tagsOf(c *cell, tags *textTags) {
	*tags = w.traits[traitPlace(c.char)*uint32(oneIf(c.kind == hanCell)&oneIf(!c.inCommonWord))]
	tags[itself] = c.itself()
}

// noteSplit clears tagsOnly in the cells where a split character may start, if cell i and the one before it make a
// character. That character may in turn be a part of another, which starts one cell earlier.
func (w *window) noteSplit(i int) {
	w.scratch = language.AppendWholes(w.scratch[:0], w.cells[i-1].han().Part(), w.cells[i].han().Part())
	if len(w.scratch) == 0 {
		return
	}
	w.cells[i-1].tagsOnly = false
	if i > 1 && w.cells[i-2].mayStartSplit() {
		w.cells[i-2].tagsOnly = false
	}
}
