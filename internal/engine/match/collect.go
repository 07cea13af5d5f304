package match

import (
	"slices"

	"github.com/wordsieve/wordsieve/internal/engine/automaton"
	"github.com/wordsieve/wordsieve/internal/engine/prefilter"
)

// This file is the second half of a scan. It takes the patterns that an automaton found at one key, has each
// confirmed, and keeps the matches in order.

// collect adds the matches that start at key i, where id is the longest pattern.
func (sc *Scanner) collect(l *layer, id automaton.Pattern, i int) {
	if sc.window.SharesCharacter(i) {
		return
	}
	var symbols lazySymbols
	for id != 0 {
		r, result := &l.records[id], mismatched
		hasQuickTests := r.info&needsSymbols != 0 || r.info&(freeEnd|skipsAlignment) == 0
		if !l.isRemoved(id) && (!hasQuickTests || sc.passesQuickTests(l, r, i, &symbols)) {
			result = sc.tryPattern(l, r, i)
		}
		if r.chain == 0 {
			return
		}
		// In Loose, fewer keys need not make a shorter match.
		covered := result == matched && sc.mode != All && sc.reading != prefilter.Loose
		id = l.chains[r.chain].next
		if covered || result == insideWord {
			id = l.chains[r.chain].nextDifferent
		}
	}
}

// lazySymbols is the symbolMask of the text at one key, for the longest pattern there that needs it.
type lazySymbols struct {
	mask  symbolMask
	known bool
}

// passesQuickTests dismisses most candidates that run on into a longer word, or that lack a symbol.
func (sc *Scanner) passesQuickTests(l *layer, r *record, i int, symbols *lazySymbols) bool {
	if sc.reading != prefilter.Plain || sc.Trace != nil { // a trace wants the full reason
		return true
	}
	if r.info&(freeEnd|keysOnly) == 0 && lettersMeet(sc.text, sc.window.Offset(i+r.info.keys()-1)+1) {
		return false
	}
	if r.info&needsSymbols == 0 {
		return true
	}
	if !symbols.known {
		*symbols = lazySymbols{sc.symbolsAround(i, r.info.keys()), true}
	}
	return l.symbols[r.chain]&^symbols.mask == 0
}

// tryPattern confirms the pattern of r at key i, and records it if it is a match.
func (sc *Scanner) tryPattern(l *layer, r *record, i int) outcome {
	class := l.classes[r.class]
	if class.Role == RuleWord && !sc.needsWord(class.Number, i) {
		return mismatched
	}

	// Building the match in place is much faster than copying it there.
	n := len(sc.found.Matches)
	if n == cap(sc.found.Matches) && (sc.Deadline.Passed() || !sc.makeRoom()) {
		return mismatched
	}
	matches := sc.found.Matches[:n+1]
	m := &matches[n]
	m.Word, m.Class = l.word(r), class
	m.Start = sc.window.Offset(i)
	m.via, m.Confidence = 0, 0
	result := matched
	switch {
	case sc.reading != prefilter.Exact:
		result = sc.confirm(m, r.info, sc.reading, sc.text, sc.window.Offset(i+r.info.keys()-1))
	case r.info&freeBothEnds != freeBothEnds:
		result = confirmExact(m, r.info, sc.text)
	default:
		m.End = m.Start + len(m.Word)
	}
	m.Cut = result == cutsWords

	switch {
	case class.Role == RuleWord && sc.wanted == nil:
		if result == matched {
			sc.found.Triggers.Add(class.Number)
			sc.found.triggerAt = append(sc.found.triggerAt, sc.window.Offset(i))
		}
	case result == matched || m.Cut && sc.mode != Any:
		sc.found.Matches = sc.found.Matches[:n+1]
		sc.sawCut = sc.sawCut || m.Cut
		sc.sawAllow = sc.sawAllow || class.Role == Allow
		// It may be longer than one from another layer, or reach further by the symbols at its edges.
		for ; n > sc.earlier && matches[n].before(&matches[n-1]); n-- {
			matches[n], matches[n-1] = matches[n-1], matches[n]
		}
	case sc.Trace != nil:
		sc.trace(*m, result, sc.window.Offset(i+r.info.keys()-1))
		return mismatched // so that nothing is passed over
	}
	return result
}

// makeRoom doubles the room for matches, unless the deadline passes first. A text can have millions of them.
// append would copy those in one step of a tenth of a second, and would grow so large a slice by only a quarter.
func (sc *Scanner) makeRoom() bool {
	const (
		least   = 16      // enough for nearly any comment
		perStep = 1 << 13 // matches copied between two polls of the deadline
	)
	old := sc.found.Matches
	grown := make([]Match, 0, max(2*len(old), least))
	for piece := range slices.Chunk(old, perStep) {
		if sc.Deadline.Passed() {
			return false
		}
		grown = append(grown, piece...)
	}
	sc.found.Matches = grown
	return true
}

// needsWord reports whether a candidate of a rule word, at key i, is worth confirming. A trigger is confirmed only
// once. Of later candidates it is enough to note that there are some.
func (sc *Scanner) needsWord(number int32, i int) bool {
	if sc.wanted != nil {
		return sc.wanted.Has(number)
	}
	place := sc.found.Triggers.Place(number)
	if place >= 0 && sc.found.triggerAt[place] != sc.window.Offset(i) {
		sc.found.triggerAt[place] = severalPlaces
	}
	return place < 0
}

// merge joins the sorted matches before and after split, and leaves out those that both have.
func (sc *Scanner) merge(split int) {
	earlier, later := sc.found.Matches[:split], sc.found.Matches[split:]
	fresh, next := sc.spare[:0], 0 // earlier[next] is the first that comes after the match in hand
	for i := 0; i < len(later) && !sc.Deadline.PassedAt(i); i++ {
		m := &later[i]
		for next < len(earlier) && !m.before(&earlier[next]) {
			next++
		}
		if !hasAtEnd(earlier[:next], m) && !hasAtEnd(fresh, m) {
			fresh = append(fresh, *m)
		}
	}
	sc.found.Matches, sc.spare = Merge(earlier, fresh), fresh
}

// hasAtEnd reports whether m is among the last of the sorted matches, those that share its span.
func hasAtEnd(matches []Match, m *Match) bool {
	for i := len(matches) - 1; i >= 0 && !matches[i].before(m); i-- {
		if matches[i].Class == m.Class && matches[i].Word == m.Word {
			return true
		}
	}
	return false
}
