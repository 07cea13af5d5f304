package comments

import (
	"slices"
	"testing"

	"github.com/wordsieve/wordsieve"
)

func TestExcusesExcuse(t *testing.T) {
	entries := wordsieve.Words("黄片", "spoiler", "ass")
	before, _ := wordsieve.New(entries)
	for text, want := range map[string][]string{
		"医生开的三黄片效果不错":                   {"三黄片效果"},
		"😀That rear SPOILER looks good": {"rear SPOILER looks"},
		"the ass, a 黄@片。":               {"the ass", "a 黄@片"},
	} {
		phrases := phrasesAround(text, before.Find(text))
		after, err := wordsieve.New(entries, wordsieve.WithAllow(phrases...))
		if err != nil || after.Contains(text) || !slices.Equal(phrases, want) {
			t.Errorf("%s: got %q, want %q (%v)", text, phrases, want, err)
		}
	}
}

func TestTheBareEntryIsNoExcuse(t *testing.T) {
	filter, _ := wordsieve.New(wordsieve.Words("黄片", "spoiler"))
	for _, text := range []string{"spoiler", "Look: SP0ILER!", "看，黄片。"} {
		hits := filter.Find(text)
		if phrases := phrasesAround(text, hits); len(hits) != 1 || phrases != nil {
			t.Errorf("%s: got %q for %d hits", text, phrases, len(hits))
		}
	}
}
