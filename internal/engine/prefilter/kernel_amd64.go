//go:build !purego

package prefilter

import (
	"encoding/binary"
	"math/bits"
	"sync"
	"unicode/utf8"

	"golang.org/x/sys/cpu"

	"github.com/wordsieve/wordsieve/internal/engine/fold"
)

// bestKernel returns the fastest kernel whose instructions this processor has.
func bestKernel() kernel {
	x := &cpu.X86
	switch {
	case !x.HasAVX2 || !x.HasBMI1 || !x.HasBMI2 || !x.HasPOPCNT:
		return pureGo
	case x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL && x.HasAVX512VBMI && x.HasAVX512VBMI2:
		return avx512
	}
	return avx2
}

// rareRunBytes is how much text the Go kernel may read on, past a character that a vector kernel left to it.
const rareRunBytes = 48

// fill reads the characters that start before end, until the window is full.
func (w *Window) fill(text string, end int) {
	if active == pureGo {
		w.decode(text, end)
		return
	}
	table := fold.KeyTable
	if w.reading == Symbols {
		table = symbolKeyTable()
	}
	for w.pos < end && w.count < w.maxKeys {
		var resume int
		if active == avx512 {
			resume = decodeAVX512(w, text[:end], table)
		} else {
			w.sawRare = true
			resume = decodeAVX2(w, text[:end], table)
		}
		if w.pos < end {
			// Rare characters come in runs, and calling a kernel for each would cost more.
			for stop := min(resume+rareRunBytes, end); resume < stop && text[resume] >= utf8.RuneSelf; {
				resume++
			}
			w.decode(text, min(resume, end))
		}
	}
}

// FillShort reads the whole of a text of up to MaxShortText bytes, just after Reset. It is quicker than Fill.
func (w *Window) FillShort(text string) {
	if active == avx512 && w.reading != Symbols && text != "" { // this kernel mostly takes the whole text in one call
		decodeAVX512(w, text, fold.KeyTable)
	}
	if w.pos < len(text) {
		w.fill(text, len(text))
	}
	w.markable = w.count
}

// Mark marks the keys of w where an entry may start. If it reports false, there are none.
func (b *Bloom) Mark(w *Window) bool {
	switch active {
	case avx512:
		if b.sieve.tables != nil {
			return siftAVX512(&b.sieve, w)
		}
		return markAVX512(b, w)
	case avx2:
		return markAVX2(b, w)
	}
	return b.mark(w)
}

// prefixBlockBytes is what nextPrefixAVX2 loads at once: 32 places, and the rest of a prefix at the last.
const prefixBlockBytes = 32 + PrefixBytes - 1

// Next returns the first place in text[from:to] where a needle may start, or -1. The needle may go on past to.
func (f *PrefixFinder) Next(text string, from, to int) int {
	text = text[:min(len(text), to+PrefixBytes-1)]
	if active == avx512 {
		if at := nextPrefixAVX512(f, text, from); at < to {
			return at
		}
		return -1
	}
	wholePrefixes := len(text) - (PrefixBytes - 1) // the vector kernel sees the places before this
	if active == pureGo || len(text) < prefixBlockBytes || from >= wholePrefixes {
		return f.next(text, from, to)
	}
	if at := nextPrefixAVX2(f, text, from); at >= 0 {
		return at
	}
	return f.next(text, wholePrefixes, to)
}

//go:noescape
func nextPrefixAVX512(f *PrefixFinder, text string, from int) int

//go:noescape
func nextPrefixAVX2(f *PrefixFinder, text string, from int) int

// symbolKeyTable is fold.KeyTable for the reading Symbols. Most lists never need it.
var symbolKeyTable = sync.OnceValue(func() string {
	table := make([]byte, len(fold.KeyTable))
	for r := range rune(fold.MaxTableRune + 1) {
		binary.LittleEndian.PutUint16(table[2*r:], symbolKey(fold.Of(r)))
	}
	return string(table)
})

// The decoders read from w.pos until the text ends, the window is full, or they
// meet something that they cannot take. In the last case, the Go kernel must
// read up to resume.

//go:noescape
func decodeAVX512(w *Window, text, table string) (resume int)

//go:noescape
func decodeAVX2(w *Window, text, table string) (resume int)

//go:noescape
func markAVX512(b *Bloom, w *Window) bool

//go:noescape
func siftAVX512(s *sieve, w *Window) bool

//go:noescape
func markAVX2(b *Bloom, w *Window) bool

// vectors holds the constants of the assembly.
//
//nolint:unused // the linter does not read assembly
type vectors struct {
	iota     [64]byte // 0, 1, 2, …
	spread   [64]byte // copies byte i into all of dword i
	leadKind [64]byte // by the low six bits of a lead byte: leadBad or leadThree
	// packLanes lists, for each 8-bit mask, the positions of its set bits.
	packLanes [256][8]byte
	// threeBytes gathers four 3-byte characters into dwords, lead byte highest.
	threeBytes [32]byte
	// thirds is 0, 3, 6, …
	thirds [8]uint32
}

//nolint:unused // as vectors
const (
	leadBad   = 0x80 // four bytes, or may be overlong or a surrogate: left to Go
	leadThree = 0x40
)

//nolint:unused // as vectors
var vec = func() (v vectors) {
	for i := range byte(64) {
		v.iota[i], v.spread[i] = i, i/4
		switch lead := 0xC0 + i; {
		// C0, C1 and E0 can start overlong forms, ED starts surrogates, and from F0 on there are four bytes.
		case lead < 0xC2 || lead == 0xE0 || lead == 0xED || lead >= 0xF0:
			v.leadKind[i] = leadBad
		case lead > 0xE0:
			v.leadKind[i] = leadThree
		}
	}
	for mask := range v.packLanes {
		for i, rest := 0, uint8(mask); rest != 0; i, rest = i+1, rest&(rest-1) {
			v.packLanes[mask][i] = byte(bits.TrailingZeros8(rest))
		}
	}
	const zeroByte = 0x80 // as an index, it makes a shuffle write zero
	for i := range byte(8) {
		first := i % 4 * 3
		copy(v.threeBytes[4*i:], []byte{first + 2, first + 1, first, zeroByte})
		v.thirds[i] = 3 * uint32(i)
	}
	return v
}()
