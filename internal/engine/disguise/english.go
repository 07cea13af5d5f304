package disguise

import (
	"slices"

	"github.com/wordsieve/wordsieve/internal/engine/fold"
	"github.com/wordsieve/wordsieve/internal/engine/language"
)

// This file is the search for English entries. A disguise is one token: an entry, perhaps misspelt, with perhaps an
// ending or another word stuck to it.

// Levels of the dictionary.
const (
	commonestEnglish = 10  // words that every page has
	everydayEnglish  = 20  // words that everyone uses
	commonEnglish    = 35  // words that everyone knows
	deskEnglish      = 60  // words that a desk dictionary has
	anyEnglish       = 100 // all words
)

// minSpelling is the fewest letters that can spell an entry, as fk does.
const minSpelling = 2

func newEnglishTrie(patterns []pattern) *trie {
	t := newTrie(patterns)
	for _, p := range patterns {
		t.endOf(p).english = language.EnglishOf([]byte(string(p.chars)))
	}
	for i := range slices.Backward(t.nodes) { // children come after their parent
		n := &t.nodes[i]
		for _, child := range t.childrenOf(n) {
			n.next |= letterBit(byte(child.char))
		}
		n.refused = t.refusedAt(n)
	}
	return &t
}

// englishEntryCost returns the cost of meaning the entry that ends at n.
func englishEntryCost(n *node) float32 {
	switch {
	case n.english.IsWord(commonEnglish):
		return costs.EnglishEntry + costs.CommonEntry
	case n.english.IsWord(anyEnglish):
		return costs.EnglishEntry
	}
	return costs.EnglishEntry - costs.UnusualEntryBonus
}

func (s *Search) findEnglish() {
	for pos, step := 0, 0; pos < len(s.text); step++ {
		if s.Deadline.PassedAt(step) {
			return
		}
		const stepBytes = 256 // so that the deadline is seen
		pos = s.index.harmless.skip(s.text, pos, pos+stepBytes)
		next, mayBeDisguise := s.readToken(pos)
		if tookLong := mayBeDisguise || next-pos > maxToken; tookLong && s.Deadline.Passed() {
			return
		}
		if mayBeDisguise {
			s.searchToken()
		}
		pos = next
	}
}

// readToken reads the token at pos, or else passes over a character. It reports whether there is a token that could
// be a disguise.
func (s *Search) readToken(pos int) (next int, mayBeDisguise bool) {
	if end := s.token.readPlain(s.text, pos); end > pos || pos == len(s.text) {
		return end, end-pos >= minEnglishLetters
	}
	if end := skipChinese(s.text, pos); end > pos {
		return end, false
	}
	if c, size := fold.First(s.text[pos:]); c.Key() == fold.NoKey {
		return pos + size, false
	}
	return s.token.read(s.text, pos, s.Deadline)
}

// skipChinese returns where the Chinese from pos on ends. It stops after about a clause, so that the caller sees its
// deadline.
func skipChinese(text string, pos int) int {
	const mostBytes = 32
	for end := min(pos+mostBytes, len(text)); pos < end; pos += hanBytes {
		if b := text[pos]; b < firstCJKByte || b > lastHanByte || fold.KeyAt(text, pos) <= language.FirstHan {
			break
		}
	}
	return pos
}

// searchToken reports the entries that the token in hand may be a disguise of.
func (s *Search) searchToken() {
	t := &s.token
	t.english, t.firstMatch = language.EnglishOf(t.word()), len(s.found)
	s.stepsLeft = maxSteps
	mayBeForm := t.english != 0 && t.english != language.Obscene && s.findInflections()
	if t.english.IsWord(anyEnglish) { // only a regular form of an entry can be meant
		if !mayBeForm && t.english.IsWord(commonEnglish) {
			s.index.harmless.add(t.word())
		}
		return
	}
	// The caller drops every guess at a plain match, and in abusive text those are most of the tokens that get here.
	if t.via == 0 && t.obscured == 0 && s.Doubted == nil && s.finder.listsAsEntry(t.word()) {
		return
	}
	t.innocence.known = false
	s.spellEverywhere()
}
