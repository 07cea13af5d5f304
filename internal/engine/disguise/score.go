package disguise

import (
	"github.com/wordsieve/wordsieve/internal/engine/fold"
	"github.com/wordsieve/wordsieve/internal/engine/language"
)

// This file scores a finished walk against the Chinese text as written.

const (
	// rarestWordCost is the cost of a word that is seen 7 times in 60 million. The dictionary's words from there on
	// are as often common disguises as real words.
	rarestWordCost = 16
	// oddityReach is how many cells on each side oddityBonus looks at: about a clause.
	oddityReach = 6
	// assumedInWords characters in words are counted beside the real ones, so that one or two prove little.
	assumedInWords = 2
	// Weighing a candidate against the words of the text takes as long as stepsPerScore steps of a walk.
	stepsPerScore = 30
)

// scoreWalk reports the entries that end at n if they explain the cells of w better than the text's own words do. It
// adds to w.via what folding undid in those cells.
func (s *Search) scoreWalk(n *node, w *walk) {
	score := costs.Bias - s.listCost - chineseEntryCost(n, w.length) - w.cost - s.mixCost(n, w)

	// Splitting the text into words is slow, so most candidates are dropped first by a ceiling on their score: the
	// text as written costs no more than its characters one by one.
	ceiling := score
	for i := w.start; i < w.next; i++ {
		c := &s.cells[i]
		w.via |= c.via
		if c.kind == hanCell && !w.isFiller(i) {
			ceiling += c.han().Cost()
			score -= max(c.han().Cost()-costs.MaxCharCost, 0)
		}
	}
	ceiling += s.maxWordBonus(w)
	if ceiling+costs.NoWordsNearbyBonus < s.minScore {
		return
	}
	oddity := s.oddityBonus(w)
	if ceiling+oddity < s.minScore {
		return
	}
	score += oddity
	s.stepsLeft -= stepsPerScore
	var d doubts
	d.add(s.runsCost(w), isLetters)

	var around language.Surroundings
	s.surround(w, &around)
	written := language.Segment(around.Chars[:around.Size], 0, 0)
	score += weighWordEdges(n, &around, written.Cuts, &d)
	// The text as written pays for all its words. The disguise has paid for the entry, and now does for the rest.
	score += written.Cost - around.CostAround()
	if score-d.total < s.minScore && s.Doubted == nil {
		return
	}
	doubtTypedWords(w, &around, &d)
	s.doubtSurroundings(n, w, &d)
	s.report(&s.index.chinese.trie, n, w.firstMatch, s.cells[w.start].start, s.cells[w.next-1].end, w.via, score, d)
}

// maxWordBonus returns the most that weighWordEdges can give w.
func (s *Search) maxWordBonus(w *walk) float32 {
	if w.next-w.start < 2 || !s.joinsNext(w.next-2) {
		return 0
	}
	if _, isRespelt := language.TypedCost([]rune{s.cells[w.next-2].char, s.cells[w.next-1].char}); isRespelt {
		return max(costs.RespeltWordBonus, 0)
	}
	return max(costs.RarestWordBonus, 0)
}

// mixCost returns what the disguises of w cost together, beyond their sum, for the entry that ends at n.
func (s *Search) mixCost(n *node, w *walk) (cost float32) {
	const substitutes = fold.Homophone | fold.Lookalike
	via, nothingKept := w.via&^fold.Noise, w.disguised == w.length
	switch {
	case w.length == 1:
		return costs.OneCharEntry
	case nothingKept && via == substitutes:
		cost = costs.NothingKeptMixed
	case nothingKept && via == fold.Lookalike:
		cost = costs.NothingKeptLook
	case nothingKept && via == fold.Homophone:
		cost = costs.NothingKept
	case nothingKept && via == fold.Initials:
		cost = costs.OnlyInitials + costs.FurtherInitial*float32(w.length-2)
	case via&fold.Initials != 0 && via != fold.Initials:
		cost = costs.InitialAndMore
	case via == fold.Initials && s.cells[w.start].kind == letterCell:
		cost = costs.LeadingInitial
	}
	if w.filler != 0 && w.disguised > 0 {
		cost += costs.FillerAndMore
	}
	if nothingKept && !isPossible(n.wordCost) && via&(substitutes|fold.Initials) != 0 {
		cost += costs.UnknownEntry
	}
	return cost
}

// chineseEntryCost returns the cost of meaning the entry of that length that ends at n. An entry was listed because
// people write it, so it is never as unlikely as a rare word.
func chineseEntryCost(n *node, length int) float32 {
	cost := costs.Entry + costs.EntryChar*float32(length-2)
	if isPossible(n.wordCost) {
		return min(cost, n.wordCost) - costs.KnownEntryBonus
	}
	return cost
}

