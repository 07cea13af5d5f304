package prefilter

import (
	"math"
	"math/bits"
	"unicode/utf8"

	"github.com/wordsieve/wordsieve/internal/engine/fold"
)

const (
	// MaxEntryKeys is the most keys that an entry may have.
	MaxEntryKeys = 4096
	// A window is full at windowKeys keys. The slack takes the
	// block that crosses that line and the vector stores that overshoot it.
	windowKeys  = 4 * MaxEntryKeys
	windowSlack = 192
)

// maxMatchBytes is the most bytes that a match can cover, noise included. It keeps
// offsets within 31 bits whatever the size of the text.
var maxMatchBytes = 1 << 29

// maxFillBytes is the most bytes that one Fill reads, so that the caller can look at its deadline even in
// a text of nothing but noise.
const maxFillBytes = 1 << 17

// Window holds the keys of a part of a text, and slides along a text that has
// more than fit. It is large: reuse it.
type Window struct {
	// The arrays come first, where they are aligned for vector loads.
	keys    [windowKeys + windowSlack]uint16
	offsets [windowKeys + windowSlack]uint32 // where each key's character starts, and midWord
	// marks has a bit for each key before markable: whether an entry may start there.
	marks [(windowKeys + windowSlack) / 64]uint64

	maxKeys     int // kernels stop once they hold this many keys
	pos         int // the next byte of text to read
	count       int // keys held
	base        int // the byte that offsets count from
	markable    int // keys before this one are to be marked: all that can follow them is in the window
	leetEnd     int // no leet symbol that was read starts at or after this byte
	leetStart   int // nor before this one
	stretchEnd  int // StretchEnd as of the last slide
	tripleEnd   int // no run of three equal ASCII keys starts at or after this key, of those marked
	tripleStart int // nor before this one
	skips       *MidWordSkips
	asciiTable  int  // where in asciiKeys, in bytes, the AVX-512 kernel finds the table of Plain or Symbols
	gathers     bool // whether that kernel must gather the keys even of everyday Chinese; see everydayTables
	hasUnfolded bool //nolint:unused // within a call of it: whether it has stored ideographs as they are written
	sawRare     bool // whether a character may have been read that is not an everyday one
	reading     Reading
	lastKey     uint16 // in Loose, the key of the character before pos
}

// Reset readies w for a new text. A folded reading may pass over the places in the middle of an ASCII
// word that skips allows.
func (w *Window) Reset(reading Reading, skips *MidWordSkips) {
	w.skips, w.asciiTable = skips, plainASCII*utf8.RuneSelf
	if reading == Symbols {
		w.skips, w.asciiTable = SkipNone, symbolASCII*utf8.RuneSelf
	}
	w.reading, w.gathers = reading, reading != Plain
	w.pos, w.base, w.sawRare = 0, 0, false
	w.count, w.markable, w.maxKeys = 0, 0, windowKeys
	w.leetStart, w.leetEnd = math.MaxInt, 0
	w.tripleStart, w.tripleEnd, w.stretchEnd = 0, 0, 0
	w.lastKey = fold.NoKey
}

// Seek makes w, just after Reset, start at a character in the middle of text. The keys are those
// that reading from the start gives, unless that character is the second half of a flag.
func (w *Window) Seek(text string, pos int) {
	_, size := utf8.DecodeLastRuneInString(text[:pos])
	w.pos, w.base = pos-size, pos-size
	w.decode(text[:pos], pos) // for Loose, which must know the key before
	w.count, w.base = 0, pos
}

// MaxShortText bytes fit in one window, whatever they are.
const MaxShortText = windowKeys / 4

