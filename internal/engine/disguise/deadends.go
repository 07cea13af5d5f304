package disguise

import "sync/atomic"

// Any letter of an unknown token may start an entry, and nearly all such tries fail within a few letters. This file
// remembers the letters that are enough for a try to fail, so that each is tried only once for a list.

const (
	// A dead end is deadEndLetters letters of letterBits bits each.
	deadEndLetters, letterBits = 4, 5
	// A try that takes more than maxDeadEndSteps is no dead end. Those that are do not count towards maxSteps, so
	// what is remembered never changes a result.
	maxDeadEndSteps = 64
	// dependsOnAll is the Search.lettersSeen of a try that has found an entry.
	dependsOnAll = 2 * maxToken
)

// deadEnds has a bit for each four letters from which no entry can be spelt, whatever comes before and after them.
// It takes 128 KiB. Searches set its bits as they go, and may do so at the same time.
type deadEnds [1 << (deadEndLetters * letterBits) / 32]atomic.Uint32

func (d *deadEnds) has(letters uint32) bool { return d[letters/32].Load()>>(letters%32)&1 != 0 }

func (d *deadEnds) add(letters uint32) { d[letters/32].Or(1 << (letters % 32)) }

// letterCodes tells apart all that a token can hold. Zero is for what lies past its end.
var letterCodes = func() (codes [256]uint8) {
	const star, other = 'z' - 'a' + 2, 'z' - 'a' + 3
	for b := range codes {
		codes[b] = other
	}
	for b := byte('a'); b <= 'z'; b++ {
		codes[b] = b - 'a' + 1
	}
	codes['*'] = star
	return codes
}()

// spellEverywhere tries each letter of the token in hand as the start of an entry.
func (s *Search) spellEverywhere() {
	word, known := s.token.word(), s.index.deadEnds
	var letters uint32 // the last four, up to the one at end
	for end := 0; end < len(word)-minSpelling+deadEndLetters && s.stepsLeft > 0; end++ {
		letters = letters << letterBits % (1 << (deadEndLetters * letterBits))
		if end < len(word) {
			letters |= uint32(letterCodes[word[end]])
		}
		start := end + 1 - deadEndLetters
		if start < 0 || known.has(letters) {
			continue
		}
		if isDeadEnd := s.spellFrom(start); isDeadEnd && !costsMayChange {
			known.add(letters)
		}
	}
}

// spellFrom tries one start, and reports whether it is a dead end.
func (s *Search) spellFrom(start int) (isDeadEnd bool) {
	t := &s.token
	t.entryStart, t.prefixCost = start, notPriced
	if start == 0 {
		t.prefixCost = 0
	}
	stepsBefore := s.stepsLeft
	s.stepsLeft, s.lettersSeen = stepsBefore+maxDeadEndSteps, 0
	s.spell(s.index.english.root(), spelling{pos: start})
	isDeadEnd = s.stepsLeft >= stepsBefore && s.lettersSeen <= start+deadEndLetters
	if isDeadEnd {
		s.stepsLeft = stepsBefore
	} else {
		s.stepsLeft -= maxDeadEndSteps
	}
	return isDeadEnd
}
