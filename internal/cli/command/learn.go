package command

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/cli/terminal"
	"github.com/wordsieve/wordsieve/learn"
)

// LearnOptions says what [Streams.Learn] aims at, and writes.
type LearnOptions struct {
	Output      string
	FalseAlarms float64
	JSON        bool
}

// Learn trains a model, writes its file, and says what to expect of it.
func (s Streams) Learn(ctx context.Context, filter *wordsieve.Filter, e Examples, o LearnOptions) error {
	if err := s.checkOutput(e, o.Output); err != nil {
		return err
	}
	examples, err := s.readExamples(e)
	if err != nil {
		return err
	}
	progress, hide := s.showProgress()
	model, report, err := learn.Train(ctx, examples,
		learn.Options{FalseAlarms: o.FalseAlarms, Filter: filter, Progress: progress})
	hide()
	if err != nil {
		return err
	}
	file, err := model.MarshalBinary()
	if err == nil {
		err = replaceFile(o.Output, file)
	}
	if err != nil {
		return fmt.Errorf("writing %s: %w", o.Output, err)
	}
	const usefulRecall = 0.5
	if report.Recall.Share < usefulRecall {
		s.warn(errors.New("the model misses most harmful messages; " +
			"it needs more examples, or these do not differ from the clean ones by their wording"))
	}
	if o.JSON {
		return json.NewEncoder(s.Out).Encode(struct {
			learn.Report
			Threshold float64 `json:"threshold"`
		}{report, model.Threshold()})
	}
	out := fmt.Appendf(nil, "Learned from %d harmful and %d clean messages, and wrote %s (%d kB).\n",
		report.Harmful, report.Clean, terminal.Escape(o.Output), (len(file)+999)/1000)
	out = append(out, "On new messages like these, going by cross-validation, expect it to\n"...)
	out = fmt.Appendf(out, "  find %s of the harmful ones\n", describeEstimate(report.Recall))
	out = fmt.Appendf(out, "  flag %s of the clean ones\n", describeEstimate(report.FalseAlarms))
	out = fmt.Appendf(out, "The ranges are 95%% confidence intervals. A suspicion above %v makes a message suspect.\n",
		model.Threshold())
	return write(s.Out, out)
}

func describeEstimate(e learn.Estimate) string {
	return fmt.Sprintf("%.1f%% (%.1f%% to %.1f%%)", 100*e.Share, 100*e.Low, 100*e.High)
}
