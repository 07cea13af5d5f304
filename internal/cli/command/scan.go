package command

import (
	"fmt"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/cli/lines"
	"github.com/wordsieve/wordsieve/internal/cli/report"
	"github.com/wordsieve/wordsieve/internal/cli/terminal"
	"github.com/wordsieve/wordsieve/internal/verdictjson"
)

// ScanOptions says what [Streams.Scan] writes.
type ScanOptions struct {
	JSON    bool
	Offsets verdictjson.Unit
	Color   terminal.Color
	// Summary takes the place of the lines for people. With JSON the verdicts
	// stay, and the summary goes to standard error.
	Summary bool
	Top     int // entries in the summary; 0 is all
}

// reporter is a [report.Human] or a [report.JSON].
type reporter interface {
	Append(dst []byte, m *report.Message) []byte
	AppendSummary(dst []byte, t *report.Tally, top int) []byte
}

// Scan reports on each line of the files, or of standard input if there are none.
func (s Streams) Scan(filter *wordsieve.Filter, files Files, o ScanOptions) Status {
	var form reporter = report.Human{Color: o.Color.Enabled(s.Out)}
	summaryTo, listsMessages := s.Out, !o.Summary
	if o.JSON {
		form = report.JSON{WithFile: len(files.Names) > 1, Offsets: o.Offsets}
		summaryTo, listsMessages = s.Err, true
	}

	status, tally := s.runBatches(files, func(b *lines.Batch, r *batchResult) {
		m := report.Message{File: b.Name}
		if o.JSON && b.Name == stdinLabel {
			m.File = stdinName
		}
		for line := range b.Lines() {
			text, isMessage, err := files.messageOf(b, line)
			if err != nil {
				r.errs = append(r.errs, err)
			}
			if !isMessage {
				continue
			}
			m.Line, m.Text = line.Number, text
			m.Verdict = filter.Check(text)
			m.Pieces = nil
			if m.Verdict.Suspect && listsMessages && !o.JSON {
				m.Pieces = filter.Pieces(text)
			}
			if m.Verdict.Fault != "" {
				r.errs = append(r.errs, fmt.Errorf("%s:%d: %s", b.Name, line.Number, m.Verdict.Fault))
			}
			r.flagged = r.flagged || len(m.Verdict.Hits) > 0 || m.Verdict.Suspect
			if listsMessages {
				r.out = form.Append(r.out, &m)
			}
			if o.Summary {
				r.tally.Add(&m)
			}
		}
	})
	if o.Summary && tally != nil {
		err := write(summaryTo, form.AppendSummary(nil, tally, o.Top))
		status = max(status, s.statusOfWrite(err))
	}
	return status
}
