package rules

import (
	"slices"
	"sort"

	"github.com/wordsieve/wordsieve/internal/engine/detect"
	"github.com/wordsieve/wordsieve/internal/engine/match"
)

// sectionSize is how many bytes of a text are settled at a time. Tests lower it.
var sectionSize = 1 << 14

// wordScan finds where the words of the rules in hand occur in one text.
//
// It scans one section at a time, no further than it is asked to, and forgets the occurrences that lie
// behind the section being settled. So its memory does not grow with the text.
type wordScan struct {
	book    *Book
	scanner *match.Scanner
	found   *match.Findings
	text    string

	wanted match.NumberSet
	// wantedLast has the words of which the survey must find the last occurrence. For the others, one will do.
	wantedLast    match.NumberSet
	seen          match.NumberSet
	lists         []occurrences // for each member of seen
	buffer        []match.Match
	unless        match.NumberSet // scratch for hasUnless
	detector      detect.Finder   // for the patterns of groups
	detected      []detect.Span
	lacksPatterns bool // whether the text is known to have none of those

	surveyed bool // whether seen, firstEnd and lastStart hold for the whole text
	scanned  int  // every occurrence whose first key is before this byte has been listed
	settled  int  // every head that ends by this byte has been dealt with
}

// occurrences lists where one word occurs.
type occurrences struct {
	// matches is in the order of their ends. But for a group, that is the order of their starts too.
	matches             []match.Match
	firstEnd, lastStart int // of all in the text, even those that matches has forgotten
}

func (s *wordScan) reset(book *Book, scanner *match.Scanner, found *match.Findings, text string) {
	s.book, s.scanner, s.found, s.text = book, scanner, found, text
	s.surveyed, s.scanned, s.settled = false, 0, 0
	s.wanted.Clear()
	s.wantedLast.Clear()
	s.seen.Clear()
}

// want asks for all the words of a rule.
func (s *wordScan) want(p *plan) {
	s.wantPlaces(p)
	if !s.putsOff() || !p.hasLateWords() {
		s.wantEach(p.unless)
	}
	if p.Within == 0 {
		for _, numbers := range [...][]int32{p.with, p.withAny} {
			s.wantEach(numbers)
			for _, number := range numbers {
				s.wantedLast.Add(number)
			}
		}
	}
}

// hasLateWords reports whether the words that excuse a rule can wait until it has a hit. They are many, and a rule
// that asks for other words too seldom gets so far.
func (p *plan) hasLateWords() bool {
	asksForMore := len(p.groups)+len(p.parts)+len(p.with)+len(p.withAny) > 0
	return asksForMore && len(p.unless) > 0
}

// putsOff reports whether such words do wait in this text. A long one is not scanned again for them.
func (s *wordScan) putsOff() bool { return len(s.text) <= sectionSize && s.scanner.Trace == nil }

// hasUnless scans a text of one section for the words that excuse a rule.
func (s *wordScan) hasUnless(p *plan) bool {
	s.unless.Clear()
	for _, number := range p.unless {
		s.unless.Add(number)
	}
	s.buffer = s.scanner.ScanSection(s.buffer, s.book.lateIndex(), 0, len(s.text), &s.unless)
	for i := range s.buffer {
		if s.isOccurrence(&s.buffer[i]) {
			return true
		}
	}
	return false
}

// wantPlaces asks for the words of a rule of which the survey does not tell enough.
func (s *wordScan) wantPlaces(p *plan) {
	if p.head != noHead {
		s.wanted.Add(p.head)
	}
	s.wantEach(p.parts)
	s.wantEach(p.groupNumbers)
	if p.Within > 0 {
		s.wantEach(p.with)
		s.wantEach(p.withAny)
	}
}

func (s *wordScan) wantEach(numbers []int32) {
	for _, number := range numbers {
		s.wanted.Add(number)
	}
}

// occurrencesOf returns the occurrences of a word, or nil if the text has none.
func (s *wordScan) occurrencesOf(number int32) *occurrences {
	if place := s.seen.Place(number); place >= 0 {
		return &s.lists[place]
	}
	return nil
}

// survey finds out which of the wanted words the whole text has. A text of one section is scanned just
// this once. For a longer one, the caller must then say afresh which words it wants.
func (s *wordScan) survey() {
	if s.surveyed {
		return
	}
	s.surveyed = true
	s.scanSection()
	if s.scanned == len(s.text) {
		return
	}
	for s.scanned < len(s.text) && len(s.wanted.Members) > 0 && !s.scanner.Deadline.Passed() {
		s.forgetAll()
		s.wanted.DeleteFunc(func(number int32) bool { return s.seen.Has(number) && !s.wantedLast.Has(number) })
		s.scanSection()
	}
	s.forgetAll()
	s.scanned = 0
}

