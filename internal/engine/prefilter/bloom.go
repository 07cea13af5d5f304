package prefilter

import (
	"iter"
	"math/bits"
	"sync/atomic"
	"unicode/utf8"
	"unsafe"
)

// Bloom is a blocked Bloom filter over the first four keys of entries.
//
// The first two keys pick a 32-bit word. Three of its bits say "an entry ends
// after these two", three chosen by the third key say "an entry ends after
// three", and three chosen by the third and fourth say "an entry goes on like
// this". So one load answers for a position. There are too few pairs of ASCII
// keys to spread entries out, so for them the third key helps to pick the word.
type Bloom struct {
	words []uint32 // a power of two of them
	shift uint32   // turns a hash into an index of words
	// singles has a bit for each key that is an entry by itself, or is nil.
	singles *[1 << 16 / 32]uint32
	// fewSingles is singles folded onto itself to fit in two vector registers, and mixedSingles is the same by a hash
	// of the key. Few other keys are in both.
	fewSingles, mixedSingles [32]uint32
	sieve                    sieve
	recheck                  recheck // nil unless EnableRecheck was called
}

// Odd multipliers. The assembly uses them too.
const (
	mixWord  = 0x9E3779B1
	mixASCII = 0x7FEB352D
	mixTwo   = 0x85EBCA6B
	mixThree = 0xC2B2AE35
	mixFour  = 0x27D4EB2F

	// notASCIIPair has the bits that two keys, side by side, lack if both are ASCII.
	notASCIIPair = 0xFF80FF80

	// mixedSingleShift leaves of a hash the ten bits that pick one of Bloom.mixedSingles.
	mixedSingleShift = 22

	// Two of each three bits are a fixed gap apart, so that one rotation places both.
	bitGap  = 11
	twoBits = 1 | 1<<bitGap
)

const (
	// A filter has a word for each entry. A short list can afford sparseWords for each, up to maxSparseWords,
	// and still stay in the processor's nearer caches.
	sparseWords    = 4
	maxSparseWords = 1 << 15
	minWords       = 256

	// After an ASCII pair, every third key that is not ASCII counts as otherThird.
	otherThird = utf8.RuneSelf
)

// NewBloom returns a filter for the keys of that many entries.
func NewBloom(entries int, all iter.Seq[[]uint16]) *Bloom {
	size := max(entries, min(sparseWords*entries, maxSparseWords), minWords)
	log := bits.Len(uint(size - 1))
	b := &Bloom{words: make([]uint32, 1<<log), shift: uint32(32 - log), sieve: newSieve(entries, all)}
	for keys := range all {
		b.add(keys)
	}
	return b
}

// Shrink halves a new filter that is large. It then makes more marks in vain, which suits one that is seldom asked.
func (b *Bloom) Shrink() {
	if len(b.words) < maxSparseWords {
		return
	}
	half := make([]uint32, len(b.words)/2)
	for i, word := range b.words {
		half[i/2] |= word
	}
	b.words = half
	b.shift++
}

// HasSieve reports whether b also has the faster form for short lists, which With loses.
func (b *Bloom) HasSieve() bool { return b.sieve.tables != nil }

// With returns a filter that has more entries too. It shares its bits with b,
// which may go on being used: more bits only mean more marks. That saves copying
// megabytes for one entry.
func (b *Bloom) With(more iter.Seq[[]uint16]) *Bloom {
	next := *b
	next.sieve = sieve{}
	for keys := range more {
		next.add(keys)
		next.addToRecheck(keys)
	}
	return &next
}

// setBits sets bits in a word that scans may be reading. There is only one writer.
func setBits(word *uint32, bits uint32) {
	if *word&bits != bits {
		atomic.OrUint32(word, bits)
	}
}

// Size returns the bytes that b holds.
func (b *Bloom) Size() int {
	size := 4*(len(b.words)+len(b.recheck)) + cap(b.sieve.tables)*int(unsafe.Sizeof(sieveTable{}))
	if b.singles != nil {
		size += 4 * len(b.singles)
	}
	return size
}

