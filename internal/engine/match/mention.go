package match

import (
	"strings"
	"unicode/utf8"

	"github.com/wordsieve/wordsieve/internal/engine/fold"
)

// Most leet symbols in real text start a mention or an address (@someone), and
// each would cost a Loose reading. A match that takes such a symbol for a letter
// cannot end inside the word after it, so the four keys from the symbol on must
// be in a pattern. This file rules the symbol out when they are in none.
//
// The exception is a pattern that may end inside a word. For that, fewer keys will
// do if they are its last.

// fourGrams is a hashed set of the runs of four ASCII keys in the Loose patterns.
type fourGrams [1 << gramHashBits / 64]uint64

const (
	gramHashBits = 15 // 4 KiB, which stays in the first cache
	gramKeys     = 4  // a byte each, the last key lowest
)

func gramBit(gram uint32) (word uint32, bit uint64) {
	hash := gram * hashMultiplier >> (32 - gramHashBits)
	return hash / 64, 1 << (hash % 64)
}

// lastKeys marks a gram of up to three keys as the end of a pattern. No ASCII key has its byte.
const lastKeys = 0xFE << 24

// add takes in the grams of one pattern.
func (g *fourGrams) add(keys []uint16, mayEndInWord bool) {
	var gram uint32
	for _, key := range keys {
		gram = gram<<8 | uint32(min(key, 0xFF))
		g.set(gram)
	}
	if mayEndInWord {
		g.set(lastKeys | gram&0xFF)
		g.set(lastKeys | gram&0xFFFF)
		g.set(lastKeys | gram&0xFFFFFF)
	}
}

func (g *fourGrams) set(gram uint32) {
	word, bit := gramBit(gram)
	g[word] |= bit
}

func (g *fourGrams) has(gram uint32) bool {
	word, bit := gramBit(gram)
	return g[word]&bit != 0
}

// maxTrim bounds the bytes that trimLeetEnd looks at, beyond which it would cost more than it saves.
const maxTrim = 256

// trimLeetEnd moves stop, the end of the last leet symbol in text, back over those that
// no match can take for a letter. It returns zero if that is all of them from floor on.
// No Plain key starts at or after keysEnd.
func (g *fourGrams) trimLeetEnd(text string, floor, stop, keysEnd int) int {
	if stop-floor > maxTrim {
		return stop
	}
	for ; stop > floor; stop-- {
		if !mayStartLeet[text[stop-1]] {
			continue
		}
		c, size := fold.First(text[stop-1:])
		if !c.IsNoise() || c.Look() == 0 {
			continue
		}
		rest := text[stop-1+size:]
		if c.Base() == '!' { // no match ends in "!", so this one would have to go on into the next word
			if stop > keysEnd {
				continue
			}
			rest = strings.TrimLeft(strings.TrimLeft(rest, "!"), " ")
		}
		if g.mayHave(uint16(c.Key()), rest) {
			return stop
		}
	}
	return 0
}

// MayStartLeet reports whether a leet symbol can start with b.
func MayStartLeet(b byte) bool { return mayStartLeet[b] }

var mayStartLeet = func() (t [256]bool) {
	const firstLeadByte, firstHanLead, lastHanLead = 0xC2, 0xE4, 0xE9
	for b := range rune(len(t)) {
		isIdeograph := b >= firstHanLead && b <= lastHanLead
		t[b] = b >= firstLeadByte && !isIdeograph || b < utf8.RuneSelf && fold.Of(b).IsNoise() && fold.Of(b).Look() != 0
	}
	return t
}()

// mayHave reports whether a pattern may hold key and then the start of rest.
func (g *fourGrams) mayHave(key uint16, rest string) bool {
	if len(rest) < gramKeys-1 {
		return true
	}
	gram := uint32(key)
	for i, b := range []byte(rest[:gramKeys-1]) {
		// Noise, a hump of camel case, a repeated letter or the end of a pattern: the gram would prove nothing.
		mayEndWord := !isASCIILetter(b) || i > 0 && !isASCIISmall(b)
		if mayEndWord || uint32(fold.TableKey(rune(b))) == gram&0xFF || g.has(lastKeys|gram) {
			return true
		}
		gram = gram<<8 | uint32(fold.TableKey(rune(b)))
	}
	return g.has(gram)
}
