package disguise

import (
	"slices"
	"strings"
	"testing"

	"github.com/wordsieve/wordsieve/internal/engine/fold"
)

func windowOf(text string) *window {
	w := new(window)
	w.fill(text, 0, nil)
	return w
}

func TestCells(t *testing.T) {
	const text = "賭\u200b B, 8🐶⑧8️⃣я\xff博"
	type summary struct {
		written string
		char    rune
		kind    cellKind
		gap     gapKind
	}
	want := []summary{
		{"賭", '赌', hanCell, noGap},
		{"B", 'b', letterCell, spaceGap},
		{"8", '8', digitCell, punctuationGap},
		{"🐶", '🐶', symbolCell, noGap},
		{"⑧", '8', symbolCell, noGap},
		{"8️⃣", '8', symbolCell, noGap},
		{"я", 'я', otherCell, noGap},
		{"博", '博', hanCell, punctuationGap},
	}
	var got []summary
	for _, c := range windowOf(text).cells {
		got = append(got, summary{text[c.start:c.end], c.char, c.kind, c.gap})
		if c.skippable != (c.kind == symbolCell) {
			t.Errorf("%c: skippable is %v", c.char, c.skippable)
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCellsInAnEverydayWordMeanOnlyThemselves(t *testing.T) {
	for text, want := range map[string]bool{"努力": true, "努 力": false, "努博": false} {
		w := windowOf(text)
		for _, c := range w.cells {
			var tags textTags
			w.tagsOf(&c, &tags)
			if c.inCommonWord != want || (tags == textTags{tag(c.char)}) != want {
				t.Errorf("%c in %s: in a word %v, tags %v", c.char, text, c.inCommonWord, tags)
			}
		}
	}
}

func TestTheStartOfASplitNeedsItsOptions(t *testing.T) {
	for text, want := range map[string]bool{"女表": false, "女，表": true, "女博": true} {
		if got := windowOf(text).cells[0].tagsOnly; got != want {
			t.Errorf("%s: tagsOnly is %v", text, got)
		}
	}
}

func TestAMatchIsTheSameWhereverTheWindowEnds(t *testing.T) {
	const disguise = "，今天一起来du bo吧，今天天气不错"
	f, s := New(termsOf("赌博")), new(Search)
	want := s.Find(f, "天天天天天天"+disguise, 0.5)[0]
	for padding := windowCells - lookahead - len(disguise); padding <= windowCells; padding++ {
		text := strings.Repeat("天", padding) + disguise + strings.Repeat("天", lookahead)
		found := s.Find(f, text, 0.5)
		if len(found) != 1 || text[found[0].Start:found[0].End] != "du bo" ||
			found[0].Confidence != want.Confidence || found[0].Via(text) != fold.Pinyin {
			t.Fatalf("after %d characters: got %+v, want %+v", padding, found, want)
		}
	}
}
