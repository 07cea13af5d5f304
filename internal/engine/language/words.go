package language

import "encoding/binary"

// MaxWord is the most characters in a Chinese word of the tables.
const MaxWord = 5

// Continued is set in the value of a Chinese word or prefix that a longer word
// starts with. The bits below hold its cost, or zero if it is only a prefix.
const Continued = 1 << 8

// PairBits is the size of the filter behind Adjoin.
const PairBits = 1 << pairHashBits

const (
	pairHashBits   = 21
	pairMultiplier = 0x9E3779B1 // odd, and mixes well into the high bits
)

// PairBit returns the bit of that filter for two characters.
func PairBit(a, b rune) uint32 {
	return (uint32(a)<<16 | uint32(b)) * pairMultiplier >> (32 - pairHashBits)
}

// Adjoin reports whether some word may have b right after a. It is wrong only by saying yes.
func Adjoin(a, b rune) bool {
	bit := PairBit(a, b)
	return pairs[bit/8]>>(bit%8)&1 != 0
}

// CommonBlocks is the size of the filter behind IsCommon, in blocks of 64 bits. It is small enough to stay in the
// processor's nearer caches.
const CommonBlocks = 1 << commonHashBits

const commonHashBits = 13

// CommonBits returns the block of that filter for two characters, and their four bits in it.
func CommonBits(a, b rune) (block int, set uint64) {
	h := (uint64(a)<<16 | uint64(b)) * goldenRatio64
	return int(h >> (64 - commonHashBits)), 1<<(h>>27%64) | 1<<(h>>33%64) | 1<<(h>>39%64) | 1<<(h>>45%64)
}

// IsCommon reports whether two characters are an everyday word. It is wrong only by saying yes, about once in 4,000
// times.
func IsCommon(a, b rune) bool {
	block, set := CommonBits(a, b)
	return set&^binary.LittleEndian.Uint64(commonPairs[8*block:]) == 0
}

// WordCost returns the cost of a Chinese word, and whether the tables have it.
func WordCost(word []rune) (cost float32, ok bool) {
	if len(word) == 1 {
		return HanOf(word[0]).Cost(), true
	}
	var h Hash
	for _, r := range word {
		h = h.Add(r)
	}
	value := lookUp(chineseWords, h) % Continued
	return float32(value) / CostScale, value != 0
}

// MaxTypedWord is the most characters in a word that TypedCost knows.
const MaxTypedWord = 3

// Respelt is the whole value of a typed word that is a usual respelling of swearing, and so no innocent word.
const Respelt = 1 << 8

// TypedCost returns the cost of a word that people type much more often than books and newspapers print it, or else
// zero. It also reports whether the word is respelt swearing, which has no cost.
func TypedCost(word []rune) (cost float32, isRespelt bool) {
	var h Hash
	for _, r := range word {
		h = h.Add(r)
	}
	value := lookUp(typedWords, h)
	return float32(value%Respelt) / CostScale, value == Respelt
}

// Break stands, among the characters given to Segment, for anything but Han. No word crosses it.
const Break = 0

// MaxSegmentChars is the most characters that Segment takes, since Cuts has a bit for each and for the end.
const MaxSegmentChars = 63

// Segmentation is the likeliest way to split some characters into words.
type Segmentation struct {
	Cost float32
	Cuts uint64 // bit i is set if a word starts at character i
}

// Segment splits text into words. If from < to, it may use no word that holds
// all of text[from:to] and more.
//
// It works from the end back. The best split of text[i:] is the cheapest of each word that starts at i,
// followed by the best split of what is left.
func Segment(text []rune, from, to int) Segmentation {
	if len(text) == 0 {
		return Segmentation{}
	}
	var short [16]Segmentation // spares most calls the clearing of a long array
	best := short[:]           // of text[i:]
	if len(text) >= len(short) {
		best = make([]Segmentation, MaxSegmentChars+1)
	}
	for i := len(text) - 1; i >= 0; i-- {
		split := best[i+1]
		if text[i] != Break {
			split.Cost += HanOf(text[i]).Cost()
		}
		h := Hash(0).Add(text[i])
		for j := i + 1; j < len(text) && text[j] != Break && Adjoin(text[j-1], text[j]); j++ {
			h = h.Add(text[j])
			value := lookUp(chineseWords, h)
			holdsSpan := from < to && i <= from && j+1 >= to && j+1-i > to-from
			cost := float32(value%Continued)/CostScale + best[j+1].Cost
			if value%Continued != 0 && cost < split.Cost && !holdsSpan {
				split = Segmentation{cost, best[j+1].Cuts}
			}
			if value&Continued == 0 {
				break
			}
		}
		split.Cuts |= 1 << i
		best[i] = split
	}
	return best[0]
}
