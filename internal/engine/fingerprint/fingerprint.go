// Package fingerprint tells whether two texts are nearly the same, without keeping either.
//
// A text is folded as the matcher folds it, so disguises and noise do not change its fingerprint. It is then cut into
// overlapping pieces, called shingles. Its signature is a MinHash of those: two signatures agree in about the share of
// shingles that the texts have in common. A few bands, each a hash of part of the signature, serve as keys under which
// a similar text is likely to be found.
//
// The service stores signatures and bands for a day. A change to how they are made only splits the groups of that day.
package fingerprint

import (
	"math"
	"strings"

	"github.com/wordsieve/wordsieve/internal/engine/fold"
)

const (
	// Size is the bytes of a signature, one for each hash function.
	Size = 128
	// Bands is how many keys a fingerprint has. With two hash functions to a band, texts that have 70% of their
	// shingles in common share a key 98 times in 100.
	Bands = 6
	// minAgreeing is how many bytes two signatures must share for their texts to be near-duplicates.
	minAgreeing = Size * 45 / 100
)

// Fingerprint is that of one text.
type Fingerprint struct {
	Signature [Size]byte
	Bands     [Bands]uint64
	// Commonplace says that many people could write this text by themselves: it is short, repeats itself,
	// or is made of courtesies. Such a text resembles only those that fold to the very same keys.
	Commonplace bool
}

// Of returns the fingerprint of a text.
func Of(text string) Fingerprint {
	var f Fingerprint
	keys := keysOf(text, numbersAlike)
	if isShort(keys) { // its numbers are much of what it says, as when readers leave their addresses
		keys = keysOf(text, numbersApart)
		f.Commonplace = !hasContact(text) || ownWeight(keys[:min(len(keys), maxShortKeys)]) < minWeightWithContact
	}
	var least [Size]uint32
	for i := range least {
		least[i] = math.MaxUint32
	}
	add := func(shingle uint64) {
		for i := range least {
			least[i] = min(least[i], uint32(shingle*multipliers[i]>>32))
		}
	}
	switch {
	case len(keys) == 0: // symbols alone, which only their bytes tell apart
		add(hashOf([]rune(strings.TrimSpace(text))))
	case f.Commonplace:
		add(hashOf(keys))
	default:
		eachShingle(keys, add)
	}
	for i, value := range least {
		f.Signature[i] = byte(value)
	}
	for i := range f.Bands {
		f.Bands[i] = mix(uint64(least[2*i])<<32 | uint64(least[2*i+1]) + uint64(i))
	}
	return f
}

// Likeness returns how many bytes f has in common with a signature, or 0 if that is too few for near-duplicates.
func (f *Fingerprint) Likeness(signature []byte) int {
	agreeing := 0
	for i := range min(Size, len(signature)) {
		if signature[i] == f.Signature[i] {
			agreeing++
		}
	}
	if agreeing < minAgreeing {
		return 0
	}
	return agreeing
}

// anyNumber is the key of a run of digits. Senders vary numbers more than anything else.
const anyNumber = '#'

// Whether all numbers get the key anyNumber.
const numbersAlike, numbersApart = true, false

// keysOf returns the keys of a text, without its noise. A key that is repeated counts once.
func keysOf(text string, mergeNumbers bool) []rune {
	keys := make([]rune, 0, len(text)/2)
	add := func(key rune) {
		if len(keys) == 0 || keys[len(keys)-1] != key {
			keys = append(keys, key)
		}
	}
	afterDigit := false
	for len(text) > 0 {
		c, size := fold.First(text)
		text = text[size:]
		switch {
		case c.Is(fold.Expands):
			for _, letter := range c.Expansion() {
				add(fold.Of(letter).Key())
			}
		case c.IsNoise():
			continue
		case mergeNumbers && c.Kind() == fold.Digit && (afterDigit || startsWithDigit(text)): // one alone may be leet
			add(anyNumber)
		default:
			add(c.Key())
		}
		afterDigit = c.Kind() == fold.Digit
	}
	return keys
}

func startsWithDigit(text string) bool {
	if text == "" {
		return false
	}
	c, _ := fold.First(text)
	return c.Kind() == fold.Digit
}

// A shingle is as many keys as weigh shingleWeight: two Han characters, or five letters.
const shingleWeight, glyphWeight = 5, 3

// weightOf returns about how many letters' worth a key says.
func weightOf(key rune) int {
	if fold.Of(key).Kind() == fold.Glyph {
		return glyphWeight
	}
	return 1
}

// eachShingle calls use with the hash of the shingle that starts at each key.
func eachShingle(keys []rune, use func(hash uint64)) {
	end, weight := 0, 0
	for start, key := range keys {
		for ; weight < shingleWeight && end < len(keys); end++ {
			weight += weightOf(keys[end])
		}
		if weight < shingleWeight {
			return
		}
		use(hashOf(keys[start:end]))
		weight -= weightOf(key)
	}
}

// goldenRatio is 2^64 divided by the golden ratio: an odd number whose bits have no pattern.
const goldenRatio = 0x9E3779B97F4A7C15

func hashOf(keys []rune) uint64 {
	var hash uint64
	for _, key := range keys {
		hash = mix(hash + uint64(key) + goldenRatio)
	}
	return hash
}

// mix makes each bit of the result depend on every bit of x.
func mix(x uint64) uint64 {
	x = (x ^ x>>32) * goldenRatio
	x = (x ^ x>>29) * goldenRatio
	return x ^ x>>32
}

// multipliers has an odd number for each hash function, which is the upper half of a product.
var multipliers = func() (m [Size]uint64) {
	for i := range m {
		m[i] = mix(uint64(i+1)*goldenRatio) | 1
	}
	return m
}()