// surround fills around with the Han characters of w, and with the few on each side that touch them. Whatever else
// lies inside w becomes a break between words.
func (s *Search) surround(w *walk, around *language.Surroundings) {
	from := w.start
	for from > 0 && from > w.start-language.ContextChars &&
		s.cells[from].gap == noGap && s.cells[from-1].kind == hanCell {
		from--
	}
	for i := from; i < len(s.cells) && around.Size < language.MaxSurroundings-1; i++ {
		c := &s.cells[i]
		if i == w.start {
			around.From = around.Size
		}
		isChar := c.kind == hanCell && !w.isFiller(i)
		breaksWords := c.gap != noGap || !isChar
		if i >= w.next && (i == w.next+language.ContextChars || breaksWords) {
			break
		}
		if breaksWords && around.Size > 0 && around.Chars[around.Size-1] != language.Break {
			around.Add(language.Break)
		}
		if isChar {
			around.Add(c.char)
		}
		if i < w.next {
			around.To = around.Size
		}
	}
}

// weighWordEdges adds to d if a candidate for the entry that ends at n cuts through a word of the text, or is exactly
// one. It returns a bonus if it ends in a word that is likely a disguise. Bit i of cuts is set if a word starts at
// character i.
func weighWordEdges(n *node, around *language.Surroundings, cuts uint64, d *doubts) (bonus float32) {
	edges := uint64(1)<<around.From | 1<<around.To
	if (cuts|1<<around.Size)&edges != edges {
		d.add(costs.CutsWord, cutsWord)
		return 0
	}
	length := around.To - around.From
	word := around.Chars[around.From:around.To]
	if _, isRespelt := language.TypedCost(word[max(length-2, 0):]); isRespelt {
		return costs.RespeltWordBonus
	}
	if isOneWord := length > 1 && cuts>>around.From&(1<<length-1) == 1; !isOneWord {
		return 0
	}
	switch cost, _ := language.WordCost(word); {
	case cost < rarestWordCost:
		d.add(costs.IsWord, isOrdinaryWord)
	case !isPossible(n.wordCost): // a word that the dictionary has is hardly the disguise of one that it lacks
		d.add(costs.IsRareWord, isOrdinaryWord)
	default:
		return costs.RarestWordBonus
	}
	return 0
}

// doubtTypedWords adds to d if a word of today's typing, which the dictionary underrates, explains a character that w
// takes for a disguise. The word may reach out of the candidate.
func doubtTypedWords(w *walk, around *language.Surroundings, d *doubts) {
	if w.via&(fold.Homophone|fold.Lookalike|fold.Swap|fold.Split) == 0 && w.filler == 0 {
		return
	}
	var most float32
	for length := 2; length <= language.MaxTypedWord; length++ {
		for i := max(around.From-length+1, 0); i < around.To && i+length <= around.Size; i++ {
			word := around.Chars[i : i+length]
			cost, _ := language.TypedCost(word)
			isInside := i >= around.From && i+length <= around.To
			if cost == 0 || isInside && w.undisguised>>(i-around.From)&(1<<length-1) == 1<<length-1 {
				continue
			}
			saved := max(language.Segment(word, 0, 0).Cost-cost, 0)
			if isInside {
				most = max(most, costs.TypedWord+costs.TypedSaving*saved)
			} else {
				most = max(most, costs.TypedAcross*saved)
			}
		}
	}
	d.add(most, isOrdinaryWord)
}

// oddityBonus returns what the characters near w say for it: an author who disguises one word mostly disguises
// others, which leaves characters that are in no word. It is at most costs.NoWordsNearbyBonus.
func (s *Search) oddityBonus(w *walk) float32 {
	alone, all := 0, 0
	for i := max(w.start-oddityReach, 0); i < min(w.next+oddityReach, len(s.cells)); i++ {
		if s.cells[i].kind != hanCell || i >= w.start && i < w.next {
			continue
		}
		all++
		if !s.joinsNext(i) && (i == 0 || !s.joinsNext(i-1)) {
			alone++
		}
	}
	return costs.NoWordsNearbyBonus * float32(alone) / float32(all+assumedInWords)
}

// joinsNext reports whether cell i and the next may be in one word.
func (w *window) joinsNext(i int) bool {
	return i+1 < len(w.cells) && language.Adjoin(w.cells[i].char, w.cells[i+1].char)
}