// scanWhile scans further sections for as long as they are needed.
func (s *wordScan) scanWhile(needed func() bool) {
	for s.scanned < len(s.text) && needed() && !s.scanner.Deadline.Passed() {
		s.forgetSettled()
		s.scanSection()
	}
}

// scanSection lists the wanted words of the next section.
func (s *wordScan) scanSection() {
	if len(s.wanted.Members) == 0 {
		s.scanned = len(s.text)
		return
	}
	to := match.SectionEnd(s.text, s.scanned, sectionSize)
	index := s.book.wholeIndex
	if s.putsOff() {
		index = s.book.earlyIndex
	}
	s.buffer = s.scanner.ScanSection(s.buffer, index(), s.scanned, to, &s.wanted)
	for i := range s.buffer {
		s.addIfOccurrence(&s.buffer[i])
	}
	if !s.lacksPatterns {
		s.scanPatterns(s.scanned, to)
	}
	s.scanned = to
	for place, number := range s.seen.Members {
		if s.book.words[number].use == asGroup {
			slices.SortStableFunc(s.lists[place].matches, func(a, b match.Match) int { return a.End - b.End })
		}
	}
}

// isOccurrence reports whether m is an occurrence of its word. A head is judged as an entry is, and is excused
// later, with the hit that it starts. Any other word must be plainly there.
func (s *wordScan) isOccurrence(m *match.Match) bool {
	if s.book.words[m.Class.Number].use == asHead {
		return !s.scanner.IsInnocentCut(m)
	}
	return !m.Cut && !s.found.IsAllowed(m)
}

func (s *wordScan) addIfOccurrence(m *match.Match) {
	if !s.isOccurrence(m) {
		return
	}
	list := s.occurrencesOf(m.Class.Number)
	if list == nil {
		place := len(s.seen.Members)
		s.seen.Add(m.Class.Number)
		if place == len(s.lists) {
			s.lists = append(s.lists, occurrences{})
		}
		list = &s.lists[place]
		*list = occurrences{matches: list.matches[:0], firstEnd: m.End}
	}
	list.matches = append(list.matches, *m)
	list.firstEnd = min(list.firstEnd, m.End)
	list.lastStart = max(list.lastStart, m.Start)
}

// forgetAll empties every list, and keeps what the survey is for: which words were seen, first and last.
func (s *wordScan) forgetAll() {
	for place := range s.seen.Members {
		s.lists[place].matches = s.lists[place].matches[:0]
	}
}

// forgetSettled keeps of each word the last occurrence before the heads that are still to come,
// and those after it. Of a group it keeps more, since the last ones may overlap those of other groups.
func (s *wordScan) forgetSettled() {
	// A head that is not scanned yet can reach back a little, by the symbols that it starts with.
	horizon := s.settled - sectionSize
	for place, number := range s.seen.Members {
		list := &s.lists[place]
		if next := list.endingBy(s.settled); next < len(list.matches) && s.book.words[number].use == asHead {
			horizon = min(horizon, list.matches[next].Start)
		}
	}
	for place, number := range s.seen.Members {
		list, kept := &s.lists[place], 1
		if s.book.words[number].use == asGroup {
			kept = MaxGroups * maxOverlapping
		}
		list.matches = slices.Delete(list.matches, 0, max(list.endingBy(horizon)-kept, 0))
	}
}

// recycle lets go of the text, and of what a very long one has grown.
func (s *wordScan) recycle() {
	for place := range s.seen.Members {
		s.lists[place].matches = match.Recycle(s.lists[place].matches)
	}
	s.detector.Reset("", 0, nil)
	s.book, s.text, s.buffer = nil, "", match.Recycle(s.buffer)
}

// endingBy returns how many of the occurrences end at or before pos.
func (o *occurrences) endingBy(pos int) int {
	return sort.Search(len(o.matches), func(i int) bool { return o.matches[i].End > pos })
}

// startingBefore returns how many of the occurrences start before pos.
func (o *occurrences) startingBefore(pos int) int {
	return sort.Search(len(o.matches), func(i int) bool { return o.matches[i].Start >= pos })
}
