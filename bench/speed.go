package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/bench/internal/markdown"
)

var (
	// hyperscanTargets are multiples of Hyperscan's speed, for the best kernel.
	hyperscanTargets = map[wordsieve.Level]map[string]float64{
		wordsieve.Exact:    {"zh1k": 1.0, "zh10k": 2.0, "zh64k": 2.3, "zhdense": 1.8, "en": 1.0},
		wordsieve.Standard: {"zh1k": 0.9, "zh10k": 1.6, "zh64k": 1.6, "zhdense": 0.85, "en": 0.65},
		wordsieve.Deep:     {"zh1k": 0.06, "zh10k": 0.08, "en": 0.1},
	}
	// pureGoTargets are multiples of the fastest Go peer's speed, for exact without assembly.
	pureGoTargets = map[string]float64{"zh10k": 1.3, "zh64k": 1.3}
	// deepTargets are multiples of the map-based trie's speed.
	deepTargets = map[string]float64{"zh1k": 1, "zh10k": 0.5}
)

// speed races all matchers on each workload.
func (b *bench) speed() error {
	var races []*race
	for _, s := range b.workloads {
		w, err := s.load(b.data)
		if err != nil {
			return err
		}
		r, err := b.race(w)
		if err != nil {
			return err
		}
		races = append(races, r)
	}
	b.printSpeeds(races)
	b.printNotes(races)
	b.printCounts(races)
	b.printTargets(races)
	return nil
}

func (b *bench) printSpeeds(races []*race) {
	t := markdown.Table{
		Title: "Speed", TextColumns: 1, Header: []string{"matcher"},
		About: "MB/s on one core with one call per message, and the ratio to Hyperscan. " +
			"The rows exact (with overlaps) and standard are wordsieve, by kernel.",
	}
	for _, r := range races {
		t.Header = append(t.Header, r.workload)
	}
	for _, m := range b.matchers {
		row := []string{m.name}
		for _, r := range races {
			row = append(row, ratioCell(r.speeds[m.name], r.speeds[hyperscanName]))
		}
		t.Add(row...)
	}
	t.Print(b.out)
}

// ratioCell shows a speed and its ratio to a base. Either is zero if it was not measured.
func ratioCell(speed, base float64) string {
	switch {
	case speed == 0:
		return notMeasured
	case base == 0:
		return speedCell(speed)
	}
	return fmt.Sprintf("%s (%s)", speedCell(speed), times(speed/base))
}

// times keeps two digits of a small ratio too.
func times(ratio float64) string {
	if ratio < 0.1 {
		return fmt.Sprintf("%.3f×", ratio)
	}
	return fmt.Sprintf("%.2f×", ratio)
}

// speedCell keeps two digits of a slow speed, which would else round to nothing.
func speedCell(speed float64) string {
	if speed < 10 {
		return fmt.Sprintf("%.2g", speed)
	}
	return fmt.Sprintf("%.0f", speed)
}

// printNotes explains the gaps in the speed table.
func (b *bench) printNotes(races []*race) {
	var notes []string
	for _, m := range b.matchers {
		var reasons []skipError
		workloads := map[skipError][]string{}
		for _, r := range races {
			if reason, ok := r.skipped[m.name]; ok {
				if !slices.Contains(reasons, reason) {
					reasons = append(reasons, reason)
				}
				workloads[reason] = append(workloads[reason], r.workload)
			}
		}
		for _, reason := range reasons {
			notes = append(notes, fmt.Sprintf("%s did not run %s: %s.",
				m.name, strings.Join(workloads[reason], ", "), strings.TrimSuffix(string(reason), ".")))
		}
		if m.name == goAwayName {
			notes = append(notes, goAwayNote)
		}
	}
	if len(notes) > 0 {
		fmt.Fprintf(b.out, "\n- %s\n", strings.Join(notes, "\n- "))
	}
}

func (b *bench) printCounts(races []*race) {
	t := markdown.Table{
		Title: "Hits", About: "Every matcher of a level gave the same counts.",
		TextColumns: 2, Header: []string{"workload", "level", "hits", "messages hit", "matchers"},
	}
	for _, r := range races {
		for _, level := range everyLevel {
			var agreed []tally
			for _, m := range b.matchers {
				if found, ok := r.found[m.name]; ok && m.level == level {
					agreed = append(agreed, found)
				}
			}
			if len(agreed) > 0 {
				t.Add(r.workload, level.String(),
					fmt.Sprint(agreed[0].hits), fmt.Sprint(agreed[0].messages), fmt.Sprint(len(agreed)))
			}
		}
	}
	t.Print(b.out)
}

func (b *bench) printTargets(races []*race) {
	t := markdown.Table{
		Title: "Speed targets",
		About: "The best kernel against Hyperscan, pure Go against the fastest Go peer in this run, " +
			"and deep against the trie.",
		TextColumns: 3, Header: []string{"matcher", "against", "workload", "ratio", "target", "result"},
	}
	compare := func(r *race, ours, peer string, target float64) {
		if target > 0 && r.speeds[ours] > 0 && r.speeds[peer] > 0 {
			ratio := r.speeds[ours] / r.speeds[peer]
			t.Add(ours, peer, r.workload,
				times(ratio), fmt.Sprintf("%g×", target), markdown.Outcome(ratio >= target))
		}
	}
	for _, level := range everyLevel {
		for _, r := range races {
			compare(r, rowName(level, bestKernel()), hyperscanName, hyperscanTargets[level][r.workload])
		}
	}
	for _, r := range races {
		fastest := ""
		for _, m := range b.matchers {
			if m.goPeer && r.speeds[m.name] > r.speeds[fastest] {
				fastest = m.name
			}
		}
		compare(r, rowName(wordsieve.Exact, "go"), fastest, pureGoTargets[r.workload])
		compare(r, rowName(wordsieve.Deep, bestKernel()), trieName, deepTargets[r.workload])
	}
	t.Print(b.out)
}
