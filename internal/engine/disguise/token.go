package disguise

import (
	"math/bits"
	"unicode/utf8"

	"github.com/wordsieve/wordsieve/internal/engine/deadline"
	"github.com/wordsieve/wordsieve/internal/engine/fold"
	"github.com/wordsieve/wordsieve/internal/engine/language"
)

const (
	// maxToken is the length of the longest token that is searched. A longer one is a code or an address.
	maxToken = 32
	// minRealLetters is how many letters of a token must be written as letters, and not in leetspeak.
	minRealLetters = 2
	// maxAcronym is the length up to which a token in capitals is likelier an acronym than shouting.
	maxAcronym = 5
	// notPriced is token.prefixCost until it is needed. Most starts lead to no entry, and never need it.
	notPriced = -1
)

// token is one word of the text.
type token struct {
	letters     [maxToken]byte // folded, with leetspeak undone; '*' stands for any
	size        int
	start, end  int      // bytes of the text
	via         fold.Via // what was undone, but for case
	nameLike    bool     // it starts with a capital and has small letters
	allCapitals bool
	// Bit i of digits is set if letter i is a digit, and of obscured if it is that, a leet symbol or a star.
	digits, obscured uint64

	// The state of its search.
	english    language.English // what the dictionary says of it
	firstMatch int              // where its matches begin in Search.found
	entryStart int              // the letter at which an entry is being tried
	prefixCost float32          // of the letters before that, or notPriced
	innocence  innocence
}

func (t *token) word() []byte { return t.letters[:t.size] }

// hasNumber reports whether the token has digits as a measure or a model has them: at one end, or two different ones
// in a row. Those of leetspeak mostly stand between letters.
func (t *token) hasNumber() bool {
	for pairs := t.digits & (t.digits >> 1); pairs != 0; pairs &= pairs - 1 {
		if i := bits.TrailingZeros64(pairs); t.letters[i] != t.letters[i+1] {
			return true
		}
	}
	return t.digits&(1|1<<(t.size-1)) != 0
}

// plainBytes says of each byte whether it is an ASCII letter, or surely ends a token.
var plainBytes = func() (t [256]struct{ isLetter, endsToken bool }) {
	for b := range rune(utf8.RuneSelf) {
		c := fold.Of(b)
		t[b].isLetter = c.Kind() == fold.Letter
		t[b].endsToken = c.IsNoise() && !c.IsUnseen() && c.Look() == 0 && b != '*'
	}
	return t
}()

// readPlain is a quicker read for a token of nothing but ASCII letters, as most are. It returns pos if there is
// no such token.
func (t *token) readPlain(text string, pos int) (end int) {
	const caseBit = 'a' - 'A'
	rest, size := text[pos:], 0
	var anyBits byte // those that any of the letters has
	for ; size < len(rest) && size < maxToken && plainBytes[rest[size]].isLetter; size++ {
		t.letters[size] = rest[size] | caseBit
		anyBits |= rest[size]
	}
	if size == 0 || size < len(rest) && !plainBytes[rest[size]].endsToken {
		return pos
	}
	t.size, t.start, t.end = size, pos, pos+size
	t.via, t.digits, t.obscured = 0, 0, 0
	t.allCapitals = anyBits&caseBit == 0
	t.nameLike = oneIf(rest[0]&caseBit == 0)&oneIf(!t.allCapitals) != 0
	return t.end
}

// read reads the token at pos, or else skips a character. It reports whether the token could be a disguise: it is of
// a likely length, in Latin letters or their look-alikes, and no more than half digits.
func (t *token) read(text string, pos int, limit deadline.Signal) (next int, mayBeDisguise bool) {
	*t = token{start: pos}
	letters, capitals, digits, foreign := 0, 0, 0, false
	// Symbols such as * and ! count only if a letter follows. Until then, size and pending run ahead of the token.
	size, pending := 0, fold.Via(0)
scan:
	for step := 0; pos < len(text) && !limit.PassedAt(step); step++ {
		c, width := fold.First(text[pos:])
		letter := c.Look()
		switch char := c.Base(); {
		case c.IsUnseen() && size > 0:
			pos += width
			continue
		case c.Kind() == fold.Letter:
			letters++
			if isLetter(char) && !c.Is(fold.Expands) {
				letter = byte(char)
			}
			if c.Via()&fold.Case != 0 {
				capitals++
				t.nameLike = t.nameLike || size == 0
			}
			// A word that starts with an everyday letter of another script belongs to that script.
			foreign = foreign || letter == 0 || c.Script() != fold.Latin && c.Is(fold.Ordinary) && letters == 1
			t.via |= c.Via() &^ fold.Case
		case c.Kind() == fold.Digit:
			digits++
			t.digits |= 1 << size
			t.via |= fold.Leet
		case char == '*' && size > 0:
			letter = '*'
			pending |= fold.Misspelling
		case letter != 0 && (size > 0 || char == '$'):
			pending |= fold.Leet
		default:
			break scan
		}
		if c.Kind() != fold.Letter {
			t.obscured |= 1 << size
		}
		if size < maxToken {
			t.letters[size] = letter
		}
		size++
		pos += width
		if mayEndToken := !c.IsNoise() || c.Base() == '$' || c.Base() == '@'; mayEndToken {
			t.size, t.end = size, pos
			t.via |= pending
			pending = 0
		}
	}
	if pos == t.start {
		_, width := fold.First(text[pos:])
		return pos + width, false
	}
	t.nameLike = t.nameLike && capitals < letters
	t.allCapitals = capitals == letters
	t.obscured &= 1<<t.size - 1
	likelyLength := t.size >= minEnglishLetters && t.size <= maxToken
	return pos, likelyLength && !foreign && letters >= minRealLetters && digits*2 <= t.size
}
