package disguise

import (
	"bytes"

	"github.com/wordsieve/wordsieve/internal/engine/fold"
	"github.com/wordsieve/wordsieve/internal/engine/language"
)

// This file scores an entry that has been spelt out in an English token.

// minRespeltLetters is the length from which an entry that the dictionary lacks may be respelled. A shorter one is
// itself a respelling or an abbreviation (fck, azz, stfu), and what lies a step further is no longer that word.
const minRespeltLetters = 6

// spelt is an entry in the token in hand.
type spelt struct {
	spelling
	entry       *node
	via         fold.Via
	affixCost   float32 // of all that is stuck to it
	unknownPart bool    // some of that is neither a word nor an ending
}

// scoreSpelling reports the entries that end at n, which the token spells from its entryStart on.
func (s *Search) scoreSpelling(n *node, sp spelling) {
	t := &s.token
	c := spelt{spelling: sp, entry: n, via: t.via}
	letters := t.word()[t.entryStart:sp.pos]

	// Letters that words and names seldom have are unlikely to be there by chance.
	surprise := min(language.Surprise(letters), costs.MaxLetterSurprise*float32(min(sp.length, len(letters))))
	evidence := costs.SurpriseBonus*surprise + costs.LetterBonus*float32(sp.length)
	score := evidence - englishEntryCost(n) - sp.cost
	isObscured := t.obscured&c.letterMask(t) != 0 && !t.hasNumber() || t.english == language.Obscene
	// Pricing the affixes is slow, and can only lower the score.
	mostBonus := max(costs.WholePartsBonus, 0) + max(costs.ObscuredBonus, 0)*float32(oneIf(isObscured))
	if score+mostBonus < s.minScore {
		return
	}

	s.priceAffixes(&c)
	if sp.cost > 0 || bytes.IndexByte(letters, '*') >= 0 {
		c.via |= fold.Misspelling
	}
	if c.via&(fold.Inflection|fold.Compound|fold.Misspelling) == 0 { // the level standard has judged it
		return
	}

	score -= c.affixCost
	if c.via&fold.Compound != 0 && sp.changes == 0 && t.english == 0 && !c.unknownPart {
		// A token that is nothing but the entry and known words was put together from them.
		score += costs.WholePartsBonus
	}
	if isObscured {
		score += costs.ObscuredBonus
	}
	if score < s.minScore {
		return
	}
	var d doubts
	s.doubtSpelling(&c, &d)
	s.doubtToken(&c, &d)
	isPlainObscenity := t.english == language.Obscene && c.changes == 0
	if !isPlainObscenity && (score-d.total >= s.minScore || s.Doubted != nil) {
		s.doubtOtherWords(&c, &d)
	}
	s.report(s.index.english, n, t.firstMatch, t.start, t.end, c.via, score, d)
}

// letterMask has a bit for each letter of the token that spells the entry.
func (c *spelt) letterMask(t *token) uint64 { return 1<<c.pos - 1<<t.entryStart }

// priceAffixes notes in c what stands before the entry and after it.
func (s *Search) priceAffixes(c *spelt) {
	t := &s.token
	word := t.word()
	if t.prefixCost < 0 {
		t.prefixCost = s.affixCost(word[:t.entryStart], false)
	}
	c.affixCost = t.prefixCost
	if t.entryStart > 0 {
		c.via |= fold.Compound
		c.unknownPart = t.prefixCost == unknownAffixCost(t.entryStart)
	}
	switch stem, suffix := word[:c.pos], word[c.pos:]; {
	case isEndingOf(regularEndings, stem, suffix):
		c.affixCost += costs.Ending
		c.via |= fold.Inflection
	case isEndingOf(slangEndings, stem, suffix):
		c.affixCost += costs.Ending + costs.SlangEnding
		c.via |= fold.Inflection
	case len(suffix) > 0:
		cost := s.affixCost(suffix, true)
		c.affixCost += cost
		c.via |= fold.Compound
		c.unknownPart = c.unknownPart || cost == unknownAffixCost(len(suffix))
	}
}

