package console

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/listfile/fields"
	"github.com/wordsieve/wordsieve/internal/service/model"
)

// stretch is a part of a text, which templates escape like any other.
type stretch struct {
	Text string
	Hit  *wordsieve.Hit // the gravest over it, or nil
	// Weighed says that a model went by it, or if it is a hit by some of it.
	Weighed bool
}

// highlight cuts a text at its hits, which count bytes and are in order of their starts.
func highlight(text string, hits []wordsieve.Hit) (stretches []stretch) {
	done := 0
	for i := 0; i < len(hits); {
		gravest, start, end := &hits[i], hits[i].Start, hits[i].End
		for ; i < len(hits) && hits[i].Start < end; i++ {
			end = max(end, hits[i].End)
			if hits[i].Risk > gravest.Risk {
				gravest = &hits[i]
			}
		}
		stretches = append(stretches, stretch{Text: text[done:start]}, stretch{Text: text[start:end], Hit: gravest})
		done = end
	}
	return append(stretches, stretch{Text: text[done:]})
}

// withPieces marks a model's pieces in the stretches of a whole text. A hit stays in one stretch, and plain and
// marked ones still take turns.
func withPieces(stretches []stretch, pieces []wordsieve.Piece) (marked []stretch) {
	pieces = mergePieces(pieces)
	start := 0
	for _, s := range stretches {
		done := 0 // of this stretch
		for _, p := range pieces {
			from, to := max(p.Start-start, 0), min(p.End-start, len(s.Text))
			switch {
			case from >= to:
			case s.Hit != nil:
				s.Weighed = true
			default:
				marked = append(marked, stretch{Text: s.Text[done:from]}, stretch{Text: s.Text[from:to], Weighed: true})
				done = to
			}
		}
		start += len(s.Text)
		s.Text = s.Text[done:]
		marked = append(marked, s)
	}
	return marked
}

// mergePieces returns the places of pieces in order, with those that touch made one.
func mergePieces(pieces []wordsieve.Piece) (merged []wordsieve.Piece) {
	byStart := func(a, b wordsieve.Piece) int { return a.Start - b.Start }
	for _, p := range slices.SortedFunc(slices.Values(pieces), byStart) {
		if last := len(merged) - 1; last >= 0 && p.Start <= merged[last].End {
			merged[last].End = max(merged[last].End, p.End)
			continue
		}
		merged = append(merged, wordsieve.Piece{Start: p.Start, End: p.End})
	}
	return merged
}

// excerpt is highlight for a line of a table: the first few hits, with a little around each.
func excerpt(text string, hits []wordsieve.Hit) []stretch {
	const most, around = 3, 30
	stretches := highlight(text, hits)
	stretches = stretches[:min(len(stretches), 2*most+1)]
	for i := range stretches {
		if s := &stretches[i]; utf8.RuneCountInString(s.Text) > 2*around {
			runes := []rune(s.Text)
			s.Text = string(runes[:around]) + " … " + string(runes[len(runes)-around:])
		}
	}
	return stretches
}

// describeRule gives the fields of an entry that a table has no column for.
func describeRule(e model.Entry) string {
	var parts []string
	for _, f := range fields.All {
		if text := f.Text(&e.Entry); text != "" && f.Name != "word" && f.Name != "category" && f.Name != "risk" {
			parts = append(parts, f.Name+": "+text)
		}
	}
	return strings.Join(parts, "; ")
}

// describeConditions is describeRule for a table that shows the groups of words apart.
func describeConditions(e model.Entry) string {
	e.WordGroups, e.AtLeast = nil, 0
	return describeRule(e)
}
