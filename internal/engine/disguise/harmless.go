package disguise

import (
	"math/bits"
	"sync/atomic"
)

// Most of an English text is short common words that have nothing to do with any entry. This file dismisses those by
// one lookup each, without reading them letter by letter.

const (
	// A packedWord has up to packedLetters.
	packedLetters    = 8
	harmlessSlotBits = 12
)

// packedWord is a word in small ASCII letters, with the first in the lowest byte and zeros after the last.
type packedWord = uint64

// harmlessWords has common words that are no form of any entry. It takes 32 KiB. Searches fill it as they meet the
// words, and may do so at the same time. A slot stays with the first word to take it, which is mostly the commonest.
type harmlessWords [1 << harmlessSlotBits]atomic.Uint64

func (h *harmlessWords) slot(word packedWord) *atomic.Uint64 {
	return &h[word*goldenRatio64>>(64-harmlessSlotBits)]
}

// add leaves out a word that is too long.
func (h *harmlessWords) add(letters []byte) {
	if len(letters) > packedLetters {
		return
	}
	var word packedWord
	for i, letter := range letters {
		word |= packedWord(letter) << (8 * i)
	}
	if slot := h.slot(word); slot.Load() == 0 {
		slot.Store(word)
	}
}

// skip passes over the harmless words from pos on, those too short to be disguises, and the spaces and punctuation
// between. It starts no step at or after stop. pos must not be inside a token.
func (h *harmlessWords) skip(text string, pos, stop int) int {
	for stop = min(stop, len(text)-packedLetters); pos < stop; {
		word, size := packWord(text[pos : pos+packedLetters])
		isShort := oneIf(size < minEnglishLetters)
		if oneIf(plainBytes[text[pos+size]].endsToken)&(isShort|oneIf(h.slot(word).Load() == word)) == 0 {
			break
		}
		pos += size + 1
	}
	return pos
}

// packWord returns the ASCII letters that eight bytes start with, and how many they are.
func packWord(s string) (word packedWord, size int) {
	const each, high = 0x0101010101010101, 0x8080808080808080
	written := uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
	small := written&^high | ('a'-'A')*each
	// Adding sets the high bit of each byte that is at least a, or is past z.
	fromA, pastZ := small+(0x80-'a')*each, small+(0x80-'z'-1)*each
	others := (^fromA | pastZ | written) & high
	return small & ((others&-others)>>7 - 1), bits.TrailingZeros64(others) / 8
}
