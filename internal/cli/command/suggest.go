package command

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"strconv"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/cli/terminal"
	"github.com/wordsieve/wordsieve/learn"
	"github.com/wordsieve/wordsieve/wordlist"
)

// SuggestOptions says what [Streams.Suggest] aims at, and where it writes.
type SuggestOptions struct {
	Destination Destination
	AllowOutput string // a file, or empty
	FalseAlarms float64
}

// Suggest writes a list of suggested entries. What does not fit into that list goes to standard error.
func (s Streams) Suggest(ctx context.Context, filter *wordsieve.Filter, e Examples, o SuggestOptions) error {
	if err := s.checkOutput(e, o.Destination.Path, o.AllowOutput); err != nil {
		return err
	}
	examples, err := s.readExamples(e)
	if err != nil {
		return err
	}
	progress, hide := s.showProgress()
	found, err := learn.Suggest(ctx, examples,
		learn.Options{FalseAlarms: o.FalseAlarms, Filter: filter, Progress: progress})
	hide()
	if err != nil {
		return err
	}
	err = s.writeList(o.Destination, func(w io.Writer) error {
		return writeSuggestions(w, found.Entries, o.Destination.Format)
	})
	if err == nil && o.AllowOutput != "" {
		err = s.writeList(Destination{Path: o.AllowOutput}, func(w io.Writer) error {
			return writeSuggestions(w, found.Allow, "text")
		})
	}
	if err != nil {
		return err
	}
	out := fmt.Appendf(nil, "The list misses %d harmful messages. The %d suggested entries catch %d of them.\n",
		found.Missed, len(found.Entries), totalGained(found.Entries))
	if o.Destination.Format != "csv" { // which alone has columns for the figures
		out = appendSuggestions(out, found.Entries, "gains %d, flags %d clean")
	}
	out = fmt.Appendf(out, "It flags %d clean messages. The %d suggested allow phrases excuse %d of them.\n",
		found.Overturned, len(found.Allow), totalGained(found.Allow))
	return write(s.Err, appendSuggestions(out, found.Allow, "excuses %d, lets %d harmful through"))
}

func totalGained(suggestions []learn.Suggestion) (total int) {
	for _, s := range suggestions {
		total += s.Gained
	}
	return total
}

func appendSuggestions(out []byte, suggestions []learn.Suggestion, figures string) []byte {
	for _, s := range suggestions {
		out = fmt.Appendf(out, "  %s: "+figures+"\n", terminal.Escape(s.Phrase), s.Gained, s.Wrong)
	}
	return out
}

// writeSuggestions writes a list file. Entries get a medium risk, so that by default they lead to review.
// A phrase has only letters and spaces, so no spreadsheet takes it for a formula.
func writeSuggestions(w io.Writer, suggestions []learn.Suggestion, format string) error {
	const category, risk = "suggested", wordsieve.Medium
	rows := [][]string{{"word", "category", "risk", "gained", "flagged_wrongly"}}
	var entries []wordsieve.Entry
	for _, s := range suggestions {
		rows = append(rows, []string{s.Phrase, category, risk.String(), strconv.Itoa(s.Gained), strconv.Itoa(s.Wrong)})
		entry := wordsieve.Entry{Word: s.Phrase}
		if format != "text" { // which holds nothing but words
			entry.Category, entry.Risk = category, risk
		}
		entries = append(entries, entry)
	}
	if format == "csv" {
		return csv.NewWriter(w).WriteAll(rows)
	}
	return wordlist.Write(w, entries, format)
}
