package language

import (
	"strings"

	"github.com/wordsieve/wordsieve/internal/engine/fold"
)

// This file decides whether a Chinese match is meant, or only comes about where two other words meet.

const (
	// ContextChars is how many characters on each side of a candidate are weighed.
	ContextChars = 3
	// MaxCut is the length of the longest entry that could come about by accident.
	MaxCut = 6
	// maxEntryCost is the cost of an entry that the dictionary lacks or thinks
	// rarer: it was listed because people write it.
	maxEntryCost = 13
	// MaxSurroundings holds the longest entry with its context, but for a great many splits.
	MaxSurroundings = 32
	// loneMargin is how much likelier a word must be to hide an entry of one character.
	loneMargin = 2
	// A miss is the worse error, so against a longer entry the other words must win clearly. They need little if
	// they cross both of its edges.
	oneEdgeMargin, bothEdgesMargin = 2, 0.5
	// A word that holds the whole entry keeps it, if that is likelier than the other words by holderMargin.
	holderMargin = 4
	// Few writers disguise a word with a comma, and fewer with a full stop, so the entry must make up for that.
	// It must make up for more if a word crosses its edge as well.
	pauseCost, stopCost, crossedClauseCost = 5, 8, 4
	// phraseChars is the length of the entries that may be a loose phrase; see isLoosePhrase.
	phraseChars = 3
	// A word that costs more than maxFamiliarCost is too rare to take a character from such a phrase. One that
	// costs more than maxEverydayCost is too rare to be left of it by chance.
	maxFamiliarCost, maxEverydayCost = 13.5, 11.5
	// maxLooseCost is maxEverydayCost for two characters that make no word.
	maxLooseCost = 17

	// particles end a phrase, and so are hardly ever the second character of a clause.
	particles = "的吧啊呀吗呢啦嘛们"

	pauses, stops = ",;:、", "。!?…\n" // not the ASCII full stop, which in Chinese is mostly a separator
	// besideClauseEnd may stand around those.
	besideClauseEnd = " \r\t\"'“”‘’「」()"

	hanBytes = fold.HanBytes
)

// Surroundings is a candidate with the Han characters that touch it.
type Surroundings struct {
	Chars    [MaxSurroundings]rune
	From, To int // the candidate
	Size     int
}

// Add appends a character, or Break.
func (s *Surroundings) Add(r rune) {
	s.Chars[s.Size] = r
	s.Size++
}

// CostAround returns the cost of what is beside the candidate, if that is a word of its own.
func (s *Surroundings) CostAround() float32 {
	return Segment(s.Chars[:s.From], 0, 0).Cost + Segment(s.Chars[s.To:s.Size], 0, 0).Cost
}

// trim drops the characters that no chain of words can link to the candidate. They cost the same however the
// candidate is read, and so only take time.
func (s *Surroundings) trim() {
	first, end := s.From, s.To
	for first > 0 && Adjoin(s.Chars[first-1], s.Chars[first]) {
		first--
	}
	for end < s.Size && Adjoin(s.Chars[end-1], s.Chars[end]) {
		end++
	}
	s.Size = copy(s.Chars[:], s.Chars[first:end])
	s.From, s.To = s.From-first, s.To-first
}

// CutsWords reports whether text[start:end], a match of nothing but Han
// characters and noise, is better read as parts of the words around it: 口交 in
// 路口交通. A word that holds the whole match does not count, for it is more often
// a kind of the same thing (强奸犯) than not, unless the match is one character.
//
// If words is not nil, it gets the likeliest segmentation, with slashes between the words.
func CutsWords(text string, start, end int, words *string) bool {
	if words == nil {
		if cuts, sure := quickCutCheck(text, start, end); sure {
			return cuts
		}
	}

	var s Surroundings
	for s.From < ContextChars && IsHan(fold.KeyAt(text, start-hanBytes*(s.From+1))) {
		s.From++
	}
	for i := start - hanBytes*s.From; i < start; i += hanBytes {
		s.Add(fold.KeyAt(text, i))
	}
	var (
		entry  [MaxCut]rune
		length int
	)
	for _, r := range text[start:end] {
		switch c := fold.Of(r); {
		case c.IsUnseen():
		case c.IsNoise():
			if s.Chars[s.Size-1] != Break {
				s.Add(Break)
			}
		case length == MaxCut || !IsHan(c.Base()):
			return false
		default:
			s.Add(c.Base())
			entry[length] = c.Base()
			length++
		}
	}
	s.To = s.Size
	for i := end; s.Size < s.To+ContextChars && IsHan(fold.KeyAt(text, i)); i += hanBytes {
		s.Add(fold.KeyAt(text, i))
	}

	if words == nil && s.To-s.From == length {
		s.trim()
	}

	from, to := s.From, s.To
	if length == 1 {
		from, to = 0, 0
	}
	written := Segment(s.Chars[:s.Size], from, to)
	if words != nil {
		*words = s.withSlashes(written)
	}
	return s.losesTo(written, entry[:length], text[start:end])
}

