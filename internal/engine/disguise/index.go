package disguise

import (
	"sync"
	"unsafe"

	"github.com/wordsieve/wordsieve/internal/engine/fold"
	"github.com/wordsieve/wordsieve/internal/engine/language"
	"github.com/wordsieve/wordsieve/internal/engine/match"
)

const (
	// The most characters that a term can have and still be looked for. A disguise of a longer one leaves long
	// pieces for shorter entries to find.
	maxChineseChars, maxEnglishLetters = 12, 24
	// minEnglishLetters is the length of the shortest English term. A shorter one lies inside too many words.
	minEnglishLetters = 3
)

// index holds terms, sorted by language into the structures that search for them. While costsMayChange it holds nothing
// that is computed from the [CostTable], so the fitter can try other costs without building it again.
type index struct {
	terms    []match.Term
	chinese  *chineseIndex                  // nil if no term is Chinese
	english  *trie                          // nil if no term is English
	deadEnds *deadEnds                      // of english
	harmless *harmlessWords                 // likewise
	byWord   func() map[string][]match.Term // made when an edit first needs it
}

func newIndex(terms []match.Term) *index {
	x := &index{terms: terms}
	x.byWord = sync.OnceValue(func() map[string][]match.Term {
		byWord := make(map[string][]match.Term, len(terms))
		for _, t := range terms {
			byWord[t.Word] = append(byWord[t.Word], t)
		}
		return byWord
	})
	var chinese, english []pattern
	for i, t := range terms {
		switch chars, isChinese, isEnglish := foldWord(t.Word); {
		case isChinese:
			chinese = append(chinese, pattern{chars, int32(i)})
		case isEnglish:
			english = append(english, pattern{chars, int32(i)})
		}
	}
	if chinese != nil {
		x.chinese = newChineseIndex(chinese)
	}
	if english != nil {
		x.english, x.deadEnds, x.harmless = newEnglishTrie(english), new(deadEnds), new(harmlessWords)
	}
	return x
}

// foldWord returns the folded characters of a term, and which search can look for it. A Chinese term may have letters
// and digits too, as 傻b does. An English one has only letters.
func foldWord(word string) (chars []rune, isChinese, isEnglish bool) {
	hans, letters, others := 0, 0, 0
	for _, r := range word {
		c := fold.Of(r)
		switch {
		case c.IsUnseen():
			continue
		case c.Is(fold.Expands):
			others++
		case language.IsHan(c.Base()) && c.Base() <= language.LastHan:
			hans++
		case isLetter(c.Base()):
			letters++
		case c.Kind() != fold.Digit:
			others++
		}
		chars = append(chars, c.Base())
	}
	isChinese = hans > 0 && others == 0 && len(chars) <= maxChineseChars
	isEnglish = letters == len(chars) && letters >= minEnglishLetters && letters <= maxEnglishLetters
	return chars, isChinese, isEnglish
}

// size returns about how many bytes x holds.
func (x *index) size() int {
	size := bytesOf(x.terms)
	if x.english != nil {
		size += x.english.size() + bytesOf(x.deadEnds[:]) + bytesOf(x.harmless[:])
	}
	if c := x.chinese; c != nil {
		size += c.size() + int(unsafe.Sizeof(*c.classes)) + bytesOf(c.buckets) + bytesOf(c.pairs) + bytesOf(c.gate)
	}
	return size
}

func bytesOf[T any](items []T) int { return len(items) * int(unsafe.Sizeof(items[0])) }
