package match

import (
	"slices"
	"unicode/utf8"

	"github.com/wordsieve/wordsieve/internal/engine/fold"
	"github.com/wordsieve/wordsieve/internal/engine/prefilter"
)

// This file keeps terms that have symbols from slowing a scan. Symbols have no Plain keys, so the
// pattern of 好，的 is that of 好的, and most of its candidates lack the comma. A symbolMask dismisses
// those without an alignment. Terms with too few keys even for that are indexed under the reading
// Symbols, and a symbolSet says whether a text needs that reading at all.

// symbolMask is a hashed set of symbols, each with the gap that it stands in. Gap 0 is before the
// first key, and gap n after the nth. A text can match a term only if its mask has all the term's bits.
type symbolMask uint32

const (
	anySymbols = ^symbolMask(0)
	// A gap with more than maxGapChars characters is taken to hold every symbol.
	maxGapChars = 8
)

// symbolBit returns the bit for a character in a gap, or none if it is no symbol.
func symbolBit(gap int, c fold.Char) symbolMask {
	if c.Kind() != fold.Symbol {
		return 0
	}
	const (
		hashBits = 5 // which pick one of a mask's 32
		gapStep  = 7 // odd, so that one symbol has another bit in each of 32 gaps
	)
	return 1 << ((uint32(c.Base())*hashMultiplier>>(32-hashBits) + gapStep*uint32(gap)) % 32)
}

// symbolsOfTerm returns the mask of a word.
func symbolsOfTerm(word string) (mask symbolMask) {
	gap := 0
	for _, r := range fold.Composed(word) {
		switch c := fold.Of(r); {
		case c.IsNoise():
			mask |= symbolBit(gap, c)
		case c.Is(fold.Expands):
			gap += len(c.Expansion())
		case c.Key() > fold.MaxTableRune: // a pair of surrogates
			gap += 2
		default:
			gap++
		}
	}
	return mask
}

// symbolsAround returns the mask of the text for so many Plain keys from key first on.
func (sc *Scanner) symbolsAround(first, keys int) (mask symbolMask) {
	w, text := &sc.window, sc.text
	// touchesNext spares most gaps their decoding.
	touchesNext := func(key int) bool {
		at := w.Offset(key)
		return key+1 < len(w.Keys()) && w.Offset(key+1)-at <= int(charSize[text[at]>>4])
	}
	if first == 0 || !touchesNext(first-1) {
		mask = symbolsInGap(0, text[:w.Offset(first)], true)
	}
	for gap := 1; gap <= keys; gap++ {
		if key := first + gap - 1; !touchesNext(key) {
			at := w.Offset(key)
			size := int(charSize[text[at]>>4])
			if text[at] >= utf8.RuneSelf {
				_, size = fold.FirstComposed(text[at:])
			}
			mask |= symbolsInGap(gap, text[at+size:], false)
		}
	}
	return mask
}

// charSize is the size of a valid character, by the high four bits of its first byte.
var charSize = [16]uint8{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 3, 4}

// symbolsInGap returns the mask of the noise at the start of s, or at its end.
func symbolsInGap(gap int, s string, backwards bool) (mask symbolMask) {
	for range maxGapChars {
		if s == "" {
			return mask
		}
		var c fold.Char
		c, s = takeChar(s, backwards)
		if !c.IsNoise() {
			return mask
		}
		mask |= symbolBit(gap, c)
	}
	return anySymbols
}

// symbolSet is a hashed set of folded symbols.
type symbolSet [symbolSetBits / 64]uint64

// symbolSetBits is large enough that the symbols of one Unicode block never share a bit.
const symbolSetBits = 1 << 12

func (s *symbolSet) place(symbol rune) (word *uint64, bit uint64) {
	return &s[uint32(symbol)/64%uint32(len(s))], 1 << (uint32(symbol) % 64)
}

func (s *symbolSet) has(c fold.Char) bool {
	if s == nil || c.Kind() != fold.Symbol {
		return false
	}
	word, bit := s.place(c.Base())
	return *word&bit != 0
}

// with returns a copy of s, which may be nil, with more symbols.
func (s *symbolSet) with(symbols []rune) *symbolSet {
	next := new(symbolSet)
	if s != nil {
		*next = *s
	}
	for _, symbol := range symbols {
		word, bit := next.place(symbol)
		*word |= bit
	}
	return next
}

// firstSymbols is the first symbol of each term in the Symbols index. A text with none of them need
// not be read for those terms.
type firstSymbols struct {
	symbols map[rune]bool
	hashed  *symbolSet
	finder  *prefilter.PrefixFinder // nil if one of the symbols is U+FFFD, which stands for any stray byte too
	// Whether every way to write any of them is no everyday character, and whether each is that or a leet symbol.
	areRare, areRareOrLeet bool
}

// with returns a copy of f, which may be nil, with more symbols. It returns f if none is new.
func (f *firstSymbols) with(more []rune) *firstSymbols {
	if f == nil {
		f = new(firstSymbols)
	}
	symbols := map[rune]bool{}
	for symbol := range f.symbols {
		symbols[symbol] = true
	}
	for _, symbol := range more {
		symbols[symbol] = true
	}
	if len(symbols) == len(f.symbols) {
		return f
	}
	next := &firstSymbols{symbols: symbols, hashed: f.hashed.with(more)}
	if !symbols[utf8.RuneError] {
		spellings := fold.Spellings(symbols)
		next.finder = prefilter.NewPrefixFinder(spellings)
		everyday := slices.DeleteFunc(spellings, func(s string) bool { return !prefilter.IsEveryday(s) })
		next.areRare = len(everyday) == 0
		next.areRareOrLeet = !slices.ContainsFunc(everyday, func(s string) bool { return !startsWithLeet(s) })
	}
	return next
}

func startsWithLeet(s string) bool {
	c, _ := fold.First(s)
	return c.TableKey() != fold.NoKey && c.TableKey() < fold.MinKey
}

// hasFirstSymbol reports whether the text may have one of the symbols from a byte on.
func (sc *Scanner) hasFirstSymbol(f *firstSymbols, from int) bool {
	if f.finder == nil {
		return true
	}
	if sc.isEveryday && (f.areRare || f.areRareOrLeet && !sc.hasLeet) {
		return false
	}
	for step := 0; from < len(sc.text) && !sc.Deadline.PassedAt(step); step++ {
		to := min(from+symbolStride, len(sc.text))
		at := f.finder.Next(sc.text, from, to)
		if at < 0 {
			from = to
			continue
		}
		if c, _ := fold.First(sc.text[at:]); f.hashed.has(c) {
			return true
		}
		from = at + 1
	}
	return false
}

// symbolStride is the most bytes that one step of hasFirstSymbol passes over.
const symbolStride = 1 << 11
