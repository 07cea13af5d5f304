package suspicion

import (
	"math/bits"
	"strings"
	"unicode/utf8"

	"github.com/wordsieve/wordsieve/internal/engine/fold"
)

// A text is read as units: Han characters, words and numbers. Its features are
//
//   - each unit, and each pair of units in a row, whatever noise is between them;
//   - each four letters of a word, and fewer at its edges, so that inflections and compounds share some;
//   - each symbol, whether a word is in capitals, and about how long the text is.
//
// A word may have symbols in it, or be spelled out. A number is known only by its length.
// A letter that is repeated counts once, and so does a feature.

// The kinds of feature, which keep equal values of different kinds apart.
const (
	unitKind uint64 = iota << 56
	lettersKind
	symbolKind
	numberKind
	capitalsKind
	lengthKind
	signalKind
)

const (
	// goldenRatio is 2^64 divided by the golden ratio: an odd number whose bits have no pattern.
	goldenRatio = 0x9E3779B97F4A7C15

	// batchSize is how many features one call of Next gives, about. The slack takes what one character can add.
	batchSize, batchSlack = 480, 32
	// recentSize is how many features are remembered, to leave out those that come again.
	recentSize = 512

	// pairShift moves the key of the first Han character of a pair clear of the second's.
	pairShift = 21

	wordEnd         = ' '
	maxNumberLength = 12 // longer numbers are all alike
	minCapitals     = 3
)

// Reader turns a text into features. It is for one goroutine, and its size does not grow with the text.
type Reader struct {
	batch [batchSize + batchSlack]Slot
	// recent has the last slot that had each remainder.
	recent [recentSize]Slot
	progress
	signals
}

// progress is where a Reader is in its text.
type progress struct {
	pos     int
	batched int
	total   int
	// previous is the last unit, or 0 before the first.
	previous uint64

	wordInHand
	hasSmall bool
	// spacer is the last separator inside the word, and unbroken counts the letters since.
	spacer   rune
	unbroken int
	// digits is the length of the number in hand.
	digits int

	clues
}

// Reset readies r for a new text.
func (r *Reader) Reset() {
	r.recent = [recentSize]Slot{}
	r.progress = progress{}
	r.count = 0
}

func slotOf(feature uint64) Slot { return Slot(feature * goldenRatio >> (64 - slotBits)) }

// put stores a feature after n others, and returns how many there are then: still n if it has come lately.
// It does not branch on that, and takes n so that a loop can keep it in a register.
func (r *Reader) put(n int, feature uint64) int {
	slot := slotOf(feature)
	isNew := 0
	if r.recent[slot%recentSize] != slot {
		isNew = 1
	}
	r.recent[slot%recentSize] = slot
	r.batch[uint(n)%uint(len(r.batch))] = slot
	return n + isNew
}

func (r *Reader) add(feature uint64) { r.batched = r.put(r.batched, feature) }

// pairOf returns the feature of two units in a row. The first of a text pairs with 0, which gives the same
// feature as that unit alone, so it counts once.
func pairOf(first, second uint64) uint64 {
	return unitKind ^ second ^ bits.RotateLeft64(first, pairShift)
}

func (r *Reader) addUnit(unit uint64) {
	r.batched = r.put(r.put(r.batched, unitKind^unit), pairOf(r.previous, unit))
	r.previous = unit
}

// Next returns the next features of a text, which are valid until the next call, and whether there are more.
func (r *Reader) Next(text string) (features []Slot, more bool) {
	const maxBytes = 64 << 10 // so that the caller sees its deadline even in a text that has no new feature
	r.batched = 0
	r.read(text, min(len(text), r.pos+maxBytes))
	more = r.pos < len(text)
	if !more {
		r.endUnit()
		r.add(lengthKind ^ uint64(bits.Len(uint(r.total+r.batched))))
	}
	r.total += r.batched
	return r.batch[:r.batched], more
}

// read takes the characters that start before end, until the batch is full.
// It has short cuts for what most text is made of, and leaves the rest to readAny.
func (r *Reader) read(text string, end int) {
	for r.pos < end && r.batched < batchSize {
		start := r.pos
		switch b := text[start]; {
		case r.digits > 0:
		case b >= utf8.RuneSelf && r.letters == 0:
			r.readHan(text, end)
		case letterKeys[b] != 0:
			r.readLetters(text, end)
		case b == ' ' && r.unbroken != 1:
			r.endWord()
			r.pos++
		}
		if r.pos == start {
			r.readAny(text)
		}
	}
}

// The block of the common Han characters.
const firstHan, lastHan = 0x4E00, 0x9FFF

// readHan takes a run of common Han characters, and the symbols of their size among them.
func (r *Reader) readHan(text string, end int) {
	pos, n, previous := r.pos, r.batched, r.previous
	for ; pos < end && n < batchSize; pos += fold.HanBytes {
		char := fold.ThreeBytes(text, pos)
		if char < 0 {
			break
		}
		if key := uint64(fold.TableKey(char)); key-firstHan <= lastHan-firstHan {
			n = r.put(r.put(n, unitKind^key), pairOf(previous, key))
			previous = key
			continue
		}
		c := fold.Of(char)
		if c.Kind() != fold.Symbol || c.Is(fold.Expands) {
			break
		}
		n = r.put(n, symbolKind^uint64(c.Base()))
	}
	r.pos, r.batched, r.previous = pos, n, previous
}

