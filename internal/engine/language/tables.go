// Package language knows how Chinese and English are ordinarily written: which
// words are common, how characters sound and what they are made of. Package match asks it whether a candidate
// only cuts through other words, and package disguise whether a disguise is likelier than the plain text.
//
// Its tables are generated and embedded as they are used. Characters are given
// by their fold.Char base. A cost is a negative natural logarithm of probability.
package language

import (
	_ "embed" // for the tables
	"math/bits"
)

//go:generate go run ./gen

// All tables are little-endian.
var (
	//go:embed words.bin
	chineseWords string // a Set
	//go:embed typed.bin
	typedWords string // a Set; see TypedCost
	//go:embed pairs.bin
	pairs string // PairBits bits; see Adjoin
	//go:embed common.bin
	commonPairs []byte // CommonBlocks blocks; see IsCommon
	//go:embed english.bin
	englishWords string // a Set
	//go:embed shorthand.bin
	shorthand string // a Set; see ShorthandOf
	//go:embed letters.bin
	letters string // a cost for each three letters; see Surprise
	//go:embed han.bin
	hans string // a Han for each character from FirstHan to LastHan
	//go:embed parts.bin
	wholes string // a Map from two parts to what they make, and from rare parts to familiar ones
	//go:embed emoji.bin
	emojiNames string // a Map from an emoji to the characters of its names
	//go:embed syllables.txt
	syllables string // sorted, each padded to SyllableSize bytes
)

// CostScale is how many steps of a stored cost make one.
const CostScale = 8

// Hash identifies a word, one character after another. The zero Hash is the empty word.
type Hash uint64

// goldenRatio64 is 2⁶⁴ over the golden ratio. Multiplying by it spreads close numbers over the high bits.
const goldenRatio64 = 0x9E3779B97F4A7C15

// Add returns the hash of the word with r appended. The shift brings well-mixed high bits down to the low ones.
func (h Hash) Add(r rune) Hash {
	x := (uint64(h) + uint64(r)) * goldenRatio64
	return Hash(x ^ x>>29)
}

// Slot returns where the search for h starts in a table of that many slots.
func (h Hash) Slot(slots int) int {
	slot, _ := bits.Mul64(uint64(h), uint64(slots))
	return int(slot)
}

// A Set is an open hash table of uint32 slots that holds no words, only a
// fingerprint of each above a value. An empty slot is zero.
const setValueBits = 10

// The bytes in a slot of a Set and of a Map.
const setSlotSize, mapSlotSize = 4, 8

// SetSlot returns the slot of a Set that gives h the value.
func SetSlot(h Hash, value uint32) uint32 { return (uint32(h)|1)<<setValueBits | value }

// lookUp returns the value of a word in a Set. For a word that is not there it returns zero, but for one in
// two million, whose fingerprint is another's.
func lookUp(set string, h Hash) uint32 {
	want := SetSlot(h, 0)
	for i := h.Slot(len(set)/setSlotSize) * setSlotSize; ; i = nextSlot(set, i, setSlotSize) {
		slot := uint32At(set, i)
		if slot^want < 1<<setValueBits || slot == 0 {
			return slot % (1 << setValueBits)
		}
	}
}

// appendMapped appends the values of key in a Map: an open hash table whose
// slots are a uint32 key and a uint32 value, and in which a key may repeat.
func appendMapped(dst []uint32, table string, key uint32) []uint32 {
	first := Hash(0).Add(rune(key)).Slot(len(table)/mapSlotSize) * mapSlotSize
	for i := first; uint32At(table, i) != 0; i = nextSlot(table, i, mapSlotSize) {
		if uint32At(table, i) == key {
			dst = append(dst, uint32At(table, i+mapSlotSize/2))
		}
	}
	return dst
}

// nextSlot returns the offset of the slot after that at i, going round from the last to the first.
func nextSlot(table string, i, slotSize int) int {
	i += slotSize
	if i < len(table) {
		return i
	}
	return 0
}

func uint32At(s string, i int) uint32 {
	s = s[i : i+4]
	return uint32(s[0]) | uint32(s[1])<<8 | uint32(s[2])<<16 | uint32(s[3])<<24
}
