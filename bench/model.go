package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/bench/internal/markdown"
	"github.com/wordsieve/wordsieve/learn"
	"github.com/wordsieve/wordsieve/lexicon"
)

// This file measures what a model costs: in a check, and to train.

// The most examples that are trained on are a tenth of bench.maxEntries, and the least a tenth of those.
const entriesPerExample = 10

// joinedExamples makes any number of different examples, each from the halves of two messages. Those that the list
// flags are harmful, but for one in ten that has the wrong label, as some do in real life.
func joinedExamples(messages []string, list *wordsieve.Filter, n int) []learn.Example {
	const stride, mislabelled = 7919, 10 // a prime, so that the second halves come in another order
	examples := make([]learn.Example, n)
	for i := range examples {
		first, second := messages[i%len(messages)], messages[(i*stride+i/len(messages))%len(messages)]
		text := strings.ToValidUTF8(first[:len(first)/2]+second[len(second)/2:], "")
		examples[i] = learn.Example{Text: text, Harmful: list.Contains(text) != (i%mislabelled == 0)}
	}
	return examples
}

func (b *bench) modelCosts() error {
	list, err := lexicon.New()
	if b.data == "" || err != nil {
		return errors.Join(errNoData, err)
	}
	t := markdown.Table{
		Title: "The cost of a model", TextColumns: 1,
		Header: []string{"text", "examples", "training, s", "allocated, MB", "file, MB", "Check", "with the model"},
		About:  "Training on all cores, and MB/s of Check on one, with the built-in list.",
	}
	most := b.maxEntries / entriesPerExample
	for _, text := range []string{"text-zh", "text-en"} {
		w := &workload{source: source{name: text}}
		if err := w.readMessages(filepath.Join(b.data, "speed", text+".txt")); err != nil {
			return err
		}
		for _, n := range []int{most / entriesPerExample, most} {
			cells, err := b.costOfModel(w, list, joinedExamples(w.messages, list, n))
			if err != nil {
				return fmt.Errorf("%s: %w", text, err)
			}
			t.Add(append([]string{text, fmt.Sprint(n)}, cells...)...)
		}
	}
	t.Print(b.out)
	return nil
}

func (b *bench) costOfModel(w *workload, list *wordsieve.Filter, examples []learn.Example) ([]string, error) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	start := time.Now()
	model, _, err := learn.Train(context.Background(), examples, learn.Options{Filter: list})
	if err != nil {
		return nil, err
	}
	took := time.Since(start)
	runtime.ReadMemStats(&after)
	file, err := model.MarshalBinary()

	checkAll := func(f *wordsieve.Filter) *scanner {
		return &scanner{pass: func() (t tally) {
			for _, message := range w.messages {
				t.add(len(f.Check(message).Hits))
			}
			return t
		}}
	}
	speeds := b.timeInTurns([]entrant{{"list", checkAll(list)}, {"model", checkAll(list.WithModel(model))}}, w.size)
	base := median(speeds["list"])
	return []string{
		fmt.Sprintf("%.1f", took.Seconds()),
		fmt.Sprintf("%.0f", float64(after.TotalAlloc-before.TotalAlloc)/megabyte),
		fmt.Sprintf("%.2f", float64(len(file))/megabyte),
		ratioCell(base, 0), ratioCell(median(speeds["model"]), base),
	}, err
}
