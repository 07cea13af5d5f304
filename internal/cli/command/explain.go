package command

import (
	"fmt"
	"strings"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/cli/terminal"
)

// labelWidth fits the longest label of an explanation, and two spaces.
const labelWidth = len("dropped  ")

// Explain writes why text is flagged, or is not.
func (s Streams) Explain(filter *wordsieve.Filter, text string) Status {
	explanation := filter.Explain(text)
	var out []byte
	addLine := func(label, value string) {
		out = fmt.Appendf(out, "%-*s%s\n", labelWidth, label, terminal.Escape(value))
	}
	addLine("text", text)
	addLine("folded", explanation.Folded)
	for _, c := range explanation.Candidates {
		var details []string
		if c.Category != "" {
			details = append(details, c.Category)
		}
		details = append(details, c.Risk.String()+" risk")
		if c.Via != 0 {
			details = append(details, "via "+c.Via.String())
		}
		if c.Confidence > 0 {
			details = append(details, fmt.Sprint("confidence ", c.Confidence))
		}
		label := "dropped"
		if c.Kept {
			label = "kept"
		}
		addLine(label, fmt.Sprintf("[%s] for %s (%s): %s", c.Text, c.Word, strings.Join(details, ", "), c.Reason))
	}
	if len(explanation.Candidates) == 0 {
		addLine("", "nothing in it looks like an entry")
	}

	verdict := explanation.Verdict
	if verdict.Suspicion > 0 {
		outcome := "which is not suspect"
		if verdict.Suspect {
			outcome = "which is suspect"
		}
		addLine("model", fmt.Sprint("suspicion ", verdict.Suspicion, ", ", outcome))
	}
	for _, piece := range explanation.Pieces {
		addLine("weighs", fmt.Sprintf("[%s] +%.2f", piece.Text, piece.Weight))
	}
	addLine("action", verdict.Action.String())
	if verdict.Score > 0 {
		addLine("score", fmt.Sprint(verdict.Score))
	}
	if verdict.Action != wordsieve.Pass {
		addLine("masked", verdict.Masked)
		addLine("hint", verdict.Hint)
	}
	err := write(s.Out, out)
	return max(flaggedIf(len(verdict.Hits) > 0 || verdict.Suspect), s.statusOfWrite(err))
}