// doubtSpelling adds what speaks against a writer's having done all this to the entry.
func (s *Search) doubtSpelling(c *spelt, d *doubts) {
	if c.unknownPart && c.length <= minEnglishLetters {
		d.add(costs.ShortInUnknown, isTooFar)
	}
	if c.changes == 0 {
		return
	}
	if entry := c.entry.english; entry != language.Obscene && !entry.IsWord(anyEnglish) {
		if c.length < minRespeltLetters || c.changes > 1 {
			d.add(impossibleCost, isRespeltTwice)
		}
		d.add(costs.RespeltEntry, isRespeltTwice)
	}
	d.add(costs.FurtherChange*float32(c.changes-1), isTooFar)
	if c.length <= minEnglishLetters {
		d.add(costs.MisspeltShort, isTooFar)
	}
	switch {
	case c.unknownPart:
		d.add(costs.MisspeltInUnknown, isTooFar)
	case c.via&fold.Compound != 0:
		d.add(costs.MisspeltPart, isTooFar)
	case c.via&fold.Inflection != 0:
		d.add(costs.MisspeltEnding, isTooFar)
	}
}

// doubtToken adds what the look of the token says against it.
func (s *Search) doubtToken(c *spelt, d *doubts) {
	t := &s.token
	if t.english == language.Obscene && c.changes == 0 {
		return
	}
	if t.english == language.Obscene { // it is one obscenity, and so no misspelling of another
		d.add(costs.OtherObscenity, isOrdinaryWord)
	} else if t.english != 0 && t.obscured == 0 {
		d.add(costs.Name, isName)
	}
	if t.nameLike {
		d.add(costs.NameLike, isName)
	}
	isUnsure := c.changes > 0 || c.unknownPart
	if t.hasNumber() && (isUnsure || c.length <= shortWord && t.digits&c.letterMask(t) != 0) {
		d.add(costs.ModelNumber, isModelNumber)
	}
	if isUnsure && t.allCapitals && t.size <= maxAcronym {
		d.add(costs.Acronym, isName)
	}
	if isUnsure && t.via&fold.Accent != 0 {
		d.add(costs.Accented, isOtherLanguage)
	}
}

// doubtOtherWords adds the other words that the token could be.
func (s *Search) doubtOtherWords(c *spelt, d *doubts) {
	t, other := &s.token, s.innocence()
	d.add(costs.OtherLanguage*other.foreignShare, isOtherLanguage)
	// An entry that is as common as the other word has as good a claim to the shorthand.
	if other.shorthand != 0 && !c.entry.english.IsWord(other.shorthand.Level()) {
		d.add(costs.Shorthand, isShorthand)
	}
	entry := s.index.terms[s.index.english.termsOf(c.entry)[0]].Word
	mayBeSlip := t.obscured == 0 && (c.cost > 0 || c.unknownPart) // nobody slips into leetspeak
	if mayBeSlip && s.mistyped().isOtherThan(entry) {
		cost := costs.Mistyped
		if s.mistyped().level <= commonestEnglish {
			cost += costs.MistypedCommonest
		}
		d.add(cost, isMistyped)
	}
	cuts, word := other.wordCuts, t.word()
	if c.changes == 0 { // a cut at its edge only says that the entry is a word
		cuts &^= 1<<t.entryStart | 1<<c.pos
	}
	isOtherWord := c.changes > 0 &&
		(isWord(word[t.entryStart:c.pos], deskEnglish) || isWord(word[t.entryStart:], commonEnglish))
	if cuts != 0 || isOtherWord {
		d.add(costs.TwoWords, isOtherWords)
	}
	if c.isInsideLongerWord(t) {
		d.add(costs.Name, isOtherWords)
	}
}

// isInsideLongerWord reports whether the entry is only a piece of a word or a name that the token starts or ends with,
// as cock is in bestcocktail.
func (c *spelt) isInsideLongerWord(t *token) bool {
	word := t.word()
	if t.entryStart == 0 || c.pos == len(word) || isEnding(word[:c.pos], word[c.pos:]) {
		return false
	}
	last := language.EnglishOf(word[t.entryStart:])
	return isWord(word[:c.pos], commonEnglish) || last != 0 && last != language.Obscene
}