// Fill reads on, and reports whether another call has more to give. The longest
// entry to be looked for has span keys, and is wanted only if it starts before stop.
func (w *Window) Fill(text string, span, stop int) (more bool) {
	if w.pos > 0 {
		w.slide(text)
	}
	// No character has more than two keys to a byte.
	span = max(span, 2)
	w.maxKeys = min(windowKeys, 2*min(stop-w.base, windowKeys)+span)
	w.fill(text, w.pos+min(len(text)-w.pos, maxMatchBytes, maxFillBytes))
	w.markable = w.count
	if w.pos == len(text) {
		return false
	}
	// The last keys wait for the next window, where all of an entry that starts at them can be seen.
	w.markable = max(w.count-span, 0)
	for w.markable < w.count && (w.SharesCharacter(w.markable) || w.pos-w.Offset(w.markable) > maxMatchBytes) {
		w.markable++
	}
	return w.nextBase() < stop
}

// nextBase returns where the keys that are not yet markable start.
func (w *Window) nextBase() int {
	if w.markable < w.count {
		return w.Offset(w.markable)
	}
	return w.pos
}

// slide drops the keys that are done with.
func (w *Window) slide(text string) {
	w.stretchEnd = w.StretchEnd(text)
	w.tripleStart, w.tripleEnd = 0, 0
	base := w.nextBase()
	copy(w.keys[:], w.keys[w.markable:w.count])
	for i, offset := range w.offsets[w.markable:w.count] {
		w.offsets[i] = offset - uint32(base-w.base)
	}
	w.count -= w.markable
	w.base = base
}

// Read returns the keys of a word that has no more than MaxEntryKeys of them.
// They are valid until w is used again.
func (w *Window) Read(word string, reading Reading) []uint16 {
	w.Reset(reading, SkipNone)
	w.decode(word, len(word))
	return w.Keys()
}

// Keys returns the keys in the window.
func (w *Window) Keys() []uint16 { return w.keys[:w.count] }

// Offset returns the position in the text of the character that key i came from.
func (w *Window) Offset(i int) int { return w.base + int(w.offsets[i]&^midWord) }

// SharesCharacter reports whether key i comes from the same character as the key before.
func (w *Window) SharesCharacter(i int) bool { return i > 0 && w.offsets[i] == w.offsets[i-1] }

// A match that only Loose can find starts before LeetEnd or before StretchEnd,
// once the text has been read as Plain and marked.

// LeetEnd returns a byte past the start of the last leet symbol, or zero if there is none.
func (w *Window) LeetEnd() int { return w.leetEnd }

// LeetStart returns a byte at or before the start of the first leet symbol.
func (w *Window) LeetStart() int { return w.leetStart }

// StretchEnd is LeetEnd for the last letter that comes three times in a row.
func (w *Window) StretchEnd(text string) int {
	// Three equal keys are more often "will" or "too old" than a stretched letter.
	for i := w.tripleEnd - 1; i >= w.tripleStart; i-- {
		if w.keys[i] == w.keys[i+1] && w.keys[i+1] == w.keys[i+2] && isTriple(text[w.Offset(i):]) {
			return w.Offset(i) + 1
		}
	}
	return w.stretchEnd
}

// isTriple reports whether s may start with the same letter three times.
func isTriple(s string) bool {
	return len(s) < 3 || s[0]|s[1]|s[2] >= utf8.RuneSelf ||
		s[0]|asciiCaseBit == s[1]|asciiCaseBit && s[1]|asciiCaseBit == s[2]|asciiCaseBit
}

// NextMark returns the first marked key at or after i, or -1 if there is none.
// Starts too near the end of a window are left for the next.
func (w *Window) NextMark(i int) int {
	for ; i < w.markable; i = i&^63 + 64 {
		if rest := w.marks[uint(i)/64] >> (uint(i) % 64); rest != 0 {
			i += bits.TrailingZeros64(rest)
			if i < w.markable {
				return i
			}
			break
		}
	}
	return -1
}

// Marks returns the marks, a bit for each key. The caller may take some back.
func (w *Window) Marks() []uint64 {
	marks := w.marks[:(w.markable+63)/64]
	if spare := w.markable % 64; spare != 0 {
		marks[len(marks)-1] &= 1<<spare - 1
	}
	return marks
}

// IsMostlyASCII reports whether the window has a key for every two bytes or fewer.
func (w *Window) IsMostlyASCII() bool { return w.pos-w.base < 2*w.count }
