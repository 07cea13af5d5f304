package main

import (
	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/engine/prefilter"
)

// matcher is one row of the speed table.
type matcher struct {
	name string
	// level says what it counts. Matchers of one level must agree; zero is like no other.
	level  wordsieve.Level
	kernel string // empty for a peer
	goPeer bool   // whether it is a peer in pure Go
	build  func(*workload) (*scanner, error)
}

// scanner is a matcher built for one workload.
type scanner struct {
	pass func() tally // searches every message, with one call each
	free func()       // releases C memory; may be nil
}

func (s *scanner) close() {
	if s.free != nil {
		s.free()
	}
}

// tally is what one pass found.
type tally struct{ hits, messages int }

func (t *tally) add(hits int) {
	if hits > 0 {
		t.hits += hits
		t.messages++
	}
}

// skipError says why a peer cannot run a workload. The run goes on without it.
type skipError string

func (e skipError) Error() string { return string(e) }

const (
	hyperscanName = "hyperscan"
	goAwayName    = "go-away"
	trieName      = "trie"
	lookupName    = "lookup"
)

// fastLevels are the levels that have targets of memory, and are measured with each kernel.
var fastLevels = []wordsieve.Level{wordsieve.Exact, wordsieve.Standard}

// maxDeepWords is the longest list that the level deep is measured with.
const maxDeepWords = 100_000

// bestKernel returns the fastest kernel that this processor has.
func bestKernel() string { return prefilter.Kernels()[0] }

var everyLevel = []wordsieve.Level{wordsieve.Exact, wordsieve.Standard, wordsieve.Deep}

func allMatchers() []matcher {
	all := []matcher{{name: hyperscanName, level: wordsieve.Exact, build: buildHyperscan}}
	for _, level := range fastLevels {
		for _, kernel := range prefilter.Kernels() {
			all = append(all, matcher{
				name: rowName(level, kernel), level: level, kernel: kernel,
				build: func(w *workload) (*scanner, error) { return buildWordsieve(w, level, kernel) },
			})
		}
	}
	return append(all,
		matcher{
			name: rowName(wordsieve.Deep, bestKernel()), level: wordsieve.Deep, kernel: bestKernel(), build: buildDeep,
		},
		matcher{name: "coregx", level: wordsieve.Exact, goPeer: true, build: buildCoregx},
		matcher{name: "anknown", level: wordsieve.Exact, goPeer: true, build: buildAnknown},
		matcher{name: "bobusumisu", level: wordsieve.Exact, goPeer: true, build: buildBobuSumisu},
		matcher{name: trieName, level: wordsieve.Exact, goPeer: true, build: buildTrie},
		matcher{name: lookupName, build: buildLookup},
		matcher{name: goAwayName, goPeer: true, build: buildGoAway},
	)
}

// buildDeep takes only the best kernel, which matters little at this level.
func buildDeep(w *workload) (*scanner, error) {
	if len(w.words) > maxDeepWords {
		return nil, skipError("it is not meant for so long a list")
	}
	return buildWordsieve(w, wordsieve.Deep, bestKernel())
}

func rowName(level wordsieve.Level, kernel string) string { return level.String() + "/" + kernel }

// names lists the values of -matchers that choose m.
func (m matcher) names() []string {
	if m.kernel == "" {
		return []string{m.name}
	}
	return []string{"wordsieve", m.level.String(), m.kernel, m.name}
}

// newFilter builds the filters that are measured: exact reports overlaps, as
// the peers do, and the others have the default options.
func newFilter(words []string, level wordsieve.Level) (*wordsieve.Filter, error) {
	options := []wordsieve.Option{wordsieve.WithMatch(level)}
	if level == wordsieve.Exact {
		options = append(options, wordsieve.WithOverlap())
	}
	return wordsieve.New(wordsieve.Words(words...), options...)
}

func buildWordsieve(w *workload, level wordsieve.Level, kernel string) (*scanner, error) {
	f, err := newFilter(w.words, level)
	if err != nil {
		return nil, err
	}
	var hits []wordsieve.Hit
	return &scanner{pass: func() (t tally) {
		defer prefilter.Use(kernel)()
		for _, message := range w.messages {
			hits = f.AppendHits(hits[:0], message)
			t.add(len(hits))
		}
		return t
	}}, nil
}
