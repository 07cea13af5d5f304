package match

import (
	"slices"
	"sort"

	"github.com/wordsieve/wordsieve/internal/engine/language"
)

// Findings is what is known of one text. A scan fills it, the level deep and the rules add to its
// matches, and Excuse takes some away.
type Findings struct {
	// Matches are those of entries, in order.
	Matches []Match
	// Triggers has the number of each rule word that the scan saw.
	Triggers NumberSet
	// triggerAt has, for each member of Triggers, the byte of its first key, or severalPlaces.
	triggerAt []int

	allowed spans // of the allow phrases
	// uncut has the scan's matches that are not Cut, once uncutListed is set. Few texts need it.
	uncut       spans
	uncutListed bool
}

func (f *Findings) reset() {
	f.Matches, f.allowed, f.uncutListed = f.Matches[:0], f.allowed[:0], false
	f.Triggers.Clear()
	f.triggerAt = f.triggerAt[:0]
}

const severalPlaces = -1

// MayRepeat reports whether a trigger may occur in more than one place.
func (f *Findings) MayRepeat(number int32) bool {
	place := f.Triggers.Place(number)
	return place >= 0 && f.triggerAt[place] == severalPlaces
}

// IsAllowed reports whether m lies inside an allow phrase.
func (f *Findings) IsAllowed(m *Match) bool { return f.allowed.holding(m) != nil }

// setAllowedAside moves the allow phrases out of the matches, where the scan left them in order.
func (f *Findings) setAllowedAside() {
	kept := f.Matches[:0]
	for i := range f.Matches {
		if m := &f.Matches[i]; m.Class.Role == Allow {
			f.allowed.add(m)
		} else {
			kept = append(kept, *m)
		}
	}
	f.Matches = kept
}

// IsInnocentCut reports whether m is Cut and overlaps no entry that would make it count. It is valid
// until the rules have added their matches.
func (sc *Scanner) IsInnocentCut(m *Match) bool {
	if !m.Cut {
		return false
	}
	sc.found.listUncut()
	if sc.found.uncut.overlap(m) {
		return false
	}
	sc.traceCut(m)
	return true
}

func (sc *Scanner) traceCut(m *Match) {
	if sc.Trace != nil {
		var words string
		language.CutsWords(sc.text, m.Start, m.End, &words)
		reason := "it only cuts through ordinary words: "
		if language.HasClauseEnd(sc.text[m.Start:m.End]) {
			reason = "it runs across the end of a clause: "
		}
		sc.Trace(*m, reason+words)
	}
}

// dropInnocentCuts removes the matches for which IsInnocentCut holds, in one pass.
func (sc *Scanner) dropInnocentCuts() {
	matches, kept := sc.found.Matches, 0
	// uncutEnd is how far the uncut matches before the one in hand go. nextUncut is the first one after it.
	uncutEnd, nextUncut := 0, 0
	for i := 0; i < len(matches) && !sc.Deadline.PassedAt(i); i++ {
		m := &matches[i]
		if m.Cut && m.Start >= uncutEnd {
			nextUncut = max(nextUncut, i)
			for nextUncut < len(matches) && matches[nextUncut].Cut {
				nextUncut++
			}
			if nextUncut == len(matches) || matches[nextUncut].Start >= m.End {
				sc.traceCut(m)
				continue
			}
		} else if !m.Cut {
			uncutEnd = max(uncutEnd, m.End)
		}
		if kept < i {
			matches[kept] = *m
		}
		kept++
	}
	sc.found.Matches = matches[:kept]
}

// listUncut fills f.uncut, unless that has been done for this text.
func (f *Findings) listUncut() {
	if f.uncutListed {
		return
	}
	f.uncut, f.uncutListed = f.uncut[:0], true
	for i := range f.Matches {
		if m := &f.Matches[i]; !m.Cut && m.Confidence == 0 {
			f.uncut.add(m)
		}
	}
}

// confirmInContext completes a scan with what depends on other matches than the one in hand.
func (sc *Scanner) confirmInContext() {
	if sc.sawAllow {
		sc.found.setAllowedAside()
	}
	if sc.sawCut {
		sc.dropInnocentCuts()
	}
}

// Excuse removes the matches that lie inside an allow phrase.
func (sc *Scanner) Excuse() {
	if len(sc.found.allowed) == 0 {
		return
	}
	sc.dropMatches(func(m *Match) bool {
		phrase := sc.found.allowed.holding(m)
		if phrase != nil && sc.Trace != nil {
			sc.Trace(*m, "it lies inside the allow phrase "+phrase.word)
		}
		return phrase != nil
	})
}

// dropMatches removes the matches that drop agrees to, and keeps the order of the rest.
func (sc *Scanner) dropMatches(drop func(*Match) bool) {
	matches, kept := sc.found.Matches, 0
	for i := 0; i < len(matches) && !sc.Deadline.PassedAt(i); i++ {
		if !drop(&matches[i]) {
			matches[kept] = matches[i]
			kept++
		}
	}
	sc.found.Matches = matches[:kept]
}

// spans is parts of a text, of which none lies inside another. So their starts and their ends
// both increase, and either can be searched.
type spans []span

type span struct {
	start, end int
	word       string
}

// add takes matches in order.
func (s *spans) add(m *Match) {
	if len(*s) == 0 || m.End > (*s)[len(*s)-1].end {
		*s = append(*s, span{m.Start, m.End, m.Word})
	}
}

// holding returns the span that m lies inside, or nil. Of several it returns the last.
func (s spans) holding(m *Match) *span {
	later := sort.Search(len(s), func(i int) bool { return s[i].start > m.Start })
	if later == 0 || s[later-1].end < m.End {
		return nil
	}
	return &s[later-1]
}

// overlap reports whether m shares a byte with one of the spans.
func (s spans) overlap(m *Match) bool {
	first, _ := slices.BinarySearchFunc(s, m.Start+1, func(s span, end int) int { return s.end - end })
	return first < len(s) && s[first].start < m.End
}
