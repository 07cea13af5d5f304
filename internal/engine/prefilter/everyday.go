package prefilter

import (
	"slices"
	"unicode/utf8"
)

// Most Chinese and English text has only everyday characters: ASCII, ideographs and some marks of punctuation.

const (
	// The characters whose first byte is from E4 to E9. Nearly all of them are ideographs.
	firstIdeograph, ideographs = 0x4000, 0x6000
	// A page is the 64 characters that differ only in their last byte.
	pageChars = 64
)

// noisePages have the punctuation of everyday text: “…”, 。《》, ，？（）, ～ and →.
var noisePages = [...]rune{0x2000, 0x3000, 0xFF00, 0xFF40, 0x2180}

// IsEveryday reports whether s may start with an everyday character.
func IsEveryday(s string) bool {
	r, _ := utf8.DecodeRuneInString(s)
	isIdeograph := r >= firstIdeograph && r < firstIdeograph+ideographs
	return r < utf8.RuneSelf || isIdeograph || slices.Contains(noisePages[:], r-r%pageChars)
}

// IsEveryday reports whether all that w has read is known to be everyday characters. Only the AVX-512 kernel
// finds that out.
func (w *Window) IsEveryday() bool { return !w.sawRare }
