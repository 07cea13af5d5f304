package disguise

import (
	"math"
	"math/bits"
	"slices"

	"github.com/wordsieve/wordsieve/internal/engine/deadline"
	"github.com/wordsieve/wordsieve/internal/engine/fold"
	"github.com/wordsieve/wordsieve/internal/engine/match"
)

// Search is the working memory of a search, for one goroutine at a time.
type Search struct {
	// Deadline makes the search give up with what it has.
	Deadline deadline.Signal
	// Doubted, if it is not nil, is told of each candidate that would have had the confidence DoubtedBelow, but for an
	// innocent explanation.
	Doubted      func(m match.Match, reason string)
	DoubtedBelow float64

	text      string
	least     float64 // the least confidence that is reported
	minScore  float32 // and its score
	listCost  float32 // of meaning one entry among so many
	finder    *Finder
	index     *index
	removed   map[match.Term]bool // the terms of index that are not reported
	found     []match.Match
	stepsLeft int // for the cell or the token in hand

	window         // of the Chinese search
	starts []int32 // scratch for listPlaces
	token  token   // of the English search
	// lettersSeen is how far into the token the try in hand has looked. See deadEnds.
	lettersSeen int
	slips       [rememberedSlips]slip
}

const (
	// maxSteps bounds the work for one cell or token, whatever the list and the text.
	maxSteps = 2000
	// temperature divides a score before it becomes a confidence, because the models are too sure of themselves.
	temperature = 2
	// A guess is never certain. Nor is its confidence zero, which is how a sure match is known.
	minConfidence, maxConfidence = 0.01, 0.99
)

// confidenceOf turns a score, which is a logarithm of odds, into a number between 0 and 1.
func confidenceOf(score float32) float32 {
	confidence := 1 / (1 + math.Exp(-float64(score)/temperature))
	return float32(min(max(confidence, minConfidence), maxConfidence))
}

// scoreOf is the inverse of confidenceOf.
func scoreOf(confidence float64) float32 {
	return float32(temperature * math.Log(confidence/(1-confidence)))
}

const (
	// shortList is the most entries among which each is taken to be as likely as if it stood alone.
	shortList = 512
	// costPerDoubling would be ln 2 if all entries were equally likely. It is less, as some are common in any list.
	// It is not fitted: only false alarms are measured with a long list, so a fit would raise it without end.
	costPerDoubling = 0.5
)

// listCost returns what a list of that many terms counts against each Chinese guess. The more there are, the rarer the
// average one is, and the more ordinary text resembles one by chance.
func listCost(terms int) float32 {
	doublings := bits.Len(uint(max(terms-1, 0) / shortList))
	return costPerDoubling * float32(doublings)
}

// Find returns the matches in text of at least that confidence, in no order. They are valid until s is used again.
func (s *Search) Find(f *Finder, text string, least float64) []match.Match {
	if least != s.least { // a logarithm for each text would show in its time
		s.least, s.minScore = least, scoreOf(least)
	}
	s.text, s.found = text, s.found[:0]
	s.finder = f
	s.listCost = listCost(len(f.base.terms) + len(f.patch.terms) - len(f.removed))
	s.findIn(f.base, f.removed)
	s.findIn(f.patch, nil)
	s.text, s.finder, s.index, s.removed = "", nil, nil, nil // a pooled Search must not keep them alive
	return s.found
}

func (s *Search) findIn(x *index, removed map[match.Term]bool) {
	s.index, s.removed = x, removed
	if x.chinese != nil {
		s.findChinese()
	}
	// The Chinese search has read the whole text, and most have no letters.
	if x.english != nil && (x.chinese == nil || s.sawLetter) {
		s.findEnglish()
	}
}

// report records text[start:end] as a match of the terms that end at n, if the score less the doubts is high enough.
// Of the ways to explain one span as one term it keeps the best. Earlier matches with this start must all be in
// found[firstMatch:].
func (s *Search) report(t *trie, n *node, firstMatch, start, end int, via fold.Via, score float32, d doubts) {
	isDoubted := s.Doubted != nil && score >= scoreOf(s.DoubtedBelow) && score-d.total < scoreOf(s.DoubtedBelow)
	score -= d.total
	if score < s.minScore && !isDoubted {
		return
	}
	confidence := confidenceOf(score)
	for _, i := range t.termsOf(n) {
		term := &s.index.terms[i]
		if s.removed != nil && s.removed[*term] {
			continue
		}
		m := match.NewMatch(term.Word, term.Class, start, end, via)
		m.Confidence = confidence
		if isDoubted {
			s.Doubted(m, d.reason)
			continue
		}
		same := slices.IndexFunc(s.found[firstMatch:], func(old match.Match) bool {
			return old.End == end && old.Class == m.Class && old.Word == m.Word
		})
		if same < 0 {
			s.found = append(s.found, m)
			continue
		}
		// A tie is settled by the disguises, so that the order in which they were tried does not show.
		old := &s.found[firstMatch+same]
		if confidence > old.Confidence || confidence == old.Confidence && via < old.Via(s.text) {
			*old = m
		}
	}
}
