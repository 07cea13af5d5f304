package learn

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/engine/fold"
	"github.com/wordsieve/wordsieve/internal/engine/language"
)

// This file cuts a text into words, and makes phrases of them that a person would take for entries.

const (
	maxPhraseWords = 3
	maxPhraseChars = 30
	// An entry has at least two Han characters or three letters, so a letter weighs less.
	minPhraseWeight, hanWeight, letterWeight = 6, 3, 2
	// A Chinese word is everyday if it costs less than everydayCost, and an English one if it has at most this level.
	everydayCost, everydayLevel = 11, 10
)

// word is a word of a text, folded.
type word struct {
	folded     string
	start, end int
	isHan      bool
	// joined says that no more than a space lies between it and the word before.
	joined bool
}

// wordsOf returns the words of a text. Numbers are not among them.
func wordsOf(text string) (words []word) {
	joined := false
	for pos := 0; pos < len(text); {
		c, size := fold.First(text[pos:])
		var run []word
		switch {
		case language.IsHan(c.Base()) && !c.Is(fold.Expands):
			run = hanWordsAt(text, pos)
		case isLetter(c):
			run = []word{spacedWordAt(text, pos)}
		default:
			joined = joined && c.Kind() == fold.Space
			pos += size
			continue
		}
		run[0].joined = joined
		words = append(words, run...)
		pos, joined = run[len(run)-1].end, true
	}
	return words
}

func isLetter(c fold.Char) bool {
	return !c.Is(fold.Expands) && (c.Kind() == fold.Letter || c.Kind() == fold.Glyph && !language.IsHan(c.Base()))
}

// spacedWordAt returns the word of letters that starts at a byte.
func spacedWordAt(text string, start int) word {
	var letters []rune
	end := start
	for end < len(text) {
		c, size := fold.First(text[end:])
		if isLetter(c) {
			letters = append(letters, c.Base())
		} else if !c.IsUnseen() {
			break
		}
		end += size
	}
	return word{folded: string(letters), start: start, end: end}
}

// hanWordsAt returns the words of the run of Han characters that starts at a byte, or of as much as can be segmented.
func hanWordsAt(text string, start int) (words []word) {
	var chars []rune
	offsets := []int{start}
	for end := start; end < len(text) && len(chars) < language.MaxSegmentChars; {
		c, size := fold.First(text[end:])
		if !language.IsHan(c.Base()) || c.Is(fold.Expands) {
			break
		}
		end += size
		chars, offsets = append(chars, c.Base()), append(offsets, end)
	}
	cuts := language.Segment(chars, 0, 0).Cuts
	for from, to := 0, 1; to <= len(chars); to++ {
		if to == len(chars) || cuts>>to&1 != 0 {
			words = append(words,
				word{folded: string(chars[from:to]), start: offsets[from], end: offsets[to], isHan: true, joined: true})
			from = to
		}
	}
	return words
}

// functionWords only tie other words together, so a phrase with one at its edge is a fragment.
const functionWords = "的了是就在和也都不吗呢啊吧"

func isFunctionWord(w word) bool {
	return len(w.folded) == fold.HanBytes && strings.Contains(functionWords, w.folded)
}

// phraseOf joins words, with a space between two that are not Han. It returns "" if they are not side by side,
// or are a fragment, or too short or too long for an entry.
func phraseOf(words []word) string {
	if isFunctionWord(words[0]) || isFunctionWord(words[len(words)-1]) {
		return ""
	}
	var phrase strings.Builder
	weight := 0
	for i, w := range words {
		if i > 0 && !w.joined {
			return ""
		}
		if i > 0 && !w.isHan && !words[i-1].isHan {
			phrase.WriteByte(' ')
		}
		phrase.WriteString(w.folded)
		if w.isHan {
			weight += hanWeight * utf8.RuneCountInString(w.folded)
		} else {
			weight += letterWeight * len(slices.Compact([]rune(w.folded))) // xxxx says no more than x
		}
	}
	if weight < minPhraseWeight || utf8.RuneCountInString(phrase.String()) > maxPhraseChars {
		return ""
	}
	return phrase.String()
}

// phrasesIn returns every phrase of a few words in a text.
func phrasesIn(text string) (phrases []string) {
	words := wordsOf(text)
	for from := range words {
		for to := from + 1; to <= min(len(words), from+maxPhraseWords); to++ {
			if phrase := phraseOf(words[from:to]); phrase != "" {
				phrases = append(phrases, phrase)
			}
		}
	}
	return phrases
}

// phrasesAround returns the words of a hit together with the word before them, and with the word after them.
// It never returns the hit alone, which as an allow phrase would switch its entry off.
func phrasesAround(text string, hit wordsieve.Hit) (phrases []string) {
	const reach = 60 // bytes on each side, which is more than a word
	start := max(0, hit.Start-reach)
	words := wordsOf(text[start:min(len(text), hit.End+reach)])
	first := slices.IndexFunc(words, func(w word) bool { return start+w.end > hit.Start })
	last := slices.IndexFunc(words, func(w word) bool { return start+w.end >= hit.End })
	if first < 0 || last < 0 {
		return nil
	}
	for _, span := range [][2]int{{first, last}, {first - 1, last}, {first, last + 1}} {
		if span[0] < 0 || span[1] == len(words) {
			continue
		}
		isLonger := start+words[span[0]].start < hit.Start || start+words[span[1]].end > hit.End
		if phrase := phraseOf(words[span[0] : span[1]+1]); phrase != "" && isLonger {
			phrases = append(phrases, phrase)
		}
	}
	return phrases
}

// isEveryday reports whether a phrase is one very common word, or English made only of those.
func isEveryday(phrase string) bool {
	if cost, known := language.WordCost([]rune(phrase)); known {
		return cost < everydayCost
	}
	for w := range strings.FieldsSeq(phrase) {
		if !language.EnglishOf([]byte(w)).IsWord(everydayLevel) {
			return false
		}
	}
	return true
}
