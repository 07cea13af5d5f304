package rules

import (
	"slices"
	"sort"

	"github.com/wordsieve/wordsieve/internal/engine/fold"
	"github.com/wordsieve/wordsieve/internal/engine/match"
)

// settle completes the gaps of w.heads, tests the rule's conditions, and adds those that pass to
// w.section. It reports whether a later head of the rule could pass.
func (w *Workspace) settle(p *plan) (goesOn bool) {
	if len(p.parts)+len(p.with)+len(p.withAny)+len(p.unless) > 0 {
		w.words.survey()
	}
	tracing := w.scanner.Trace != nil
	if i := slices.IndexFunc(p.unless, w.words.seen.Has); i >= 0 {
		for k := 0; tracing && k < len(w.heads); k++ {
			w.trace(p, &w.heads[k], "the text also has "+p.Unless[i]+", which excuses it")
		}
		return tracing
	}
	if !tracing && !p.hasOtherWords(w.words.seen.Has) {
		return false
	}

	w.scanAhead(p)
	if len(p.parts) > 0 {
		w.completeGaps(p)
	}
	var lastHit *match.Match
	earlierHits := len(w.section)
	for i := 0; i < len(w.heads) && !w.scanner.Deadline.Passed(); i++ {
		head, hasGroups := &w.heads[i], len(p.groups) > 0
		switch {
		case hasGroups && lastHit != nil && match.Compare(*lastHit, *head) == 0:
			// A word of two groups is one hit.
		case hasGroups && !w.hasGroupsNear(p, head):
			if tracing {
				w.trace(p, head, p.describeMissingGroups())
			}
		case w.hasCompanions(p, head):
			w.section = append(w.section, p.matchAt(head, w.text))
			lastHit = head
		case tracing:
			w.trace(p, head, p.describeMissingWords())
		}
	}
	if lastHit != nil && p.hasLateWords() && w.words.putsOff() && w.words.hasUnless(p) {
		w.section = w.section[:earlierHits]
		return false
	}
	return true
}

// matchAt returns a match of the rule that covers what m does.
func (r *Rule) matchAt(m *match.Match, text string) match.Match {
	own := match.NewMatch(r.Word, r.Class, m.Start, m.End, m.Via(text))
	own.Confidence = m.Confidence
	return own
}

func (w *Workspace) trace(p *plan, head *match.Match, reason string) {
	w.scanner.Trace(match.NewMatch(p.Word, p.Class, head.Start, head.End, head.Via(w.text)), reason)
}

// scanAhead lists the words of a long text as far as they can matter to w.heads: over each gap in
// turn, and then as far as the rule's Within.
func (w *Workspace) scanAhead(p *plan) {
	words := &w.words
	if words.scanned == len(w.text) {
		return
	}
	end := 0 // no hit that starts with one of the heads goes further, so far
	for i := range w.heads {
		end = max(end, w.heads[i].End)
	}
	// A word that starts with symbols starts one character, a run of noise, before its first key.
	reaches := func(pos, distance int) bool { return w.meter.fits(end, pos, distance+1, p.Style.Exact) }
	for _, number := range p.parts {
		words.scanWhile(func() bool { return reaches(words.scanned, p.Gap) })
		if list := words.occurrencesOf(number); list != nil {
			beyond := sort.Search(len(list.matches), func(i int) bool { return !reaches(list.matches[i].Start, p.Gap) })
			if beyond > 0 {
				end = max(end, list.matches[beyond-1].End)
			}
		}
	}
	if p.Within > 0 {
		words.scanWhile(func() bool { return reaches(words.scanned, p.Within) })
	}
}

// hasCompanions reports whether the words of With and WithAny are near enough to m, and outside it.
func (w *Workspace) hasCompanions(p *plan, m *match.Match) bool {
	near := func(number int32) bool {
		list := w.words.occurrencesOf(number)
		if list == nil {
			return false
		}
		if p.Within == 0 {
			return list.firstEnd <= m.Start || list.lastStart >= m.End
		}
		after := list.startingBefore(m.End)
		if after < len(list.matches) && w.meter.fits(m.End, list.matches[after].Start, p.Within, p.Style.Exact) {
			return true
		}
		before := list.endingBy(m.Start) - 1
		return before >= 0 && w.meter.fits(list.matches[before].End, m.Start, p.Within, p.Style.Exact)
	}
	for _, number := range p.with {
		if !near(number) {
			return false
		}
	}
	return len(p.withAny) == 0 || slices.ContainsFunc(p.withAny, near)
}

// tail is an occurrence of one part of a word with gaps, with all the later parts after it.
type tail struct {
	start, end int
	via        fold.Via
}

// completeGaps extends each of w.heads over the rule's other parts, and drops those that lack them.
//
// It works from the last part back. Of the places where the rest of the word can
// be completed, the nearest is always the best, so nothing is tried twice.
func (w *Workspace) completeGaps(p *plan) {
	later, current := w.tails[0][:0], w.tails[1][:0]
	extend := func(m *match.Match) (tail, bool) {
		i := sort.Search(len(later), func(i int) bool { return later[i].start >= m.End })
		if i == len(later) || !w.meter.fits(m.End, later[i].start, p.Gap, p.Style.Exact) {
			return tail{}, false
		}
		return tail{m.Start, later[i].end, m.Via(w.text) | later[i].via}, true
	}
	for i, number := range slices.Backward(p.parts) {
		var parts []match.Match
		if list := w.words.occurrencesOf(number); list != nil {
			parts = list.matches
		}
		for k := 0; k < len(parts) && !w.scanner.Deadline.PassedAt(k); k++ {
			part := &parts[k]
			if i == len(p.parts)-1 {
				current = append(current, tail{part.Start, part.End, part.Via(w.text)})
			} else if t, ok := extend(part); ok {
				current = append(current, t)
			}
		}
		later, current = current, later[:0]
	}
	kept := w.heads[:0]
	for i := range w.heads {
		head := &w.heads[i]
		if t, ok := extend(head); ok {
			whole := match.NewMatch(p.Word, p.Class, t.start, t.end, t.via)
			whole.Confidence = head.Confidence
			kept = append(kept, whole)
		} else if w.scanner.Trace != nil {
			w.trace(p, head, "the rest of the entry does not follow within its gap")
		}
	}
	w.heads, w.tails = kept, [2][]tail{later, current}
}
