package disguise

import (
	"strings"
	"unicode/utf8"

	"github.com/wordsieve/wordsieve/internal/engine/deadline"
	"github.com/wordsieve/wordsieve/internal/engine/fold"
	"github.com/wordsieve/wordsieve/internal/engine/language"
)

// window is a stretch of the text as the Chinese search sees it. It slides along a long text, so that working memory
// is constant.
type window struct {
	cells     []cell
	options   []option    // of the cells that were asked for theirs
	runs      []run       // likewise
	pos       int         // the next byte to read
	gap       gapKind     // the noise since the last cell
	sawLetter bool        // whether the text so far has a cell that may be a letter of an English token
	traits    *traitTable // allTraits, at hand
	rows      *rowTable   // allRows, likewise
	unusual   []int32     // scratch for classifyCells
	scratch   []uint32    // for the answers of package language
}

const (
	windowCells = 2048
	// No walk starts in the last lookahead cells until the window has moved on. They have room for the longest entry
	// spelt in the longest syllables, and for the noise and the context that go with it.
	lookahead = maxSyllable*maxChineseChars + 32
	// lookbehind cells are kept before the first start, so that a run that reaches back is seen whole.
	lookbehind = maxRun
)

// rewind empties the window for a new text.
func (w *window) rewind() { w.pos, w.gap, w.cells, w.sawLetter = 0, noGap, w.cells[:0], false }

// fill drops all but the last keep cells, and reads on until the window is full or the text ends.
func (w *window) fill(text string, keep int, limit deadline.Signal) {
	if w.cells == nil {
		w.cells = make([]cell, 0, windowCells+placeCells)
		w.unusual = make([]int32, windowCells)
		w.traits, w.rows = allTraits(), allRows()
	}
	w.cells = append(w.cells[:0], w.cells[len(w.cells)-keep:]...)
	w.options, w.runs = w.options[:0], w.runs[:0]
	for i := range w.cells {
		w.cells[i].optionTags, w.cells[i].run = 0, noRun
	}
	for step := 0; w.pos < len(text) && len(w.cells) < windowCells && !limit.PassedAt(step); step++ {
		if !w.readIdeographs(text) && !w.readPunctuation(text) {
			w.readCell(text)
		}
	}
	w.classifyCells(max(keep-1, 0)) // the last cell that was kept may now be in a word
}

// readIdeographs reads a run of ordinary ideographs, and reports whether there was one.
func (w *window) readIdeographs(text string) bool {
	cells, first, pos := w.cells[:windowCells], len(w.cells), w.pos
	n, before := first, rune(0)
	// The first byte tells an ideograph from a symbol that only folds to one.
	for ; n < len(cells) && pos < len(text) && text[pos]-firstHanByte <= lastHanByte-firstHanByte; n++ {
		char := rune(fold.TableKey(max(fold.ThreeBytes(text, pos), 0)))
		if char < firstIdeograph || char > language.LastHan {
			break
		}
		c := &cells[n]
		*c = cell{}
		c.start, c.end, c.char, c.run = pos, pos+hanBytes, char, noRun
		c.mayBeFiller, c.tagsOnly = char == before, true
		pos, before = pos+hanBytes, char
	}
	if n == first {
		return false
	}
	w.cells = cells[:n]
	w.noteGap(text, first)
	w.pos = pos
	return true
}

// readPunctuation reads one of the commonest marks of Chinese, and reports whether there was one.
func (w *window) readPunctuation(text string) bool {
	switch fold.ThreeBytes(text, w.pos) {
	case '，', '。', '？', '！':
		w.pos, w.gap = w.pos+hanBytes, punctuationGap
		return true
	}
	return false
}

// readCell reads any one character, and makes its cell if it gets one.
func (w *window) readCell(text string) {
	start := w.pos
	char, kind, via := w.readOther(text)
	if char == 0 {
		return
	}
	n := len(w.cells)
	w.cells = w.cells[:n+1]
	c := &w.cells[n]
	*c = cell{}
	c.start, c.end, c.run = start, w.pos, noRun
	c.char, c.via, c.kind = char, via, kind
	c.skippable, c.tagsOnly = kind == symbolCell, kind == otherCell // the last stands for nothing
	w.noteGap(text, n)
	w.sawLetter = w.sawLetter || kind == letterCell || kind == otherCell
}

// noteGap gives cell i the gap that has been read before it, and what follows from that.
func (w *window) noteGap(text string, i int) {
	c := &w.cells[i]
	c.gap, w.gap = w.gap, noGap
	c.mayBeFiller = i > 0 && mayStartFiller(text, &w.cells[i-1], c)
	if c.kind == hanCell {
		mayStartCode := c.mayBeFiller && c.gap == punctuationGap
		c.tagsOnly = !mayStartCode
	}
}

// mayStartFiller is the quick test for cell.mayBeFiller.
func mayStartFiller(text string, before, c *cell) bool {
	if c.kind == hanCell {
		return c.char == before.char || text[c.start-1] == '['
	}
	return c.isAlphanumeric() && (before.kind == hanCell || c.gap == punctuationGap)
}

// readOther reads any character but an ordinary ideograph. It returns zero for one that gets no cell.
func (w *window) readOther(text string) (char rune, kind cellKind, via fold.Via) {
	start := w.pos
	c, size := fold.First(text[start:])
	char, kind = c.Base(), otherCell
	w.pos = start + size
	switch written, _ := utf8.DecodeRuneInString(text[start:]); {
	case isZhuyin(written): // which is not folded, since some signs look like Han characters
		if tone, toneSize := utf8.DecodeRuneInString(text[w.pos:]); strings.ContainsRune(zhuyinTones, tone) {
			w.pos += toneSize
		}
		return written, zhuyinCell, 0
	case c.Is(fold.Expands): // it has no one base
		char = '?'
	case c.Via() == fold.Style && (language.IsHan(char) || c.Kind() == fold.Digit), // 🈶, ⑧
		c.Kind() == fold.Digit && fold.ClusterSize(text[start:]) > size, // 8️⃣
		c.Kind() == fold.Symbol && !language.IsHan(char) && w.hasName(char):
		kind = symbolCell
		w.pos = start + fold.ClusterSize(text[start:])
	case language.IsHan(char):
		char, kind = language.Familiar(char), hanCell
	case isLetter(char):
		kind = letterCell
	case c.Kind() == fold.Digit:
		kind = digitCell
	case c.Kind() == fold.Symbol:
		w.gap = punctuationGap
		char = 0
	case c.Kind() == fold.Space:
		w.gap = max(w.gap, spaceGap)
		char = 0
	case c.IsUnseen():
		char = 0
	}
	return char, kind, c.Via()
}

// hasName reports whether a symbol can be read aloud as a Han character.
func (w *window) hasName(symbol rune) bool {
	// Everyday punctuation, Western or Chinese, lies in these ranges.
	const firstNamed, firstCJKPunctuation, lastOfBasicPlane = '×', 0x3000, 0xFFFF
	if symbol < firstNamed || symbol >= firstCJKPunctuation && symbol <= lastOfBasicPlane {
		return false
	}
	w.scratch = language.AppendNames(w.scratch[:0], symbol)
	return len(w.scratch) > 0
}
