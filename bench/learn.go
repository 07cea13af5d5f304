package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/bench/internal/dataset"
	"github.com/wordsieve/wordsieve/bench/internal/markdown"
	"github.com/wordsieve/wordsieve/learn"
	"github.com/wordsieve/wordsieve/lexicon"
)

// This file measures what models and suggestions find. Each learns from some odd lines of a site, with the
// built-in list and the default share of false alarms, and is tried on all its even lines.

// siteNames are the sources that have both harmful and clean lines.
var siteNames = []string{"zh-sms", "en-sms", "zh-shop", "en-chat", "en-forum"}

// exampleCounts are the points of a curve. The table is for tabledExamples.
var exampleCounts = []int{250, 500, 1000, 2000, 4000, 8000}

const tabledExamples = 1000

// site is the two sides of one source.
type site struct {
	name           string
	harmful, clean *dataset.Set
}

// readSites returns those that the data has.
func (b *bench) readSites() (sites []site, err error) {
	if b.data == "" {
		return nil, errNoData
	}
	for _, name := range siteNames {
		harmful, harmfulErr := dataset.ReadSet(b.data, "harmful/"+name)
		clean, cleanErr := dataset.ReadSet(b.data, "clean/"+name)
		switch err := errors.Join(harmfulErr, cleanErr); {
		case err == nil:
			sites = append(sites, site{name, harmful, clean})
		case !errors.Is(err, os.ErrNotExist):
			return nil, err
		}
	}
	return sites, nil
}

// draw returns so many of the odd lines at random, or all if there are fewer.
func (s site) draw(n, seed int) (examples []learn.Example) {
	for _, set := range []*dataset.Set{s.harmful, s.clean} {
		for _, line := range set.Tuning {
			examples = append(examples, learn.Example{Text: line, Harmful: set == s.harmful})
		}
	}
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	random.Shuffle(len(examples), func(i, j int) { examples[i], examples[j] = examples[j], examples[i] })
	return examples[:min(n, len(examples))]
}

// outcomes has the percentages of several draws.
type outcomes struct{ found, alarms []float64 }

func (o *outcomes) add(s site, f *wordsieve.Filter, counts func(wordsieve.Verdict) bool) {
	percent := func(lines []string) float64 {
		n := 0
		for _, line := range lines {
			if counts(f.Check(line)) {
				n++
			}
		}
		return dataset.Percent(n, len(lines))
	}
	o.found = append(o.found, percent(s.harmful.SetAside))
	o.alarms = append(o.alarms, percent(s.clean.SetAside))
}

func (o *outcomes) String() string {
	if len(o.found) == 0 {
		return notMeasured
	}
	return fmt.Sprintf("%.0f / %.1f", median(o.found), median(o.alarms))
}

func isFlagged(v wordsieve.Verdict) bool { return v.Action != wordsieve.Pass }

func isSuspect(v wordsieve.Verdict) bool { return v.Suspect }

// tryModels returns what models of so many examples find by themselves, and together with the list.
// Draws that have too few of one side are left out.
func (b *bench) tryModels(s site, list *wordsieve.Filter, n int) (alone, together outcomes, err error) {
	for seed := range b.rounds {
		model, _, err := learn.Train(context.Background(), s.draw(n, seed), learn.Options{Filter: list})
		if _, tooFew := errors.AsType[*learn.TooFewError](err); tooFew {
			continue
		}
		if err != nil {
			return alone, together, err
		}
		alone.add(s, list.WithModel(model), isSuspect)
		together.add(s, list.WithModel(model), isFlagged)
	}
	return alone, together, nil
}

// trySuggestions returns what the list finds once it has every suggested entry.
func (b *bench) trySuggestions(s site, list *wordsieve.Filter) (o outcomes, err error) {
	for seed := range b.rounds {
		found, err := learn.Suggest(context.Background(), s.draw(tabledExamples, seed), learn.Options{Filter: list})
		if err != nil {
			return o, err
		}
		entries := lexicon.Entries()
		for _, suggestion := range found.Entries {
			entries = append(entries, wordsieve.Entry{Word: suggestion.Phrase})
		}
		longer, err := ruleList{entries: entries}.filter()
		if err != nil {
			return o, err
		}
		o.add(s, longer, isFlagged)
	}
	return o, nil
}

func (b *bench) learning() error {
	sites, sitesErr := b.readSites()
	list, listErr := lexicon.New()
	if err := errors.Join(sitesErr, listErr); err != nil {
		return err
	}
	t := markdown.Table{
		Title: "Learning", TextColumns: 1,
		Header: []string{"site", "list", "list and model", "model", "its least and most found", "list and suggestions"},
		About:  "Percent of harmful / clean even lines flagged, after learning from 1,000 odd ones.",
	}
	x := axis{title: "examples", least: 250, most: 8000, logarithmic: true, label: abbreviated}
	found := panel{title: "Harmful lines that are suspect", y: axis{most: 100, label: asPercent}}
	alarms := panel{title: "Clean lines that are suspect", y: axis{most: 3, label: asPercent}}
	found.y.ticks, alarms.y.ticks = []float64{0, 25, 50, 75, 100}, []float64{0, 1, 2, 3}
	for _, n := range exampleCounts {
		x.ticks = append(x.ticks, float64(n))
	}
	found.x, alarms.x = x, x
	for _, s := range sites {
		var listed outcomes
		listed.add(s, list, isFlagged)
		suggested, err := b.trySuggestions(s, list)
		if err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		foundCurve, alarmCurve := curve{name: s.name}, curve{name: s.name}
		for _, n := range exampleCounts {
			alone, together, err := b.tryModels(s, list, n)
			if err != nil {
				return fmt.Errorf("%s: %w", s.name, err)
			}
			if len(alone.found) == 0 {
				continue
			}
			drawn := len(s.draw(n, 0))
			foundCurve.points = append(foundCurve.points, point{float64(drawn), median(alone.found)})
			alarmCurve.points = append(alarmCurve.points, point{float64(drawn), median(alone.alarms)})
			if n == tabledExamples {
				spread := fmt.Sprintf("%.0f–%.0f", slices.Min(alone.found), slices.Max(alone.found))
				t.Add(s.name, listed.String(), together.String(), alone.String(), spread, suggested.String())
			}
			if drawn < n {
				break
			}
		}
		found.curves, alarms.curves = append(found.curves, foundCurve), append(alarms.curves, alarmCurve)
	}
	t.Print(b.out)
	if b.plots == "" {
		return nil
	}
	return writeChart(filepath.Join(b.plots, "learning.svg"), found, alarms)
}
