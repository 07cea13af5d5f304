package main

import (
	"fmt"
	"runtime"
	"strings"
	"time"

	"github.com/wordsieve/wordsieve/bench/internal/markdown"
)

// buildTargets give the most time, as a multiple of the trie's, and the most heap.
var buildTargets = map[string]struct{ time, megabytes float64 }{
	"zh64k":     {1, 6},
	millionName: {2, 80},
}

// builder is one row of the table, with its measurements.
type builder struct {
	name               string
	build              func(words []string) (any, error)
	seconds, megabytes []float64
}

// building measures the time and the heap that it takes to build the large lists.
func (b *bench) building() error {
	t := markdown.Table{
		Title: "Building", TextColumns: 2,
		About: "Time from a slice of words to a matcher, against the map-based trie, " +
			"and the heap that it then holds, any words it keeps included.",
		Header: []string{"list", "matcher", "ms", "× trie", "time target", "MB", "heap target"},
	}
	for _, s := range b.workloads {
		target, ok := buildTargets[s.name]
		if !ok {
			continue
		}
		w, err := s.load(b.data)
		if err != nil {
			return err
		}
		builders := []*builder{{name: trieName, build: func(words []string) (any, error) {
			return newTrie(words), nil
		}}}
		for _, level := range fastLevels {
			build := func(words []string) (any, error) { return newFilter(words, level) }
			builders = append(builders, &builder{name: level.String(), build: build})
		}
		fmt.Fprintf(b.progress, "%s: timing builds\n", w.name)
		for range b.rounds {
			for _, each := range builders {
				if err := each.measure(w.words); err != nil {
					return fmt.Errorf("building %s for %s: %w", each.name, w.name, err)
				}
			}
		}
		for _, each := range builders {
			seconds, megabytes := median(each.seconds), median(each.megabytes)
			ratio := seconds / median(builders[0].seconds)
			var timeTarget, heapTarget string
			if each.name != trieName {
				timeTarget = fmt.Sprintf("%g× %s", target.time, markdown.Outcome(ratio <= target.time))
				heapTarget = fmt.Sprintf("%g %s", target.megabytes, markdown.Outcome(megabytes <= target.megabytes))
			}
			t.Add(w.name, each.name, fmt.Sprintf("%.0f", seconds*inMilliseconds),
				fmt.Sprintf("%.2f", ratio), timeTarget, fmt.Sprintf("%.2f", megabytes), heapTarget)
		}
	}
	t.Print(b.out)
	return nil
}

// measure builds from a copy of the words that nothing else refers to, so that
// those which the result keeps alive are counted as its own.
func (b *builder) measure(words []string) error {
	before := liveHeap()
	own := make([]string, len(words))
	for i, word := range words {
		own[i] = strings.Clone(word)
	}
	start := time.Now()
	built, err := b.build(own)
	b.seconds = append(b.seconds, time.Since(start).Seconds())
	b.megabytes = append(b.megabytes, (liveHeap()-before)/megabyte)
	runtime.KeepAlive(built)
	runtime.KeepAlive(words)
	return err
}
