package disguise

import (
	"math/bits"
	"strings"

	"github.com/wordsieve/wordsieve/internal/engine/language"
)

// This file finds an entry, spelt rightly or not, in a token that the dictionary lacks. A writer who respells a word
// wants it to be read, and so keeps its first sound and most of the others.

// Pieces of words, each with what people write for it.
const (
	// sameSounds are read aloud as the piece is.
	sameSounds = `
		f:ph,ff  ph:f  ck:k,c,cc,kk,q,kc  c:k,ck  k:c,q,ck  ks:x  cks:x  x:ks,cks  s:z  z:s  ss:zz  u:v  i:y
		y:ie,i,ey,ee  er:a,ah,uh,ur,r  oo:ew  ore:oar  kn:n  mn:m,mm  wh:w  tch:ch  sh:sch`
	// nearSounds are an accent, a drawl or a softening.
	nearSounds = `
		ck:x,g,gg  c:q  ss:z  u:oo  i:ee,ea,ie,io,eo,ia  er:ar,re,or  th:d,dd,t,f,v  o:aw,ah  oo:u  ore:oe  wh:h
		gg:cc,kk,ck,q  tch:sh,tsh  tt:dd  ar:a`
)

type respelling struct {
	meant, written string
	isNear         bool
}

// respellings are those that can apply at some letter of a token.
type respellings struct {
	all     []respelling
	meaning letterSet // the first letters of what they are written for
}

var allRespellings = func() (all []respelling) {
	for _, list := range []string{sameSounds, nearSounds} {
		for group := range strings.FieldsSeq(list) {
			meant, alternatives, _ := strings.Cut(group, ":")
			for written := range strings.SplitSeq(alternatives, ",") {
				all = append(all, respelling{meant, written, list == nearSounds})
			}
		}
	}
	return all
}()

// respellingsAt holds the respellings by the language.LetterNumber of a letter, and of the one after it.
var respellingsAt = func() (at [language.Letters][language.Letters]respellings) {
	for _, r := range allRespellings {
		for next := range language.Letters {
			if len(r.written) == 1 || next == language.LetterNumber(r.written[1]) {
				here := &at[language.LetterNumber(r.written[0])][next]
				here.all = append(here.all, r)
				here.meaning |= letterBit(r.meant[0])
			}
		}
	}
	return at
}()

const (
	// minClipped is how many letters must be left of an entry that has lost its last, for it still to be recognised.
	minClipped = 5
	// maxSpellingChanges to the letters of one entry leave it readable.
	maxSpellingChanges = 3
)

// spelling is a way through the token and the trie together. It is passed by value, so each branch has its own.
type spelling struct {
	pos     int     // the next letter of the token
	length  int     // letters of the entry so far
	changes int     // how often those were misspelt; a star or a stretched letter changes nothing
	cost    float32 // of all that
}

// keep returns sp after that many letters of the token have stood for so many of the entry.
func (sp spelling) keep(written, meant int, cost float32) spelling {
	return spelling{sp.pos + written, sp.length + meant, sp.changes, sp.cost + cost}
}

// change is keep for a misspelling.
func (sp spelling) change(written, meant int, cost float32) spelling {
	sp.changes++
	return sp.keep(written, meant, cost)
}

// isWithinBudget reports whether the entry can still be read. The budget grows with the entry, because a short one
// that is also misspelt could be anything.
func (sp spelling) isWithinBudget() bool {
	budget := costs.SpellingBudget + costs.SpellingPerLetter*float32(sp.length)
	return sp.cost <= budget && sp.changes <= maxSpellingChanges
}

// spellIfReadable is spell for a way that has just become dearer.
func (s *Search) spellIfReadable(n *node, sp spelling) {
	if n == nil || !sp.isWithinBudget() {
		return
	}
	if s.mayGoOn(n, sp.pos) {
		s.spell(n, sp)
	}
}

// mayGoOn is the quick test of whether the token's letter at pos can follow n.
func (s *Search) mayGoOn(n *node, pos int) bool {
	s.lettersSeen = max(s.lettersSeen, pos+1)
	t := &s.token
	return pos >= t.size || n.refused&letterBit(t.letters[pos]) == 0 || t.letters[pos] == t.letters[pos-1]
}