// add sets the bits for the first keys of one entry.
func (b *Bloom) add(keys []uint16) {
	if len(keys) == 1 {
		if b.singles == nil {
			b.singles = new([1 << 16 / 32]uint32)
		}
		setBits(&b.singles[keys[0]/32], 1<<(keys[0]%32))
		b.fewSingles[keys[0]/32%32] |= 1 << (keys[0] % 32)
		mixed := uint32(keys[0]) << 16 * mixWord >> mixedSingleShift
		b.mixedSingles[mixed/32] |= 1 << (mixed % 32)
		return
	}
	pair := uint32(keys[0]) | uint32(keys[1])<<16
	hash := pair * mixTwo
	if len(keys) == 2 {
		// Any key may follow, and after an ASCII pair each picks another word.
		for third := range uint32(otherThird + 1) {
			setBits(&b.words[b.wordIndex(pair, third)], threeBits(hash))
			if pair&notASCIIPair != 0 {
				break
			}
		}
		return
	}
	if len(keys) == 3 {
		hash += uint32(keys[2]) * mixThree
	} else {
		hash += (uint32(keys[2]) | uint32(keys[3])<<16) * mixFour
	}
	setBits(&b.words[b.wordIndex(pair, uint32(keys[2]))], threeBits(hash))
}

// wordIndex returns the place in b.words for a position with these first three keys.
func (b *Bloom) wordIndex(pair, third uint32) uint32 {
	hash := pair * mixWord
	if pair&notASCIIPair == 0 {
		hash += min(third, otherThird) * mixASCII
	}
	return hash >> (b.shift & 31) // the mask spares the compiler a test for a larger shift
}

// threeBits returns the bits of a word that stand for a hash: one by its lowest five bits, two by its highest.
func threeBits(hash uint32) uint32 {
	return 1<<(hash&31) | bits.RotateLeft32(twoBits, int(hash>>27))
}

// bothHalves, as a factor, repeats 16 bits in both halves of 32.
const bothHalves = 0x10001

// mark is the Go kernel of Mark. Like the others it looks at up to three stale
// keys past the last, which can add a mark and never hide one.
func (b *Bloom) mark(w *Window) (found bool) {
	for first := 0; first < w.markable; first += 64 {
		keys, offsets := (*[64 + 3]uint16)(w.keys[first:]), (*[64]uint32)(w.offsets[first:])
		// Without branches, first narrow the keys down to those whose word is not empty.
		var chosen, triples uint64
		var words [64]uint32
		for i := min(w.markable-first, 64) - 1; i >= 0; i-- {
			pair, third := uint32(keys[i])|uint32(keys[i+1])<<16, uint32(keys[i+2])
			if pair == third*bothHalves && third <= 'z' {
				triples |= 1 << i
			}
			word := atomic.LoadUint32(&b.words[b.wordIndex(pair, third)])
			words[i] = word
			if b.singles != nil {
				word |= atomic.LoadUint32(&b.singles[keys[i]/32]) >> (keys[i] % 32) & 1
			}
			// The top bit of word|-word says that the word is not empty, and that of an offset is midWord.
			chosen = chosen<<1 | uint64((word|-word)&^offsets[i]>>31)
		}
		if triples != 0 {
			w.tripleEnd = first + bits.Len64(triples)
		}
		// Then test those for the bits of an entry of two keys, of three, and of more.
		var marks uint64
		for ; chosen != 0; chosen &= chosen - 1 {
			i := bits.TrailingZeros64(chosen) & 63
			two := (uint32(keys[i]) | uint32(keys[i+1])<<16) * mixTwo
			more := uint32(keys[i+2]) | uint32(keys[i+3])<<16
			three, four := two+more&0xFFFF*mixThree, two+more*mixFour
			word := words[i]
			var pass uint32
			if min(threeBits(two)&^word, threeBits(three)&^word, threeBits(four)&^word) == 0 {
				pass = 1
			}
			if b.singles != nil {
				pass |= atomic.LoadUint32(&b.singles[keys[i]/32]) >> (keys[i] % 32)
			}
			marks |= uint64(pass&1) << i
		}
		w.marks[first/64] = marks
		found = found || marks != 0
	}
	return found
}
