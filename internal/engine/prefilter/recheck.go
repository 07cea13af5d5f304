package prefilter

import (
	"iter"
	"math/bits"
	"sync/atomic"
)

// All entries that start with the same two keys share one word of the Bloom filter. The pairs that start many, such
// as 中国, are common in text too, and their word is so full that it marks them whatever follows. A second filter
// takes most of those marks back. It costs two loads, and so is asked only about the marks.

// recheck is that filter. An entry of two keys has three bits in the word that those pick, and a longer one in the
// word that its first three pick.
type recheck []uint32

// wordsPerRecheck words of the first filter share one of the second.
const wordsPerRecheck = 4

// recheckHashes returns a hash of the first two keys, of three, and of four.
func recheckHashes(k *[4]uint16) (two, three, four uint32) {
	two = (uint32(k[0]) | uint32(k[1])<<16) * mixFour
	three = (two ^ two>>15 + uint32(k[2])) * mixThree
	four = (three ^ three>>15 + uint32(k[3])) * mixWord
	return two, three, four
}

// recheckWord returns the word of the second filter for a hash of two or three keys.
func (b *Bloom) recheckWord(hash uint32) *uint32 {
	return &b.recheck[hash*mixTwo>>(b.shift&31)/wordsPerRecheck]
}

// EnableRecheck builds the second filter, from the entries that b was just made of.
func (b *Bloom) EnableRecheck(all iter.Seq[[]uint16]) {
	b.recheck = make(recheck, len(b.words)/wordsPerRecheck)
	for keys := range all {
		b.addToRecheck(keys)
	}
}

func (b *Bloom) addToRecheck(keys []uint16) {
	if b.recheck == nil || len(keys) == 1 {
		return
	}
	var first [4]uint16
	copy(first[:], keys)
	switch two, three, four := recheckHashes(&first); len(keys) {
	case 2:
		setBits(b.recheckWord(two), threeBits(two))
	case 3:
		setBits(b.recheckWord(three), threeBits(three))
	default:
		setBits(b.recheckWord(three), threeBits(four))
	}
}

// Recheck takes back most of the marks that Mark has made in vain. It decides without branches, which the processor
// could only guess.
func (b *Bloom) Recheck(w *Window) {
	if b.recheck == nil {
		return
	}
	marks := w.Marks()
	for block, rest := range marks {
		var vain uint64
		for ; rest != 0; rest &= rest - 1 {
			bit := bits.TrailingZeros64(rest)
			// The window has room past its last key. What is left there can only keep a mark.
			keys := (*[4]uint16)(w.keys[64*block+bit:])
			two, three, four := recheckHashes(keys)
			short, long := atomic.LoadUint32(b.recheckWord(two)), atomic.LoadUint32(b.recheckWord(three))
			lacking := min(threeBits(two)&^short, threeBits(three)&^long, threeBits(four)&^long)
			if b.singles != nil {
				lacking = min(lacking, 1<<(keys[0]%32)&^atomic.LoadUint32(&b.singles[keys[0]/32]))
			}
			vain |= uint64(min(lacking, 1)) << bit
		}
		marks[block] &^= vain
	}
}
