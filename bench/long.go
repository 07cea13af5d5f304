package main

import (
	"context"
	"fmt"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/bench/internal/markdown"
)

// This file measures what one very long message costs: in time, in memory, and in work that goes on
// after its deadline.

const (
	// longMessageBytes is the size at 1×.
	longMessageBytes = 8_700_000
	// workingMemoryTarget is the most that a check may allocate beside its verdict, in MB.
	workingMemoryTarget = 150
	// deadlines is how many deadlines are spread evenly over a check.
	deadlines = 9
	// ruleStarts starts rules of every kind. It completes none of rules.json, and one of the built-in list.
	ruleStarts = "每天1 1.a 日入"
)

func (b *bench) longMessages() error {
	lists, err := b.ruleLists()
	if err != nil {
		return err
	}
	var comments workload
	if err := comments.readMessages(filepath.Join(b.data, "speed", "text-zh.txt")); err != nil {
		return err
	}
	t := markdown.Table{
		Title: "One long message", TextColumns: 2,
		Header: []string{
			"list", "text", "MB of text", "ns a byte", "hits", "MB allocated", "target", "ms past a deadline",
		},
		About: "One call of Check. Allocated is all that the call takes from the heap, with nothing reused from " +
			"earlier calls, less the masked text. The last column is the longest that the work went on " +
			"after a deadline, of nine deadlines spread over the check.",
	}
	texts := []struct{ name, unit string }{
		{"comments", strings.Join(comments.messages, "\n")},
		{"`" + ruleStarts + "`", ruleStarts},
	}
	detectors := ruleList{name: "detectors", entries: wordsieve.Detectors("url", "email", "phone", "qq", "wechat")}
	for _, list := range append(lists, detectors) {
		f, err := list.filter()
		if err != nil {
			return err
		}
		for _, text := range texts {
			for _, size := range []int{b.longBytes, 10 * b.longBytes} {
				fmt.Fprintf(b.progress, "long: %s on %d bytes of %s\n", list.name, size, text.name)
				message := strings.Repeat(text.unit, 1+size/len(text.unit))[:size]
				t.Add(append([]string{list.name, text.name}, longMessageCells(f, message)...)...)
			}
		}
	}
	t.Print(b.out)
	return nil
}

// longMessageCells measures one message, and returns the cells from "MB of text" on.
func longMessageCells(f *wordsieve.Filter, message string) []string {
	var before, after runtime.MemStats
	liveHeap() // which empties the pools
	runtime.ReadMemStats(&before)
	start := time.Now()
	verdict := f.Check(message)
	took := time.Since(start)
	runtime.ReadMemStats(&after)

	allocated := float64(after.TotalAlloc - before.TotalAlloc)
	if verdict.Masked != message {
		allocated -= float64(len(verdict.Masked))
	}
	var overrun time.Duration
	for i := range deadlines {
		limit := took / (deadlines + 1) * time.Duration(i+1)
		overrun = max(overrun, workAfterDeadline(f, message, limit))
	}
	return []string{
		fmt.Sprintf("%.1f", float64(len(message))/megabyte),
		fmt.Sprintf("%.1f", float64(took.Nanoseconds())/float64(len(message))),
		fmt.Sprint(len(verdict.Hits)),
		fmt.Sprintf("%.1f", allocated/megabyte),
		fmt.Sprint(workingMemoryTarget, " ", markdown.Outcome(allocated/megabyte < workingMemoryTarget)),
		fmt.Sprintf("%.1f", overrun.Seconds()*inMilliseconds),
	}
}

// workAfterDeadline returns how long the goroutine that checks a long message outlives the call.
func workAfterDeadline(f *wordsieve.Filter, message string, limit time.Duration) time.Duration {
	idle := runtime.NumGoroutine()
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	f.CheckContext(ctx, message)
	returned := time.Now()
	for runtime.NumGoroutine() > idle {
		runtime.Gosched()
	}
	return time.Since(returned)
}
