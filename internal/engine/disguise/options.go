package disguise

import (
	"github.com/wordsieve/wordsieve/internal/engine/fold"
	"github.com/wordsieve/wordsieve/internal/engine/language"
)

// option is one thing that the text from a cell on might stand for: a character, a syllable, or else an initial.
type option struct {
	char  rune           // a character, which may be a disguise in its turn; or zero
	sound language.Sound // a syllable in pinyin; or zero
	tags  textTags
	row   rowNumber
	width int32    // how many cells it takes
	via   fold.Via // how the cells disguise it
	cost  float32  // of that disguise
}

// numerals holds the characters that each digit is read as.
var numerals = [10]string{"零", "一幺", "二两", "三", "四", "五", "六", "七", "八", "九"}

const (
	// maxSyllable is the length of the longest syllable in pinyin, such as zhuang.
	maxSyllable = 6
	// maxPieces is the most pieces that a split character is looked for in.
	maxPieces = 4
	// maxWholes is how many of the characters that the same pieces make are kept. There is seldom more than one.
	maxWholes = 3
)

// optionsOf returns the options of cell i, which it lists at the first call. The list of all options may move when
// another cell is asked for its own.
func (w *window) optionsOf(i int) []option {
	c := &w.cells[i]
	if c.optionTags == 0 {
		c.options.from = int32(len(w.options))
		w.addOptions(i)
		c.options.to = int32(len(w.options))
		c.optionTags = tagSetOf(0) // so that a cell with no options counts as listed too
		for k := c.options.from; k < c.options.to; k++ {
			o := &w.options[k]
			o.row = w.rows.ofOption(o, c)
			for _, t := range o.tags {
				c.optionTags |= tagSetOf(t)
			}
		}
	}
	return w.options[c.options.from:c.options.to]
}

func (w *window) addOptions(i int) {
	switch c := &w.cells[i]; c.kind {
	case hanCell:
		w.options = append(w.options, option{char: c.char, width: 1})
		w.tagsOf(c, &w.options[len(w.options)-1].tags)
		if !c.tagsOnly && !c.inCommonWord {
			w.addSplits(i)
		}
	case letterCell:
		w.options = append(w.options,
			option{char: c.char, tags: textTags{tag(c.char)}, width: 1, cost: costs.Letter},
			option{tags: textTags{firstInitialTag + tag(c.char)}, width: 1, via: fold.Initials, cost: costs.Initial})
		w.addSyllables(i)
	case digitCell:
		w.options = append(w.options, option{char: c.char, tags: textTags{tag(c.char)}, width: 1})
		for _, char := range numerals[c.char-'0'] {
			w.addChar(char, 1, fold.Numeral, costs.Numeral)
		}
	case symbolCell:
		w.addNames(c.char)
	case zhuyinCell:
		w.addZhuyin(i)
	case otherCell:
	}
}

// addChar adds a Han character that is not written as such.
func (w *window) addChar(char rune, width int, via fold.Via, cost float32) {
	tags := w.traits[traitPlace(char)]
	if via != fold.Split { // nobody sees the parts of a character that is only spoken
		tags[firstPart], tags[secondPart] = 0, 0
	}
	w.options = append(w.options, option{char: char, tags: tags, width: int32(width), via: via, cost: cost})
}

// addNames adds the characters that a folded symbol is read aloud as.
func (w *window) addNames(symbol rune) {
	w.scratch = language.AppendNames(w.scratch[:0], symbol)
	if language.IsHan(symbol) {
		w.scratch = append(w.scratch, uint32(symbol))
	} else if digit := symbol - '0'; int(digit) < len(numerals) {
		for _, char := range numerals[digit] {
			w.scratch = append(w.scratch, uint32(char))
		}
	}
	for _, name := range w.scratch {
		char, secondary := rune(name%language.Secondary), float32(name/language.Secondary)
		w.addChar(char, 1, fold.Emoji, costs.Emoji+costs.SecondaryName*secondary)
	}
}

// addSyllables adds each syllable that the letters from cell i on start with: xi, xia and xian for xian.
func (w *window) addSyllables(i int) {
	var spelling [maxSyllable]byte
	for length := 1; length <= maxSyllable && i+length <= len(w.cells); length++ {
		c := &w.cells[i+length-1]
		if c.kind != letterCell || length > 1 && c.gap != noGap {
			return
		}
		spelling[length-1] = pinyinLetter(c.char)
		sound, mayGoOn := language.SoundOf(spelling[:length])
		if sound != 0 {
			o := option{
				sound: sound, tags: textTags{soundTags().tagOf(sound)}, width: int32(length),
				via: fold.Pinyin, cost: costs.Pinyin + costs.PinyinLetter*float32(length),
			}
			w.options = append(w.options, o)
			if w.isToneNumber(i + length) {
				o.width++
				w.options = append(w.options, o)
			}
		}
		if !mayGoOn {
			return
		}
	}
}

// isToneNumber reports whether cell i can be the tone of a syllable before it, as in du3.
func (w *window) isToneNumber(i int) bool {
	return i < len(w.cells) && w.cells[i].gap == noGap && w.cells[i].char >= '1' && w.cells[i].char <= '4'
}

// pinyinLetter takes v for ü, as keyboards do. The tables spell that u.
func pinyinLetter(char rune) byte {
	if char == 'v' {
		return 'u'
	}
	return byte(char)
}

// addSplits adds the characters that the cells from i on are the pieces of. Every character has two parts, and a part
// may be split again, so it works upwards as a chart parser does.
func (w *window) addSplits(i int) {
	pieces := 1
	for pieces < maxPieces && i+pieces < len(w.cells) &&
		w.cells[i+pieces].kind == hanCell && w.cells[i+pieces].gap == noGap {
		pieces++
	}
	// made[first][last] holds the parts that those pieces, and all between them, make together.
	var made [maxPieces][maxPieces][maxWholes]uint16
	for last := range pieces {
		made[last][last][0] = w.cells[i+last].han().Part()
		for first := last - 1; first >= 0; first-- {
			w.scratch = w.scratch[:0]
			for cut := first; cut < last; cut++ {
				for _, left := range made[first][cut] {
					for _, right := range made[cut+1][last] {
						if left != 0 && right != 0 {
							w.scratch = language.AppendWholes(w.scratch, left, right)
						}
					}
				}
			}
			for k, whole := range w.scratch[:min(len(w.scratch), maxWholes)] {
				if whole >= language.FirstShape { // a part of characters, but not one itself
					made[first][last][k] = uint16(whole)
					continue
				}
				made[first][last][k] = language.HanOf(rune(whole)).Part()
				if first == 0 {
					w.addChar(rune(whole), last+1, fold.Split, costs.Split+costs.SplitPiece*float32(last-1))
				}
			}
		}
	}
}
