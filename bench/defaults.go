package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/bench/internal/markdown"
	"github.com/wordsieve/wordsieve/internal/engine/prefilter"
	"github.com/wordsieve/wordsieve/lexicon"
)

// This file measures the default configuration: Check, at the level standard, with a list that is
// rich in rules and with the built-in allow phrases.

// defaultTexts are the texts that each list is measured on.
var defaultTexts = []string{"text-zh", "text-en"}

// ruleList is a list that has rules as well as words.
type ruleList struct {
	name    string
	entries []wordsieve.Entry
	// targets are multiples of Hyperscan's speed on the list's literal words, by text.
	targets map[string]float64
}

// ruleLists returns the built-in list, and the fixed one of the data.
func (b *bench) ruleLists() ([]ruleList, error) {
	if b.data == "" {
		return nil, errNoData
	}
	path := filepath.Join(b.data, "speed", "rules.json")
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var fixed []wordsieve.Entry
	if err := json.Unmarshal(content, &fixed); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return []ruleList{
		{"built-in", lexicon.Entries(), map[string]float64{"text-zh": 0.7, "text-en": 0.3}},
		{"rules.json", fixed, map[string]float64{"text-zh": 0.5, "text-en": 0.2}},
	}, nil
}

func (l ruleList) filter() (*wordsieve.Filter, error) {
	return wordsieve.New(l.entries, wordsieve.WithAllow(lexicon.Allow()...))
}

// literalWords returns what a literal matcher can take of the list: the word of each entry that is
// neither an expression nor a detector, without its conditions.
func (l ruleList) literalWords() (words []string) {
	for _, e := range l.entries {
		if e.Kind == wordsieve.Literal {
			words = append(words, e.Word)
		}
	}
	slices.Sort(words)
	return slices.Compact(words)
}

func (b *bench) defaultSpeed() error {
	lists, err := b.ruleLists()
	if err != nil {
		return err
	}
	t := markdown.Table{
		Title: "The default configuration", TextColumns: 2, Header: []string{"list", "text", hyperscanName},
		About: "MB/s on one core with one call of Check per message, by kernel, and the ratio to Hyperscan, " +
			"which is given only the list's literal words. The target is for the best kernel.",
	}
	kernels := prefilter.Kernels()
	t.Header = slices.Concat(t.Header, kernels, []string{"target"})
	for _, list := range lists {
		for _, text := range defaultTexts {
			r, err := b.raceDefault(list, text)
			if err != nil {
				return err
			}
			base := r.speeds[hyperscanName]
			row := []string{list.name, text, ratioCell(base, 0)}
			for _, kernel := range kernels {
				row = append(row, ratioCell(r.speeds[checkRow(kernel)], base))
			}
			result := notMeasured
			if base > 0 {
				ratio := r.speeds[checkRow(bestKernel())] / base
				result = fmt.Sprintf("%.1f× %s", list.targets[text], markdown.Outcome(ratio >= list.targets[text]))
			}
			t.Add(append(row, result)...)
		}
	}
	t.Print(b.out)
	return nil
}

func checkRow(kernel string) string { return "check/" + kernel }

// raceDefault races Check, with each kernel, against Hyperscan.
func (b *bench) raceDefault(list ruleList, text string) (*race, error) {
	w := &workload{source: source{name: list.name + " on " + text}, words: list.literalWords()}
	if err := w.readMessages(filepath.Join(b.data, "speed", text+".txt")); err != nil {
		return nil, err
	}
	f, err := list.filter()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", list.name, err)
	}
	chosen := *b
	chosen.matchers = []matcher{{name: hyperscanName, level: wordsieve.Exact, build: buildHyperscan}}
	for _, kernel := range prefilter.Kernels() {
		checkAll := func() (t tally) {
			defer prefilter.Use(kernel)()
			for _, message := range w.messages {
				t.add(len(f.Check(message).Hits))
			}
			return t
		}
		chosen.matchers = append(chosen.matchers, matcher{
			name: checkRow(kernel), level: wordsieve.Standard, kernel: kernel,
			build: func(*workload) (*scanner, error) { return &scanner{pass: checkAll}, nil },
		})
	}
	return chosen.race(w)
}