// letterKeys has the key of each ASCII letter, and 0 for every other byte.
var letterKeys = func() (keys [256]byte) {
	for b := range rune(utf8.RuneSelf) {
		if c := fold.Of(b); c.Kind() == fold.Letter {
			keys[b] = byte(c.Key())
		}
	}
	return keys
}()

// readLetters is addLetter for a run of ASCII letters.
func (r *Reader) readLetters(text string, end int) {
	const smallBit = 'a' - 'A'
	pos, n, w := r.pos, r.batched, r.wordInHand
	var allBits byte
	for ; pos < end && n < batchSize && letterKeys[text[pos]] != 0; pos++ {
		allBits |= text[pos]
		if key := rune(letterKeys[text[pos]]); key != w.lastKey {
			w = w.with(key)
			n = r.put(n, lettersKind^uint64(w.lastLetters))
		}
	}
	r.hasSmall = r.hasSmall || allBits&smallBit != 0
	r.unbroken += pos - r.pos
	r.pos, r.batched, r.wordInHand = pos, n, w
}

// readAny takes any one character.
func (r *Reader) readAny(text string) {
	c, size := fold.First(text[r.pos:])
	r.pos += size
	rest := text[r.pos:]
	switch kind := c.Kind(); {
	case c.Is(fold.Expands):
		r.endNumber()
		for _, letter := range c.Expansion() {
			r.addLetter(fold.Of(letter).Key())
		}
	case c.IsUnseen():
	case kind == fold.Digit && (r.digits > 0 || r.startsNumber(rest)):
		r.noteDigit(r.pos, r.letters > 0)
		r.endWord()
		r.digits++
	case kind == fold.Digit, kind == fold.Letter:
		r.endNumber()
		r.addLetter(c.Key())
		r.hasSmall = r.hasSmall || kind == fold.Letter && c.Via()&fold.Case == 0
	case kind == fold.Glyph:
		r.endUnit()
		r.addUnit(uint64(c.Key()))
	default:
		r.readSeparator(c, rest)
	}
}

// startsNumber reports whether a digit that has some text after it starts a number. One by itself may stand for a
// letter, and so may two after a letter.
func (r *Reader) startsNumber(rest string) bool {
	if !nextIs(rest, fold.Digit) {
		return false
	}
	_, size := fold.First(rest)
	return r.letters == 0 || nextIs(rest[size:], fold.Digit)
}

// readSeparator takes a space or a symbol.
func (r *Reader) readSeparator(c fold.Char, rest string) {
	isSymbol := c.Kind() == fold.Symbol
	beforeLetter := isSymbol && nextIs(rest, fold.Letter)
	if beforeLetter && r.letters+r.digits > 0 && isJoint(c.Base()) {
		r.noteClue(r.pos)
	}
	switch {
	case !r.isInWord(c, rest):
		r.endUnit()
	case c.Look() != 0 && !r.isSpacer(c, rest):
		r.addLetter(c.Key())
	default:
		r.unbroken, r.spacer = 0, c.Base()
	}
	if isSymbol {
		r.add(symbolKind ^ uint64(c.Base()))
	}
}

// isSpacer reports whether a symbol that could stand for a letter parts single letters instead, as in "f@r@e@e".
func (r *Reader) isSpacer(c fold.Char, rest string) bool {
	_, size := fold.First(rest)
	return r.unbroken == 1 && (r.spacer == c.Base() || strings.HasPrefix(rest[size:], string(c.Base())))
}

// isInWord reports whether the word in hand goes on after a space or a symbol, as in "fr*ee" and "f r e e".
func (r *Reader) isInWord(c fold.Char, rest string) bool {
	if c.Kind() == fold.Symbol {
		return r.letters > 0 && nextIs(rest, fold.Letter)
	}
	if r.unbroken != 1 || r.spacer != 0 && r.spacer != c.Base() || !nextIs(rest, fold.Letter) {
		return false
	}
	_, size := fold.First(rest)
	return !nextIs(rest[size:], fold.Letter)
}

// nextIs reports whether a text starts with a character of a kind.
func nextIs(text string, kind fold.Kind) bool {
	if text == "" {
		return false
	}
	c, _ := fold.First(text)
	return c.Kind() == kind
}

// wordInHand is the letters that have been read of a word. It is small enough to stay in registers.
type wordInHand struct {
	word uint64 // a hash of them all
	// lastLetters has a byte for each of the last four, and zeros before the first.
	lastLetters uint32
	lastKey     rune
	letters     int
}

func (w wordInHand) with(key rune) wordInHand {
	return wordInHand{(w.word + uint64(key)) * goldenRatio, w.lastLetters<<8 | uint32(byte(key)), key, w.letters + 1}
}

func (r *Reader) addLetter(key rune) {
	r.unbroken++
	if key != r.lastKey {
		r.wordInHand = r.with(key)
		r.add(lettersKind ^ uint64(r.lastLetters))
	}
}

func (r *Reader) endUnit() {
	r.endWord()
	r.endNumber()
}

func (r *Reader) endWord() {
	if r.letters == 0 {
		return
	}
	r.add(lettersKind ^ uint64(r.lastLetters<<8|wordEnd))
	if r.letters >= minCapitals && !r.hasSmall {
		r.add(capitalsKind)
	}
	r.addUnit(r.word)
	r.wordInHand, r.hasSmall = wordInHand{}, false
	r.spacer, r.unbroken = 0, 0
}

func (r *Reader) endNumber() {
	if r.digits > 0 {
		r.addUnit(numberKind ^ uint64(min(r.digits, maxNumberLength)))
		r.digits = 0
	}
}
