//go:build !purego

package prefilter

import (
	"slices"

	"github.com/wordsieve/wordsieve/internal/engine/fold"
)

// The AVX-512 kernel recognises everyday characters in its registers, and so spares them the gather from the key
// table. It stores ideographs as they are written, and afterwards looks up the few that have another key.

//nolint:unused // the linter does not read assembly
const (
	// A page is the 64 characters that differ only in their last byte.
	pageChars = 64
	// rowChars is how many ideographs one row of everydayTables.folds has.
	rowChars = 8 * 256

	// ideographClass is the only class that is not below fold.MinKey, which tells the kernel that it has a key.
	// That leaves room for five others, one for each page of everydayPunctuation.
	ideographClass = 1 << 7
)

//nolint:unused // as above
type everydayTables struct {
	// folds has a bit for each ideograph whose key is not itself, as that of a traditional form is not.
	// The ideograph's low eight bits pick a byte, the next three a bit, and the rest a row.
	folds [ideographs / rowChars][256]byte
	// classes has a set of classes for the low six bits of each of a character's three bytes. The character is of
	// the class that all three allow, if any.
	classes [fold.HanBytes][pageChars]byte
	// rareASCII has each of those symbols at its low six bits.
	rareASCII [64]byte
	// nextLane counts from 1, and thirdLane from 2.
	nextLane, thirdLane [64]byte
}

// everyday is on the heap, where an object of its size is aligned for vector loads.
//
//nolint:unused // as above
var everyday = func() *everydayTables {
	t := new(everydayTables)
	for i := range rune(ideographs) {
		r := firstIdeograph + i
		if rune(fold.TableKey(r)) != r {
			t.folds[i/rowChars][i%256] |= 1 << (i % rowChars / 256)
		}
		t.addToClass(r, ideographClass)
	}
	var pages []rune
	for _, r := range everydayPunctuation {
		if !slices.Contains(pages, r/pageChars) {
			pages = append(pages, r/pageChars)
		}
		t.addToClass(r, 1<<slices.Index(pages, r/pageChars))
	}
	for i := range t.rareASCII {
		t.rareASCII[i] = byte(i + 1) // which no byte with these low bits equals
	}
	for _, b := range []byte(rareASCII) {
		t.rareASCII[b%64] = b
	}
	for i := range byte(len(t.nextLane)) {
		t.nextLane[i], t.thirdLane[i] = i+1, i+2
	}
	return t
}()

// addToClass takes a character of three bytes.
//
//nolint:unused // as above
func (t *everydayTables) addToClass(r rune, class byte) {
	const threeByteLead = 0xE0
	t.classes[0][(threeByteLead|r>>12)%pageChars] |= class
	t.classes[1][r>>6%pageChars] |= class
	t.classes[2][r%pageChars] |= class
}
