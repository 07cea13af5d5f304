package wordsieve

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/wordsieve/wordsieve/internal/engine/deadline"
	"github.com/wordsieve/wordsieve/internal/engine/disguise"
	"github.com/wordsieve/wordsieve/internal/engine/htmltext"
	"github.com/wordsieve/wordsieve/internal/engine/match"
	"github.com/wordsieve/wordsieve/internal/engine/rules"
	"github.com/wordsieve/wordsieve/internal/engine/suspicion"
)

// search is one text on its way through a filter, with the working memory of every stage.
// Each method of Filter that takes a text starts a search, runs it, and makes its result from the matches.
type search struct {
	scanner match.Scanner // first, so that its arrays are aligned for vector loads
	rules   rules.Workspace
	deep    disguise.Search
	reader  *suspicion.Reader // nil until a filter with a model has used this search

	filter *Filter
	text   string             // what a reader sees
	page   *htmltext.Document // where that came from, if the filter takes HTML

	guesses, headGuesses []match.Match   // scratch for the level Deep
	edits                []htmltext.Edit // the masks to write into the page
	out                  []byte          // scratch for the masked text and the hint
}

var searches = sync.Pool{New: func() any { return new(search) }}

// newSearch returns a search of text that gives up once the limit has passed.
func (f *Filter) newSearch(text string, limit deadline.Signal) *search {
	s := searches.Get().(*search)
	s.filter, s.text, s.scanner.Deadline = f, text, limit
	if f.html {
		s.page = htmltext.Parse(text, limit)
		s.text = s.page.Text
	}
	return s
}

// release gives s up, along with the matches that it returned.
func (s *search) release() {
	s.scanner.Recycle()
	s.filter, s.text = nil, ""
	if s.page != nil {
		s.page, s.edits = nil, nil
	}
	searches.Put(s)
}

// run returns the occurrences of entries that no allow phrase excuses: by start, then longest first,
// then gravest first.
func (s *search) run(mode match.Mode) []match.Match {
	f := s.filter

	// Find and confirm: the words, the allow phrases, and the triggers of rules.
	found := s.scanner.Scan(f.set, s.text, mode)
	if mode == match.Any && len(found.Matches) > 0 {
		return found.Matches
	}
	var headGuesses []match.Match
	if f.deep != nil {
		headGuesses = s.addGuesses(found)
	}

	// Apply the rules.
	if f.book != nil {
		s.rules.Apply(f.book, &s.scanner, s.text, found, headGuesses)
	}

	if len(found.Matches) == 0 || len(found.Matches) == 1 && f.allow == nil {
		return found.Matches
	}
	return s.excuse(found)
}

// excuse returns what the allow phrases leave of the findings, in its final order.
func (s *search) excuse(found *match.Findings) []match.Match {
	if s.filter.allow != nil {
		s.scanner.Excuse()
	}
	matches := found.Matches
	for i := 1; i < len(matches) && !s.scanner.Deadline.PassedAt(i); i++ {
		if matches[i].End == matches[i-1].End && matches[i].Start == matches[i-1].Start {
			i += s.rankSameSpan(matches[i-1:]) - 1
			if s.scanner.Deadline.Passed() { // i may have jumped over the step at which PassedAt polls
				break
			}
		}
	}
	return matches
}

// rankSameSpan sorts the leading matches that cover the same bytes, and counts them. The
// order owes nothing to that of the list, so it survives any edit.
func (s *search) rankSameSpan(matches []match.Match) (n int) {
	for n < len(matches) && match.Compare(matches[n], matches[0]) == 0 {
		n++
	}
	typed := s.text[matches[0].Start:matches[0].End]
	disguised := func(m *match.Match) int {
		if m.Word == typed {
			return 0
		}
		return 1
	}
	slices.SortFunc(matches[:n], func(a, b match.Match) int {
		return cmp.Or(
			s.filter.compareGravity(&b, &a),
			disguised(&a)-disguised(&b),
			cmp.Compare(cmp.Or(b.Confidence, 1), cmp.Or(a.Confidence, 1)),
			strings.Compare(a.Word, b.Word),
			strings.Compare(a.Class.Category, b.Class.Category),
			strings.Compare(b.Class.Replacement, a.Class.Replacement),
			cmp.Compare(a.Via(s.text), b.Via(s.text)),
		)
	})
	return n
}
