package match

import (
	"iter"
	"math/bits"

	"github.com/wordsieve/wordsieve/internal/engine/prefilter"
)

// index finds the candidates of one reading.
//
// One prefilter covers it all. Behind that, the first two keys at a marked place
// pick the only shard whose patterns can start there, so a candidate costs the
// same however many shards there are.
type index struct {
	reading prefilter.Reading
	bloom   *prefilter.Bloom
	// shards has one shard, or a power of two of them and then one more for the
	// patterns of a single key.
	shards        []*shard
	grams         *fourGrams              // of a Loose index
	maxKeys       int                     // no pattern has more keys
	startsInWords bool                    // whether a pattern may start inside an ASCII word
	skips         *prefilter.MidWordSkips // the places inside words where no pattern starts
	wordStarts    *wordStarts             // of a Plain or a Loose index

	built int // patterns when the prefilter was made
	added int // patterns added since
}

// shard is a large layer that is seldom rebuilt, and a small one for the
// patterns added since.
type shard struct {
	base, patch layer
	// patchStarts spares nearly every candidate a second walk.
	patchStarts keyPairSet
}

const (
	// A keyPairSet has 2,048 bits, so that the maxPatch patterns of a patch set about one in sixteen.
	keyPairHashBits = 11

	// Odd multipliers for hashing, of whose products the high bits are used. Shards have their own, or all
	// the patterns of one shard would share their bits in the other sets.
	hashMultiplier  = 0x9E3779B1
	shardMultiplier = 0x2C1B3C6D
)

// keyPairSet is a hashed set of the first two keys of patterns.
type keyPairSet struct {
	bits   [1 << keyPairHashBits / 64]uint64
	single bool // whether a pattern has only one
}

func keyPairBit(keys []uint16) uint32 {
	return (uint32(keys[0]) | uint32(keys[1])<<16) * hashMultiplier >> (32 - keyPairHashBits)
}

func (s *keyPairSet) add(keys []uint16) {
	if len(keys) == 1 {
		s.single = true
		return
	}
	s.bits[keyPairBit(keys)/64] |= 1 << (keyPairBit(keys) % 64)
}

// mayHave reports whether keys may start with a pattern.
func (s *keyPairSet) mayHave(keys []uint16) bool {
	return s.single || len(keys) > 1 && s.bits[keyPairBit(keys)/64]>>(keyPairBit(keys)%64)&1 != 0
}

// A list is split once it is longer than maxUnsharded, into shards of about
// shardSize patterns or fewer. Tests lower both.
var maxUnsharded, shardSize = 100_000, 1 << 14

// shardOf returns the place in shards of the pattern, or text, that starts with keys.
func (x *index) shardOf(keys []uint16) int {
	if len(keys) < 2 || len(x.shards) == 1 {
		return len(x.shards) - 1
	}
	hash := (uint32(keys[0]) | uint32(keys[1])<<16) * shardMultiplier >> 16
	return int(hash) & (len(x.shards) - 2) // a power of two, and the shard of single keys
}

// newIndex deals the patterns of drafts into shards, and builds those and the Bloom filter side by side.
func newIndex(reading prefilter.Reading, st *wordStore, drafts []*draft) *index {
	x := &index{reading: reading, shards: make([]*shard, 1), skips: prefilter.SkipAll}
	switch reading {
	case prefilter.Plain:
		x.wordStarts = new(wordStarts)
	case prefilter.Loose:
		x.wordStarts, x.grams = new(wordStarts), new(fourGrams)
	default:
	}
	for _, d := range drafts {
		x.built += len(d.records)
	}
	if x.built > maxUnsharded {
		x.shards = make([]*shard, 1<<bits.Len(uint(x.built/shardSize)|1)+1)
	}
	all := func(yield func([]uint16, *record) bool) {
		for _, d := range drafts {
			for i := range d.records {
				if !yield(d.keys(i), &d.records[i]) {
					return
				}
			}
		}
	}

	sizes := make([]struct{ patterns, keys int }, len(x.shards))
	for keys := range all {
		size := &sizes[x.shardOf(keys)]
		size.patterns++
		size.keys += len(keys)
	}
	split := make([]draft, len(x.shards))
	for i, size := range sizes {
		split[i].grow(size.patterns, size.keys)
	}
	for keys, r := range all {
		split[x.shardOf(keys)].add(keys, *r, r.info)
	}

	inParallel(len(x.shards)+1, func(_ *prefilter.Window, i int) {
		if i < len(x.shards) {
			own := st
			if st.terms > maxUnsharded { // or else one shard that is never edited would keep every word alive
				own = st.subset(&split[i])
			}
			x.shards[i] = &shard{base: newLayer(own, &split[i])}
			return
		}
		allKeys := func(yield func([]uint16) bool) {
			all(func(keys []uint16, _ *record) bool { return yield(keys) })
		}
		x.bloom = prefilter.NewBloom(x.built, allKeys)
		if reading == prefilter.Loose { // which few texts need
			x.bloom.Shrink()
		} else {
			x.bloom.EnableRecheck(allKeys)
		}
		for keys, r := range all {
			x.summarize(keys, st.word(r), r.info)
		}
	})
	return x
}

// summarize updates what x knows of all its patterns together.
func (x *index) summarize(keys []uint16, word string, info patternInfo) {
	x.maxKeys = max(x.maxKeys, len(keys))
	if info&freeStart != 0 && keys[0] <= 'z' {
		x.startsInWords = true
		x.skips = x.skips.Except(keys[0])
	}
	if x.wordStarts != nil {
		x.wordStarts.add(x.reading, keys, word, info)
	}
	if x.grams != nil {
		x.grams.add(keys, info&freeEnd != 0)
	}
}

// layers yields those that are not empty.
func (x *index) layers() iter.Seq[*layer] {
	return func(yield func(*layer) bool) {
		for _, sh := range x.shards {
			for _, l := range [...]*layer{&sh.base, &sh.patch} {
				if l.automaton != nil && !yield(l) {
					return
				}
			}
		}
	}
}