// losesTo reports whether the text as written is likelier, by enough, than the entry that match spells.
func (s *Surroundings) losesTo(written Segmentation, entry []rune, match string) bool {
	crossesStart := written.Cuts>>s.From&1 == 0
	crossesEnd := s.To < s.Size && written.Cuts>>s.To&1 == 0
	hasNoise := s.To-s.From > len(entry)
	var clauseCost float32
	if hasNoise && s.couldStartClause() {
		clauseCost = costOfClauseEnd(match)
	}

	var margin float32
	switch {
	case !crossesStart && !crossesEnd:
		if clauseCost == 0 || s.From == 0 || s.To == s.Size {
			return false
		}
		margin = -clauseCost
	case clauseCost > 0:
		margin = -clauseCost - crossedClauseCost
	case len(entry) == 1:
		margin = loneMargin
	case crossesStart && crossesEnd:
		margin = bothEdgesMargin
	default:
		margin = oneEdgeMargin
	}
	entryCost := Segment(entry, 0, 0).Cost
	isPhrase := len(entry) == phraseChars && crossesStart && isLoosePhrase(s.Chars[max(s.From-2, 0):s.From+1], entry)
	if !isPhrase {
		entryCost = min(entryCost, maxEntryCost)
	}
	if written.Cost+margin > s.CostAround()+entryCost {
		return false
	}
	return len(entry) == 1 || hasNoise || written.Cost-Segment(s.Chars[:s.Size], 0, 0).Cost <= holderMargin
}

// couldStartClause reports whether a clause could start with what follows the noise in the candidate.
// One character does not make one alone, or with only a particle: 傻。逼吧.
func (s *Surroundings) couldStartClause() bool {
	isOneCharacter := s.Chars[s.To-2] == Break
	return !isOneCharacter || s.To < s.Size && !strings.ContainsRune(particles, s.Chars[s.To])
}

// isLoosePhrase reports whether lead, which ends with the first character of an entry, ends in a familiar word
// that leaves nothing remarkable: 生日 and 你妈 in 生日你妈. The entry then has no advantage from being listed.
// It keeps that if a rare word is left (贩卖冰毒), and against a word at its end, which is mostly more of the
// same (你妈妈).
func isLoosePhrase(lead, entry []rune) bool {
	if !endsInFamiliarWord(lead) {
		return false
	}
	if cost, isWord := WordCost(entry[1:]); isWord {
		return cost <= maxEverydayCost
	}
	return Segment(entry[1:], 0, 0).Cost <= maxLooseCost
}

// endsInFamiliarWord reports whether the last two or more characters are a word that most people use.
// A doubled character does not count.
func endsInFamiliarWord(chars []rune) bool {
	for ; len(chars) > 1; chars = chars[1:] {
		cost, isWord := WordCost(chars)
		if isWord && cost <= maxFamiliarCost && chars[0] != chars[1] {
			return true
		}
	}
	return false
}

// HasClauseEnd reports whether the noise in a match is what ends a clause, in one place and nowhere else.
func HasClauseEnd(match string) bool { return costOfClauseEnd(match) > 0 }

// costOfClauseEnd returns how unlikely the clause end in a match is as a disguise, or zero if it has none.
// Noise in several places, or with other symbols in it, is a disguise.
func costOfClauseEnd(match string) (cost float32) {
	gaps, inGap := 0, false
	for _, r := range match {
		c := fold.Of(r)
		if c.IsUnseen() {
			continue
		}
		if c.IsNoise() && !inGap {
			gaps++
		}
		inGap = c.IsNoise()
		switch {
		case !inGap:
		case gaps > 1:
			return 0
		case strings.ContainsRune(stops, c.Base()):
			cost = stopCost
		case strings.ContainsRune(pauses, c.Base()):
			cost = max(cost, pauseCost)
		case !strings.ContainsRune(besideClauseEnd, c.Base()):
			return 0
		}
	}
	return cost
}

// quickCutCheck settles most cases from the characters on each side of the two edges. Its answer counts only
// if it is sure.
func quickCutCheck(text string, start, end int) (cuts, sure bool) {
	before, first := fold.KeyAt(text, start-hanBytes), fold.KeyAt(text, start)
	last, after := fold.KeyAt(text, end-hanBytes), fold.KeyAt(text, end)
	// Keys up to 'z' are noise, Latin letters and digits, which are in no Chinese word.
	mayCrossStart := before > 'z' && Adjoin(before, first)
	mayCrossEnd := after > 'z' && Adjoin(last, after)
	if end-start > 2*hanBytes && (before > 'z' || after > 'z') {
		for at := start + hanBytes; at < end-hanBytes; at += hanBytes {
			if fold.KeyAt(text, at) <= 'z' { // noise, which may end a clause
				return false, false
			}
		}
	}
	if !mayCrossStart && !mayCrossEnd {
		return false, true
	}
	commonWordCrosses := mayCrossStart && IsCommon(before, first) || mayCrossEnd && IsCommon(last, after)
	switch end - start {
	case hanBytes: // one character is lost in any common word
		return true, commonWordCrosses
	case 2 * hanBytes: // two that are a common word themselves win against rare ones
		return false, !commonWordCrosses && IsCommon(first, last)
	case phraseChars * hanBytes:
		if mayCrossStart && endsInFamiliarWord([]rune{fold.KeyAt(text, start-2*hanBytes), before, first}) {
			return false, false
		}
	}
	// Three characters or more do not come about through rare words.
	return false, !commonWordCrosses
}

// withSlashes writes the characters out with a slash between words: 有/大/麻烦.
func (s *Surroundings) withSlashes(split Segmentation) string {
	var out strings.Builder
	for i, r := range s.Chars[:s.Size] {
		if r == Break {
			continue
		}
		if i > 0 && split.Cuts>>i&1 != 0 {
			out.WriteByte('/')
		}
		out.WriteRune(r)
	}
	return out.String()
}
