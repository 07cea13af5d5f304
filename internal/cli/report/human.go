package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/cli/terminal"
)

// These keep the line for a message short.
const (
	maxNamedEntries = 5  // entries named for one message
	maxWordChars    = 40 // characters shown of an entry
)

// The parameters of the escape sequences that set colours.
const (
	placeColor = "35"   // magenta
	hitColor   = "1;31" // bold red
	boldColor  = "1"
	faintColor = "2"
)

// resetColor is the whole sequence that ends a colour.
const resetColor = "\x1b[0m"

var actionColors = [...]string{
	wordsieve.Pass:   "32", // green
	wordsieve.Mask:   "36", // cyan
	wordsieve.Review: "33", // yellow
	wordsieve.Reject: "31", // red
}

// Human writes a line of bounded length for each message that has hits, or is suspect:
//
//	comments.txt:3: mask 赌博 (gambling): 来[賭@博]吧
//
// The message comes last, so that nothing in it can pass for part of the verdict.
type Human struct {
	// Color highlights hits in place of the brackets.
	Color bool
}

// Append appends the line for m, if it has one.
func (h Human) Append(dst []byte, m *Message) []byte {
	v := &m.Verdict
	if len(v.Hits) == 0 && !v.Suspect {
		return dst
	}
	dst = h.appendPlace(dst, m.File, m.Line)
	dst = h.appendColored(dst, actionColors[v.Action], v.Action.String())
	dst = append(dst, ' ')
	dst = h.appendEntries(dst, v.Hits)
	if v.Suspect {
		if len(v.Hits) > 0 {
			dst = append(dst, ", "...)
		}
		dst = fmt.Appendf(dst, "suspicion %.2f", v.Suspicion)
	}
	dst = append(dst, ": "...)
	if len(v.Hits) == 0 {
		return append(h.appendPieces(dst, m), '\n')
	}
	dst, shown := h.appendExcerpt(dst, m.Text, v.Hits, lineContext)
	if shown < len(v.Hits) {
		dst = h.appendColored(dst, faintColor, fmt.Sprintf(" (%d hits in all)", len(v.Hits)))
	}
	return append(dst, '\n')
}

// appendPieces appends an excerpt with the pieces in place of hits.
func (h Human) appendPieces(dst []byte, m *Message) []byte {
	spans := make([]wordsieve.Hit, len(m.Pieces))
	for i, piece := range m.Pieces {
		spans[i] = wordsieve.Hit{Start: piece.Start, End: piece.End}
	}
	dst, _ = h.appendExcerpt(dst, m.Text, spans, lineContext)
	return dst
}

// appendPlace appends "file:line: ".
func (h Human) appendPlace(dst []byte, file string, line int64) []byte {
	dst = h.appendColored(dst, placeColor, file)
	dst = append(dst, ':')
	dst = strconv.AppendInt(dst, line, 10)
	return append(dst, ": "...)
}

// appendEntries names the distinct entries, those of the highest risk first.
func (h Human) appendEntries(dst []byte, hits []wordsieve.Hit) []byte {
	named := make([]entryKey, 0, maxNamedEntries)
	for _, risk := range []wordsieve.Risk{wordsieve.High, wordsieve.Medium, wordsieve.Low} {
		for i := range hits {
			e := keyOf(&hits[i])
			if e.risk != risk || slices.Contains(named, e) {
				continue
			}
			if len(named) == maxNamedEntries {
				return append(dst, " and others"...)
			}
			if len(named) > 0 {
				dst = append(dst, ", "...)
			}
			named = append(named, e)
			dst = h.appendColored(dst, boldColor, clip(e.word, maxWordChars))
			if e.category != "" {
				dst = append(dst, " ("...)
				dst = terminal.AppendEscaped(dst, e.category)
				dst = append(dst, ')')
			}
		}
	}
	return dst
}

// appendColored appends s, made safe for a terminal, in a colour.
func (h Human) appendColored(dst []byte, color, s string) []byte {
	if !h.Color {
		return terminal.AppendEscaped(dst, s)
	}
	dst = append(dst, "\x1b["...)
	dst = append(dst, color...)
	dst = append(dst, 'm')
	dst = terminal.AppendEscaped(dst, s)
	return append(dst, resetColor...)
}
