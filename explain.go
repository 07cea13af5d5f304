package wordsieve

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wordsieve/wordsieve/internal/engine/fold"
	"github.com/wordsieve/wordsieve/internal/engine/match"
)

// Explanation says why a text was flagged, or was not.
type Explanation struct {
	Verdict Verdict `json:"verdict"`
	// Folded is the text with case, width, styles, accents and traditional forms
	// undone, and without invisible characters.
	Folded string `json:"folded"`
	// Candidates are the places that looked like an entry, by start. Of several guesses
	// at one span only the best is given. It is never nil.
	Candidates []Candidate `json:"candidates"`
	// Pieces are those of [Filter.Pieces].
	Pieces []Piece `json:"pieces,omitempty"`
}

// Candidate is a place that looked like an entry.
type Candidate struct {
	Hit
	// Kept says whether it counts.
	Kept bool `json:"kept"`
	// Reason says why, in English. It is for people, and its wording may change.
	Reason string `json:"reason"`
}

// Explain checks text and says what became of each candidate. It is much slower than [Filter.Check].
// [WithHTML], the candidates are placed in the text that a reader sees.
func (f *Filter) Explain(text string) Explanation {
	verdict, pieces := f.Check(text), f.Pieces(text)
	s := f.newSearch(text, nil)
	text = s.text
	e := Explanation{Verdict: verdict, Folded: foldText(text), Candidates: []Candidate{}, Pieces: pieces}
	add := func(m match.Match, kept bool, reason string) {
		c := Candidate{Kept: kept, Reason: reason}
		fillHit(&c.Hit, text, &m)
		e.Candidates = append(e.Candidates, c)
	}
	s.scanner.Trace = func(m match.Match, reason string) {
		switch m.Class.Role {
		case match.Entry:
			add(m, false, reason)
		case match.RuleWord: // which is of interest only as the start of a hit
			for _, r := range f.book.HeadedBy(m.Class) {
				add(match.NewMatch(r.Word, r.Class, m.Start, m.End, m.Via(text)), false, reason)
			}
		case match.Allow:
		}
	}
	for _, m := range s.run(match.All) {
		reason := "it is the entry as listed"
		switch {
		case m.Confidence > 0:
			reason = "the entry in disguise is likelier than the text as written"
		case m.Via(text) != 0:
			reason = "it folds to the entry"
		case m.Word != text[m.Start:m.End]:
			reason = "it fits the rule"
		}
		add(m, true, reason+", which leads to "+f.action(&m).String())
	}
	s.release()

	e.Candidates = dropRedundant(e.Candidates)
	return e
}

// dropRedundant sorts candidates and drops those that would tell a reader nothing new: an
// entry tried again in another reading, all guesses at one span but the best, and
// further entries that failed on one span for one reason.
func dropRedundant(candidates []Candidate) []Candidate {
	const keptRank = 2 // above any confidence, and equal for all, since the kept ones are in order already
	rank := func(c *Candidate) float64 {
		if c.Kept {
			return keptRank
		}
		return c.Confidence
	}
	slices.SortStableFunc(candidates, func(a, b Candidate) int {
		return cmp.Or(a.Start-b.Start, cmp.Compare(rank(&b), rank(&a)))
	})
	type place struct {
		start, end   int
		word, reason string
	}
	seen := map[place]bool{}
	return slices.DeleteFunc(candidates, func(c Candidate) bool {
		isGuess := c.Confidence > 0
		entry := place{start: c.Start, word: c.Word}
		outcome := place{start: c.Start, end: c.End}
		if !isGuess {
			outcome.reason = c.Reason
		}
		repeats := seen[outcome] || seen[entry] && !isGuess
		seen[entry], seen[outcome] = true, true
		return repeats && (!c.Kept || isGuess)
	})
}

// foldText returns text as Explanation.Folded describes it.
func foldText(text string) string {
	var out strings.Builder
	for _, r := range fold.Composed(text) {
		switch c := fold.Of(r); {
		case c.Is(fold.Expands):
			out.WriteString(c.Expansion())
		case !c.IsUnseen():
			out.WriteRune(c.Base())
		}
	}
	return out.String()
}
