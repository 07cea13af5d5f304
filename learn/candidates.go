package learn

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/wordsieve/wordsieve"
)

// This file finds the phrases that are worth trying, and tries them with the real matcher, so that boundaries,
// disguises and context count just as they will in use.

const (
	// maxCandidates is how many of the commonest phrases are tried.
	maxCandidates = 5000
	// maxCounted bounds the memory of counting phrases. Past it, no new one is counted: the examples are shuffled,
	// so every common phrase has come by then.
	maxCounted = 1 << 20
	// A phrase of everyday words has everydayDoubt, and any other leastDoubt.
	leastDoubt, everydayDoubt = 0.2, 1
)

// commonest returns the phrases that are in the most groups, given those of each case.
func commonest(cases []suggestionCase, phrasesOf func(*suggestionCase) []string) []string {
	counts, doneGroups := map[string]int{}, map[int]bool{}
	for i := range cases {
		if doneGroups[cases[i].group] {
			continue
		}
		phrases := phrasesOf(&cases[i])
		doneGroups[cases[i].group] = len(phrases) > 0
		slices.Sort(phrases)
		for _, phrase := range slices.Compact(phrases) {
			if len(counts) < maxCounted || counts[phrase] > 0 {
				counts[phrase]++
			}
		}
	}
	maps.DeleteFunc(counts, func(phrase string, n int) bool {
		return n < minGroups || wordsieve.Entry{Word: phrase, Match: wordsieve.Standard}.Validate() != nil
	})
	phrases := slices.SortedFunc(maps.Keys(counts), func(a, b string) int {
		return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b))
	})
	return phrases[:min(len(phrases), maxCandidates)]
}

// trial says how candidates of one kind are tried.
type trial struct {
	options []wordsieve.Option
	// own is the side whose cases they put right.
	own int
	// concerns says whether a case could change, and changes whether these hits of one phrase in it do change it.
	concerns func(*suggestionCase) bool
	changes  func(c *suggestionCase, hits []wordsieve.Hit) bool
}

// run finds phrases in the cases.
func (t trial) run(ctx context.Context, work *work, cases []suggestionCase, phrases []string) ([]candidate, error) {
	if len(phrases) == 0 {
		return nil, nil
	}
	filter, err := wordsieve.New(wordsieve.Words(phrases...), append(t.options, wordsieve.WithOverlap())...)
	if err != nil {
		return nil, err
	}
	candidates, byPhrase := make([]candidate, len(phrases)), map[string]*candidate{}
	for i, phrase := range phrases {
		candidates[i] = candidate{phrase: phrase, doubt: leastDoubt}
		byPhrase[phrase] = &candidates[i]
	}
	var adding sync.Mutex
	err = work.inChunks(ctx, len(cases), func(from, to int) {
		for i := from; i < to; i++ {
			c := &cases[i]
			if !t.concerns(c) {
				continue
			}
			hitsOf := map[string][]wordsieve.Hit{}
			for _, hit := range filter.Find(c.text) {
				hitsOf[hit.Word] = append(hitsOf[hit.Word], hit)
			}
			adding.Lock()
			for phrase, hits := range hitsOf {
				switch found := byPhrase[phrase]; {
				case !t.changes(c, hits):
				case side(c.harmful) == t.own:
					found.right = append(found.right, i)
				default:
					found.wrong = append(found.wrong, i)
				}
			}
			adding.Unlock()
		}
	})
	return candidates, err
}

// entryCandidates returns the common phrases of the harmful cases that have no hit.
func entryCandidates(ctx context.Context, work *work, cases []suggestionCase) ([]candidate, error) {
	phrases := commonest(cases, func(c *suggestionCase) []string {
		if !c.harmful || c.hasHit {
			return nil
		}
		return phrasesIn(c.text)
	})
	candidates, err := trial{
		own:      harmfulSide,
		concerns: func(c *suggestionCase) bool { return !c.harmful || !c.hasHit },
		changes:  func(*suggestionCase, []wordsieve.Hit) bool { return true },
	}.run(ctx, work, cases, phrases)
	for i := range candidates {
		if isEveryday(candidates[i].phrase) {
			candidates[i].doubt = everydayDoubt
		}
	}
	return candidates, err
}

// allowCandidates returns the common phrases around the hits of the clean cases that are flagged.
func allowCandidates(ctx context.Context, work *work, cases []suggestionCase) ([]candidate, error) {
	phrases := commonest(cases, func(c *suggestionCase) (phrases []string) {
		if c.harmful || !c.isFlagged {
			return nil
		}
		for _, hit := range c.hits {
			phrases = append(phrases, phrasesAround(c.text, hit)...)
		}
		return phrases
	})
	candidates, err := trial{
		options:  []wordsieve.Option{wordsieve.WithoutContext()},
		own:      cleanSide,
		concerns: func(c *suggestionCase) bool { return c.isFlagged },
		changes:  excusesAll,
	}.run(ctx, work, cases, phrases)
	for i := range candidates {
		candidates[i].doubt = 0 // it can only undo one entry in one phrase
	}
	return candidates, err
}

// excusesAll reports whether every hit of a case lies inside an occurrence of a phrase.
func excusesAll(c *suggestionCase, occurrences []wordsieve.Hit) bool {
	for _, hit := range c.hits {
		holdsHit := func(o wordsieve.Hit) bool { return o.Start <= hit.Start && hit.End <= o.End }
		if !slices.ContainsFunc(occurrences, holdsHit) {
			return false
		}
	}
	return true
}
