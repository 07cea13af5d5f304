package disguise

import (
	"strings"
	"unicode/utf8"

	"github.com/wordsieve/wordsieve/internal/engine/fold"
	"github.com/wordsieve/wordsieve/internal/engine/language"
)

// This file asks what else an English token could be. The answers take many lookups, so they are sought only for a
// token with a candidate that would otherwise win, and only once.

// innocence is what speaks for a token's meaning something else than any entry.
type innocence struct {
	known        bool             // the rest has been filled in
	shorthand    language.English // the everyday word that it is without its vowels, if any
	wordCuts     uint32           // bit i is set if the first i letters are a common word, and so are the others
	foreignShare float32          // how surely its sentence is not English, from 0 to 1
}

// sentenceReach is how many bytes on each side of a token tell its language: about ten words.
const sentenceReach = 60

// innocence returns that of the token in hand.
func (s *Search) innocence() *innocence {
	t := &s.token
	if !t.innocence.known {
		word := t.word()
		t.innocence = innocence{
			known:        true,
			shorthand:    language.ShorthandOf(word),
			wordCuts:     wordCuts(word),
			foreignShare: foreignShare(s.text, t.start, t.end),
		}
	}
	return &t.innocence
}

// slip is a token with the word that it may be a slip for.
type slip struct {
	token [maxToken]byte // padded with zeros
	meant nearWord
}

// rememberedSlips is how many a Search keeps. The same few pieces of slang come again and again.
const rememberedSlips = 256

// mistyped returns the commonest word that the token in hand is one slip away from. Finding that takes a hundred
// lookups or more.
func (s *Search) mistyped() *nearWord {
	var token [maxToken]byte
	var hash language.Hash
	for i, letter := range s.token.word() {
		token[i], hash = letter, hash.Add(rune(letter))
	}
	known := &s.slips[hash.Slot(rememberedSlips)]
	if known.token != token {
		known.token, known.meant = token, mistypedWord(s.token.word())
	}
	return &known.meant
}

// wordCuts returns the places at which a token falls into two common words.
func wordCuts(word []byte) (cuts uint32) {
	for cut := minPartLetters; cut <= len(word)-minPartLetters; cut++ {
		if isWord(word[:cut], commonEnglish) && isWord(word[cut:], commonEnglish) {
			cuts |= 1 << cut
		}
	}
	return cuts
}

func isWord(letters []byte, level int) bool { return language.EnglishOf(letters).IsWord(level) }

// maxDroppedSurprise is the most language.Surprise that a dropped letter and its two neighbours have in all but a few
// everyday words. Testing that first spares most lookups.
const maxDroppedSurprise = 10

// nearWord is a word that a token may be a slip for. It has no letters if there is none.
type nearWord struct {
	letters [maxToken + 1]byte
	size    int
	level   int
}

// consider takes letters in place of w, if they are a word of at most that level and a commoner one.
func (w *nearWord) consider(letters []byte, level int) {
	if english := language.EnglishOf(letters); english.IsWord(level) && (w.size == 0 || english.Level() < w.level) {
		w.size, w.level = copy(w.letters[:], letters), english.Level()
	}
}

// isOtherThan reports whether there is a word, and it is neither the entry nor a form of it.
func (w *nearWord) isOtherThan(entry string) bool {
	return w.size > 0 && (w.size < len(entry) || !strings.EqualFold(string(w.letters[:len(entry)]), entry))
}

// mistypedWord returns the everyday word that a token is with a letter left out, a letter stretched or two letters
// swapped, or as a possessive without its apostrophe. A wrong letter does not count: nearly every short token is one
// wrong letter away from some word.
func mistypedWord(word []byte) (best nearWord) {
	if stem := word[:len(word)-1]; word[len(stem)] == 's' && len(stem) >= shortWord {
		best.consider(stem, commonEnglish)
		if language.EnglishOf(stem)&language.Name != 0 {
			best.size, best.level = copy(best.letters[:], stem), commonEnglish
		}
	}
	var buffer [maxToken + 1]byte
	for i := 1; i <= len(word); i++ { // a slip in the first letter is seen and mended
		longer := append(append(append(buffer[:0], word[:i]...), 0), word[i:]...)
		for longer[i] = 'a'; longer[i] <= 'z' && len(word) >= shortWord; longer[i]++ {
			if language.Surprise(longer[i-1:min(i+2, len(longer))]) < maxDroppedSurprise {
				best.consider(longer, everydayEnglish)
			}
		}
		if i+1 < len(word) {
			swapped := append(buffer[:0], word...)
			swapped[i], swapped[i+1] = swapped[i+1], swapped[i]
			best.consider(swapped, everydayEnglish)
		}
		// Each length of a run of one letter is tried, by dropping the letters from i to the run's end.
		end := i
		for end < len(word) && word[end] == word[i-1] {
			end++
		}
		if end > i {
			best.consider(append(append(buffer[:0], word[:i]...), word[end:]...), commonEnglish)
		}
	}
	return best
}

// foreignShare returns how surely the words on both sides of text[start:end] are not English, from 0 to 1.
func foreignShare(text string, start, end int) float32 {
	var votes languageVotes
	votes.count(text[max(start-sentenceReach, 0):start])
	votes.count(text[end:min(end+sentenceReach, len(text))])
	if votes.isChinese { // the Latin letters there are pinyin or English
		return 0
	}
	return votes.foreign / (votes.foreign + votes.english + assumedEnglishWords)
}

// languageVotes weighs words for and against a sentence's being English.
type languageVotes struct {
	english, foreign float32
	isChinese        bool
}

const (
	// assumedEnglishWords are counted beside the real ones, so that one odd word proves little.
	assumedEnglishWords = 1
	// unknownWordVote is the weight of a word that no table has. English chat is full of those too.
	unknownWordVote = 0.25
)

// count adds the words in Latin letters. Those of other scripts say nothing: their writers swear in English too.
func (v *languageVotes) count(text string) {
	var buffer [maxToken]byte
	word, isASCII := buffer[:0], true
	for pos := 0; pos < len(text); {
		c, size := fold.First(text[pos:])
		if c.Kind() == fold.Letter && c.Script() == fold.Latin && len(word) < maxToken {
			word = append(word, byte(c.Base()))
			isASCII = isASCII && text[pos] < utf8.RuneSelf
		} else {
			v.add(word, isASCII)
			word, isASCII = buffer[:0], true
		}
		v.isChinese = v.isChinese || language.IsHan(c.Base())
		pos += size
	}
	v.add(word, isASCII)
}

func (v *languageVotes) add(word []byte, isASCII bool) {
	switch {
	case len(word) < minSpelling:
	case !isASCII || language.IsForeign(word):
		v.foreign++
	case isWord(word, everydayEnglish):
		v.english++
	case language.EnglishOf(word) == 0:
		v.foreign += unknownWordVote
	}
}
