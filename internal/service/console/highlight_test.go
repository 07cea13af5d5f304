package console

import (
	"strings"
	"testing"

	"github.com/wordsieve/wordsieve"
)

// bracketed writes hits in square brackets, and what a model went by in braces.
func bracketed(stretches []stretch) string {
	var out strings.Builder
	for _, s := range stretches {
		text := s.Text
		if s.Hit != nil {
			text = "[" + text + "]"
		}
		if s.Weighed {
			text = "{" + text + "}"
		}
		out.WriteString(text)
	}
	return out.String()
}

func TestPiecesAndHitsMayOverlap(t *testing.T) {
	hits := []wordsieve.Hit{{Start: 3, End: 6}}
	for want, pieces := range map[string][]wordsieve.Piece{
		"abc[def]ghi":       nil,
		"{abc}[def]{g}h{i}": {{Start: 8, End: 9}, {Start: 0, End: 3}, {Start: 6, End: 7}},
		"abc{[def]}ghi":     {{Start: 4, End: 5}},
		"a{bc}{[def]}{gh}i": {{Start: 1, End: 8}},
		"{abc}{[def]}ghi":   {{Start: 1, End: 4}, {Start: 0, End: 2}, {Start: 1, End: 2}},
		"abc{[def]}{ghi}":   {{Start: 5, End: 9}},
	} {
		if got := bracketed(withPieces(highlight("abcdefghi", hits), pieces)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestPiecesDoNotPushAHitOutOfAnExcerpt(t *testing.T) {
	const gap = 100
	var pieces []wordsieve.Piece
	for i := range excerptHits {
		pieces = append(pieces, wordsieve.Piece{Start: i * gap, End: i*gap + 1})
	}
	text := strings.Repeat("x", excerptHits*gap) + "bad"
	short := shorten(text, []wordsieve.Hit{{Start: len(text) - len("bad"), End: len(text)}}, pieces)
	got := bracketed(short.Shown)
	if !strings.HasSuffix(got, "[bad]") || strings.Count(got, "{x}") != excerptHits || short.Whole == nil {
		t.Errorf("got %s", got)
	}
}
