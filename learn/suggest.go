package learn

import (
	"cmp"
	"context"
	"slices"

	"github.com/wordsieve/wordsieve"
)

// Suggestion is a phrase for a list, with what it would do to the examples.
type Suggestion struct {
	Phrase string `json:"phrase"`
	// Gained counts the examples that it puts right, beyond those that earlier suggestions do: for an entry, harmful
	// ones that the filter misses, and for an allow phrase, clean ones that it flags.
	Gained int `json:"gained"`
	// Wrong counts those that it puts wrong: clean ones that an entry would flag, or harmful ones that an allow phrase
	// would let through.
	Wrong int `json:"wrong"`
}

// Suggestions are the phrases of both kinds, the most useful first.
type Suggestions struct {
	Entries []Suggestion `json:"entries"`
	Allow   []Suggestion `json:"allow"`
	// Missed counts the harmful examples that have no hit, and Overturned the clean ones that are flagged.
	Missed     int `json:"missed"`
	Overturned int `json:"overturned"`
}

const (
	// maxSuggestions of each kind is as many as a person will read.
	maxSuggestions = 50
	// minGroups is in how many unrelated examples a phrase must be. Fewer could be chance.
	minGroups = 3
	// minOdds is how many times commoner a phrase must be on its own side than on the other.
	minOdds = 20
	// wrongCost is how many gained examples make up for one that is put wrong.
	wrongCost = 5
)

// Suggest proposes entries that would catch what the filter misses, and allow phrases that would excuse what it flags
// in vain. Together, the entries flag at most the share o.FalseAlarms of the clean examples.
//
// The figures are those of the examples themselves, so expect less of new texts. A phrase can be common in spam and
// innocent elsewhere, as a greeting is: have a person read them before they are used.
func Suggest(ctx context.Context, examples []Example, o Options) (s Suggestions, err error) {
	if err := CheckFalseAlarms(o.FalseAlarms); err != nil {
		return s, err
	}
	examples = usable(examples)
	if err := checkCounts(examples, DefaultFalseAlarms); err != nil {
		return s, err
	}
	work := newWork(o)
	samples, err := prepare(ctx, examples, o.Filter, work)
	if err != nil {
		return s, err
	}
	cases := make([]suggestionCase, len(examples))
	err = work.inChunks(ctx, len(cases), func(from, to int) {
		for i := from; i < to; i++ {
			cases[i] = newCase(examples[i], samples[i].group, o.Filter)
		}
	})
	if err != nil {
		return s, err
	}
	for i := range cases {
		switch c := &cases[i]; {
		case c.harmful && !c.hasHit:
			s.Missed++
		case !c.harmful && c.isFlagged:
			s.Overturned++
		}
	}
	entries, err := entryCandidates(ctx, work, cases)
	if err != nil {
		return s, err
	}
	s.Entries = choose(entries, cases, harmfulSide, o.falseAlarms())
	work.add((1 - readingShare) / 2)
	allow, err := allowCandidates(ctx, work, cases)
	s.Allow = choose(allow, cases, cleanSide, o.falseAlarms())
	work.add((1 - readingShare) / 2)
	return s, err
}

// suggestionCase is an example with what the filter makes of it.
type suggestionCase struct {
	text              string // what a reader sees
	harmful           bool
	group             int
	hasHit, isFlagged bool
	hits              []wordsieve.Hit // in text
}

func newCase(e Example, group int, filter *wordsieve.Filter) suggestionCase {
	c := suggestionCase{text: visibleText(filter, e.Text), harmful: e.Harmful, group: group}
	if filter == nil {
		return c
	}
	filter = filter.WithModel(nil)
	verdict := filter.Check(e.Text)
	c.hasHit, c.isFlagged, c.hits = len(verdict.Hits) > 0, verdict.Action != wordsieve.Pass, verdict.Hits
	if c.hasHit && filter.TakesHTML() { // those hits are placed in the markup
		c.hits = nil
		for _, candidate := range filter.Explain(e.Text).Candidates {
			if candidate.Kept {
				c.hits = append(c.hits, candidate.Hit)
			}
		}
	}
	return c
}

// candidate is a phrase, with the cases that it would put right and wrong.
type candidate struct {
	phrase       string
	right, wrong []int
	// doubt is how many cases it is taken to put wrong beside those, since the examples are not all there is.
	doubt float64
}

// choose takes the best candidate again and again, each time by what the earlier ones have left. The candidates put
// right cases of the side own, and together may put wrong a share of the other side.
func choose(candidates []candidate, cases []suggestionCase, own int, wrongShare float64) []Suggestion {
	var totals [2]float64
	for i := range cases {
		totals[side(cases[i].harmful)]++
	}
	other := 1 - own
	candidates = slices.DeleteFunc(candidates, func(c candidate) bool {
		return float64(len(c.right))/totals[own] < minOdds*(float64(len(c.wrong))+c.doubt)/totals[other]
	})
	// Of two that do the same, the longer is less likely to be innocent.
	slices.SortFunc(candidates, func(a, b candidate) int {
		return cmp.Or(len(b.phrase)-len(a.phrase), cmp.Compare(a.phrase, b.phrase))
	})
	chosen := []Suggestion{}
	settled := make([]bool, len(cases))
	isSettled := func(i int) bool { return settled[i] }
	for room := int(wrongShare * totals[other]); len(chosen) < maxSuggestions; {
		var best *candidate
		bestWorth := 0.0
		for i := range candidates {
			c := &candidates[i]
			c.right = slices.DeleteFunc(c.right, isSettled)
			if float64(len(c.right)) <= bestWorth || len(c.wrong) > room {
				continue
			}
			groups := countGroups(c.right, cases)
			worth := float64(groups) - wrongCost*(float64(len(c.wrong))+c.doubt)
			if groups >= minGroups && worth > bestWorth {
				best, bestWorth = c, worth
			}
		}
		if best == nil {
			break
		}
		chosen = append(chosen, Suggestion{Phrase: best.phrase, Gained: len(best.right), Wrong: len(best.wrong)})
		room -= len(best.wrong)
		for _, i := range best.right {
			settled[i] = true
		}
	}
	return chosen
}

func countGroups(indexes []int, cases []suggestionCase) int {
	groups := make([]int, len(indexes))
	for i, index := range indexes {
		groups[i] = cases[index].group
	}
	slices.Sort(groups)
	return len(slices.Compact(groups))
}
