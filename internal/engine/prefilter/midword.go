package prefilter

import "unicode/utf8"

// MidWordSkips says which ASCII characters no entry can start with when they follow an ASCII letter.
// Most entries are whole words, so that is most places in English text. It never changes.
type MidWordSkips struct {
	flags [utf8.RuneSelf]byte // skipFlag for each such character
	// all is four times skipFlag if they are those of SkipAll, and else zero.
	// The AVX2 kernel has no lookup for flags, and skips all or none.
	all uint32
}

// skipFlag is the highest byte of midWord, which skipShift moves back there.
const (
	skipShift = 24
	skipFlag  = midWord >> skipShift
)

var (
	// SkipNone has every place marked where an entry's keys are.
	SkipNone = new(MidWordSkips)
	// SkipAll is for entries that are all whole words. Digits and capitals can start a word anywhere, so
	// they are not skipped. Nor are the few symbols between them, which leaves the AVX2 kernel one range to test.
	SkipAll = func() *MidWordSkips {
		s := &MidWordSkips{all: skipFlag * 0x01010101}
		for b := range s.flags {
			if b < '0' || b > 'Z' {
				s.flags[b] = skipFlag
			}
		}
		return s
	}()
)

// Except returns s without the characters that have this key in Plain or Loose.
func (s *MidWordSkips) Except(key uint16) *MidWordSkips {
	next := *s
	for b := range next.flags {
		if uint16(asciiKeys[looseASCII][b]) == key {
			next.flags[b], next.all = 0, 0
		}
	}
	if next == *s {
		return s
	}
	return &next
}

// Serves reports whether the keys that w holds will do for entries with these skips: it has passed over no place
// that they need.
func (w *Window) Serves(skips *MidWordSkips) bool {
	return w.skips == skips || w.skips == SkipNone || skips == SkipAll
}

// letterFlags has skipFlag for the ASCII letters.
var letterFlags = func() (t [256]byte) {
	for b := byte('a'); b <= 'z'; b++ {
		t[b], t[b-'a'+'A'] = skipFlag, skipFlag
	}
	return t
}()
