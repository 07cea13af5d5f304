package comments

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/engine/fold"
	"github.com/wordsieve/wordsieve/internal/engine/htmltext"
	"github.com/wordsieve/wordsieve/internal/engine/language"
	"github.com/wordsieve/wordsieve/internal/service/checks"
	"github.com/wordsieve/wordsieve/internal/service/model"
)

// maxExcuses is as many phrases as a moderator will look at.
const maxExcuses = 10

// Excuses returns allow phrases that would have excused the hits of a comment, whose offsets count bytes.
func (s *Service) Excuses(c *model.FullComment) []string {
	sc := s.replica.View().Scenes[c.Scene]
	if sc == nil || !sc.HTML {
		return phrasesAround(c.Text, c.Hits)
	}
	// Allow phrases are matched in the text that a reader sees.
	var hits []wordsieve.Hit
	for _, candidate := range sc.Filter.Explain(c.Text[:min(len(c.Text), checks.MaxExplained)]).Candidates {
		if candidate.Kept {
			hits = append(hits, candidate.Hit)
		}
	}
	return phrasesAround(htmltext.Parse(c.Text, nil).Text, hits)
}

// IsBareEntry reports whether an allow phrase is no more than an entry of a scene, or than one of some hits.
// Such a phrase excuses the entry in every text.
func (s *Service) IsBareEntry(scene, phrase string, hits []wordsieve.Hit) bool {
	var inPhrase []wordsieve.Hit
	if sc := s.replica.View().Scenes[scene]; sc != nil && utf8.RuneCountInString(phrase) <= wordsieve.MaxWordLength {
		inPhrase = sc.Filter.Find(phrase)
	}
	// An entry with conditions has no hit in the phrase alone.
	isSame := func(h wordsieve.Hit) bool {
		return strings.EqualFold(phrase, h.Word) || strings.EqualFold(phrase, h.Text)
	}
	isWhole := func(h wordsieve.Hit) bool {
		inWord := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) }
		return !strings.ContainsFunc(phrase[:h.Start]+phrase[h.End:], inWord)
	}
	return slices.ContainsFunc(hits, isSame) || slices.ContainsFunc(inPhrase, isWhole)
}

// phrasesAround returns each hit with the word before it and the word after it. A hit with neither gives no phrase.
func phrasesAround(text string, hits []wordsieve.Hit) (phrases []string) {
	for _, h := range hits[:min(len(hits), maxExcuses)] {
		start := h.Start - wordBeside(text[:h.Start], true)
		end := h.End + wordBeside(text[h.End:], false)
		phrase := text[start:end]
		if phrase == text[h.Start:h.End] {
			continue
		}
		if !slices.Contains(phrases, phrase) && utf8.RuneCountInString(phrase) <= wordsieve.MaxWordLength {
			phrases = append(phrases, phrase)
		}
	}
	return phrases
}

// The longest word that a phrase takes in beside its hit.
const (
	maxHanWordChars = 4  // that of an idiom
	maxWordBytes    = 40 // of other scripts; a longer run of letters is hardly a word
)

// wordBeside returns the bytes of the first word of s, or backwards of its last, with any space that parts it
// from the hit. It returns 0 if something else comes first, since punctuation ends a phrase.
func wordBeside(s string, backwards bool) int {
	if size := hanWordBeside(s, backwards); size > 0 {
		return size
	}
	size := 0
	if c, n := charAfter(s, 0, backwards); c.Base() == ' ' {
		size = n
	}
	space := size
	for {
		c, n := charAfter(s, size, backwards)
		inWord := c.Kind() == fold.Letter || c.Kind() == fold.Digit || c.Kind() == fold.Mark
		if n == 0 || !inWord {
			break
		}
		size += n
		if size > maxWordBytes {
			return 0
		}
	}
	if size == space {
		return 0
	}
	return size
}

// hanWordBeside is [wordBeside] for Chinese, which has no spaces, so the segmenter says where the word ends.
func hanWordBeside(s string, backwards bool) int {
	var han []rune
	var sizes []int // sizes[i] is the bytes of the i+1 characters nearest the hit
	for size := 0; len(han) < maxHanWordChars; {
		c, n := charAfter(s, size, backwards)
		if n == 0 || !language.IsHan(c.Base()) {
			break
		}
		size += n
		han, sizes = append(han, c.Base()), append(sizes, size)
	}
	if len(han) == 0 {
		return 0
	}
	if backwards {
		slices.Reverse(han)
	}
	cuts := language.Segment(han, 0, 0).Cuts
	for length := 1; length < len(han); length++ {
		at := length
		if backwards {
			at = len(han) - length
		}
		if cuts>>at&1 != 0 {
			return sizes[length-1]
		}
	}
	return sizes[len(han)-1]
}

// charAfter skips so many bytes from the start of s, or backwards from its end, and returns the next character
// and its size. The size is 0 if there is none.
func charAfter(s string, skipped int, backwards bool) (fold.Char, int) {
	switch {
	case skipped == len(s):
		return 0, 0
	case backwards:
		return fold.Last(s[:len(s)-skipped])
	}
	return fold.First(s[skipped:])
}
