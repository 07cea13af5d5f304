package disguise

import "github.com/wordsieve/wordsieve/internal/engine/fold"

// This file finds the dictionary words that are an entry with a regular ending. It holds to the rules of English
// spelling, because a word that breaks them is another word: scarred is a form of scar, and scared is not.

// shortWord is the length up to which a word is taken to have one syllable.
const shortWord = 4

// findInflections tries each start of the token as the stem of an entry, and reports whether any is one.
func (s *Search) findInflections() (hasStem bool) {
	x, word := s.index.english, s.token.word()
	n := x.root()
	for i := 0; n != nil && i < len(word); i++ {
		if stem, rest := word[:i], word[i:]; i >= minEnglishLetters-1 {
			try := func(entry *node, lost byte) {
				if entry != nil && entry.isEnd() {
					hasStem = true
					s.scoreInflection(entry, stem, rest, lost)
				}
			}
			try(n, 0)
			// An entry's last e may have been dropped (raping), or its y changed (pussies).
			try(x.after(n, 'e'), 'e')
			try(x.after(n, 'y'), 'y')
		}
		n = x.after(n, word[i])
	}
	return hasStem
}

// scoreInflection reports the entries that end at n, if rest is a regular ending for them. The token is
// stem and then rest. The entry is stem and then the letter lost, unless that is zero.
func (s *Search) scoreInflection(n *node, stem, rest []byte, lost byte) {
	t, final, ending := &s.token, stem[len(stem)-1], rest
	doubles := lost == 0 && doublesLastLetter(stem)
	switch {
	case lost == 'y':
		if rest[0] != 'i' {
			return
		}
		ending = rest[1:]
	case lost == 0 && final == 'e' && (rest[0] == 'd' || rest[0] == 'r'): // the stem and the ending share the e
		ending = t.word()[len(stem)-1:]
	case doubles && len(rest) > 1 && rest[0] == final:
		ending = rest[1:]
	case doubles && string(rest) != "s":
		return
	}
	var cost float32
	switch string(ending) {
	case "s":
		if lost != 0 || final == 's' {
			return
		}
	case "es":
		takesEs := final == 's' || final == 'x' || final == 'z' || final == 'h' || final == 'o'
		if lost == 'e' || lost == 0 && !takesEs {
			return
		}
	case "ed", "ing", "est", "ness":
		cost = costs.VerbEnding
	case "er", "ers", "y", "ish":
		// These make words with meanings of their own (butter, cocky), which are then common.
		cost = costs.DerivedEnding + costs.DerivedLevel*float32(deskEnglish-t.english.Level())
	default:
		return
	}
	if len(stem) < shortWord && lost != 0 {
		cost += costs.ShortStem
	}
	var d doubts
	if t.nameLike { // less than NameLike, since a dictionary word may as well be starting a sentence
		d.add(costs.CapitalForm, isName)
	}
	if !t.english.IsWord(anyEnglish) {
		d.add(costs.CapitalForm, isName)
	}
	s.report(s.index.english, n, t.firstMatch, t.start, t.end, t.via|fold.Inflection, costs.InflectionBonus-cost, d)
}

// doublesLastLetter reports whether an entry doubles its last letter before an ending: it is short, and ends in one
// vowel and one consonant other than w, x and y.
func doublesLastLetter(entry []byte) bool {
	n := len(entry)
	last := entry[n-1]
	return n <= shortWord && !isVowel(entry[n-3]) && isVowel(entry[n-2]) && !isVowel(last) &&
		last != 'w' && last != 'x' && last != 'y'
}