// refusedAt returns the letters with which spell finds nothing from n, but as a doubling of the letter before. The
// children of n must have theirs already.
func (t *trie) refusedAt(n *node) letterSet {
	if n.isEnd() {
		return 0
	}
	accepted := n.next
	for _, r := range allRespellings {
		if t.walk(n, r.meant) != nil {
			accepted |= letterBit(r.written[0])
		}
	}
	for _, child := range t.childrenOf(n) {
		accepted |= child.next // swapped with it
		meant := byte(child.char)
		if isVowel(meant) {
			accepted |= vowels | letterBit('x')
		}
		if isVowel(meant) || child.char == n.char { // it may be left out
			accepted |= ^child.refused
		}
	}
	return ^accepted
}

// spell follows the trie from n and the token from sp, trying each way to misspell the next letter.
func (s *Search) spell(n *node, sp spelling) {
	x, word := s.index.english, s.token.word()
	for s.stepsLeft > 0 {
		s.stepsLeft--
		s.lettersSeen = max(s.lettersSeen, sp.pos+2)
		if n.isEnd() {
			s.lettersSeen = dependsOnAll
			s.scoreSpelling(n, sp)
		}
		var letter, nextLetter byte // zero past the end
		if sp.pos < len(word) {
			letter = word[sp.pos]
		}
		if sp.pos+1 < len(word) {
			nextLetter = word[sp.pos+1]
		}
		// A last letter that is doubled before more letters belongs to an ending.
		if sp.length > 0 && letter == word[sp.pos-1] && (n.next != 0 || word[len(word)-1] == letter) {
			s.spellIfReadable(n, sp.keep(1, 0, costs.Doubled))
		}
		if r := &respellingsAt[language.LetterNumber(letter)][language.LetterNumber(
			nextLetter)]; r.meaning&n.next != 0 {
			s.respell(n, sp, r.all)
		}
		if sp.length > 0 { // a word is known by its first sound, so that must be kept
			s.misspell(n, sp, letter, nextLetter)
		}
		n, sp = x.after(n, letter), sp.keep(1, 1, 0)
		if n == nil || !s.mayGoOn(n, sp.pos) {
			return
		}
	}
}

// respell goes on from n with each of the respellings that the token has at sp.
func (s *Search) respell(n *node, sp spelling, candidates []respelling) {
	x, rest := s.index.english, s.token.word()[sp.pos:]
	for i := range candidates {
		r := &candidates[i]
		next := x.walk(n, r.meant)
		if next == nil {
			continue
		}
		s.lettersSeen = max(s.lettersSeen, sp.pos+len(r.written))
		if len(rest) < len(r.written) || string(rest[:len(r.written)]) != r.written {
			continue
		}
		cost := costs.Respelling
		if r.isNear {
			cost = costs.NearRespelling
		}
		s.spellIfReadable(next, sp.change(len(r.written), len(r.meant), cost))
	}
}

// misspell goes on from n with the entry's next letter hidden, dropped, replaced or swapped.
func (s *Search) misspell(n *node, sp spelling, letter, nextLetter byte) {
	x := s.index.english
	if child := x.after(n, nextLetter); child != nil && letter != nextLetter {
		s.spellIfReadable(x.after(child, letter), sp.change(2, 2, costs.SwappedLetters))
	}
	mayBeClipped := sp.pos == s.token.size && sp.length >= minClipped
	candidates := n.next
	if letter != '*' && !mayBeClipped {
		candidates &= vowels&^letterBit(letter) | letterBit(byte(n.char))
	}
	for ; candidates != 0; candidates &= candidates - 1 {
		meant := 'a' + byte(bits.TrailingZeros32(uint32(candidates)))
		switch child := x.after(n, meant); {
		case letter == '*':
			s.spellIfReadable(child, sp.keep(1, 1, costs.Star))
		case meant == byte(n.char):
			s.spellIfReadable(child, sp.change(0, 1, costs.Undoubled))
		case mayBeClipped && child.isEnd():
			s.spellIfReadable(child, sp.change(0, 1, costs.Clipped))
		case !isVowel(meant):
		case isVowel(letter):
			s.spellIfReadable(child, sp.change(1, 1, costs.OtherVowel))
		default:
			s.spellIfReadable(child, sp.change(0, 1, costs.DroppedVowel))
			if letter == 'x' { // which crosses the vowel out
				s.spellIfReadable(child, sp.change(1, 1, costs.DroppedVowel))
			}
		}
	}
}
