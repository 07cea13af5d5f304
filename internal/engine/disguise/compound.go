package disguise

import (
	"slices"
	"strings"

	"github.com/wordsieve/wordsieve/internal/engine/language"
)

// This file prices an affix: the letters of a token that come before the entry, or after it.

// The endings of English, and those of its slang. The second kind also ends many names and foreign words.
var (
	regularEndings = shortWordsOf("s z es ez ed er ers erz in ins ing ings y ish less ness ful like ly est able")
	slangEndings   = shortWordsOf("d r rs a as az ah ahs ahz ys ie ies ee ees ster sters e o")
)

// shortParts are the words of fewer than minPartLetters that people do run together with others.
var shortParts = shortWordsOf("up my of it me")

const (
	// minPartLetters is the length from which a word counts as a part of a token. Nearly any two letters are a word.
	minPartLetters = 3
	// maxUnknownLetters is how many letters of an unknown affix are paid for. A longer one is no less likely.
	maxUnknownLetters = 6
)

// shortWords is a few words, by their first letter.
type shortWords [language.Letters][]string

func shortWordsOf(list string) *shortWords {
	words := new(shortWords)
	for word := range strings.FieldsSeq(list) {
		first := language.LetterNumber(word[0])
		words[first] = append(words[first], word)
	}
	return words
}

func (w *shortWords) has(letters []byte) bool {
	return len(letters) > 0 && slices.Contains(w[language.LetterNumber(letters[0])], string(letters))
}

func isEnding(stem, rest []byte) bool {
	return isEndingOf(regularEndings, stem, rest) || isEndingOf(slangEndings, stem, rest)
}

// isEndingOf reports whether rest is one of the endings, with or without the stem's last letter doubled before it.
func isEndingOf(endings *shortWords, stem, rest []byte) bool {
	if endings.has(rest) {
		return true
	}
	doubled := len(rest) > 1 && len(stem) > 0 && rest[0] == stem[len(stem)-1]
	return doubled && endings.has(rest[1:])
}

// unknownAffixCost returns the cost of that many letters that make no word.
func unknownAffixCost(letters int) float32 {
	return costs.UnknownPart + costs.UnknownLetter*float32(min(letters, maxUnknownLetters))
}

// affixCost returns the cost of the letters that are stuck to an entry: little for one word, a word with an ending or
// two words, and much for anything else. A suffix may also start with an ending of the entry, as in shittyface.
func (s *Search) affixCost(affix []byte, isSuffix bool) float32 {
	best := min(unknownAffixCost(len(affix)), s.partCost(affix))
	for cut := 1; cut < len(affix); cut++ {
		head, tail := affix[:cut], affix[cut:]
		headCost := s.partCost(head)
		if isEnding(head, tail) {
			best = min(best, headCost+costs.Ending)
		}
		if isSuffix && isEnding(nil, head) { // an ending costs double inside a token
			headCost = min(headCost, 2*costs.Ending)
		}
		if headCost < best {
			best = min(best, headCost+s.partCost(tail))
		}
	}
	return best
}

// partCost returns the cost of one entry or word as a part of a token, or impossibleCost if the letters are neither.
func (s *Search) partCost(part []byte) float32 {
	if n := s.index.english.find(part); n != nil && n.isEnd() {
		return costs.EntryPart
	}
	if len(part) >= minPartLetters || shortParts.has(part) {
		switch english := language.EnglishOf(part); {
		case english.IsWord(commonEnglish):
			return costs.CommonPart
		case english.IsWord(deskEnglish):
			return costs.RarePart
		}
	}
	return impossibleCost
}
