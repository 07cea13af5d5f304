package disguise

// Both searches recognise Chinese text by its bytes, which spares them a full decoding of most characters.
const (
	// hanBytes is the size in UTF-8 of every Han character of the basic plane.
	hanBytes = 3
	// The first bytes of U+3000 to U+9FFF (punctuation, kana and ideographs), and of the ideographs from U+4000 on.
	firstCJKByte, firstHanByte, lastHanByte = 0xE3, 0xE4, 0xE9
	// firstIdeograph is where whole characters start. Radicals and strokes come before it.
	firstIdeograph = 0x3400
)

// isLetter reports whether a folded character is one of a to z.
func isLetter(char rune) bool { return char >= 'a' && char <= 'z' }

func isVowel(b byte) bool { return vowels&letterBit(b) != 0 }
