package prefilter

import (
	"strings"
	"unicode/utf8"
)

// Most Chinese and English text has only everyday characters: most of ASCII, ideographs and some marks of punctuation.

// The characters whose first byte is from E4 to E9. Nearly all of them are ideographs.
const firstIdeograph, ideographs = 0x4000, 0x6000

// everydayPunctuation has no keys, and lies in no more than five pages of 64 characters.
const everydayPunctuation = "，？！（）：；～。、《》【】「」\u3000“”‘’…—→"

// rareASCII is the symbols that prose seldom has. They differ in their low six bits.
const rareASCII = "*%^=<>\\{`"

// IsEveryday reports whether s starts with an everyday character.
func IsEveryday(s string) bool {
	r, _ := utf8.DecodeRuneInString(s)
	if r < utf8.RuneSelf {
		return !strings.ContainsRune(rareASCII, r)
	}
	return r >= firstIdeograph && r < firstIdeograph+ideographs || strings.ContainsRune(everydayPunctuation, r)
}

// IsEveryday reports whether all that w has read is known to be everyday characters. Only the AVX-512 kernel
// finds that out.
func (w *Window) IsEveryday() bool { return !w.sawRare }
