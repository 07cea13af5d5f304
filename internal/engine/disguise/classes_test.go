package disguise

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/wordsieve/wordsieve/internal/engine/language"
	"github.com/wordsieve/wordsieve/internal/engine/prefilter"
)

func TestKernelsAllowTheSamePlaces(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	chars := []rune("今天我们一起去公园赌博网站王八蛋女表走狗虫它佝龘")
	draw := func(chars []rune, length int) string {
		drawn := make([]rune, length)
		for i := range drawn {
			drawn[i] = chars[random.IntN(len(chars))]
		}
		return string(drawn)
	}
	var entries []string
	for range 300 { // enough to fill every class
		entries = append(entries, draw(chars[:16], 2+random.IntN(3)))
	}
	slices.Sort(entries)
	s := Search{index: newIndex(termsOf(slices.Compact(entries)...))}
	chars = append(chars, []rune("的了是在有他这中大来上个到说氵，[ b8я😀")...)
	allowed, all := 0, 0
	for round := range 500 {
		text := draw(chars, 1+random.IntN(40))
		if round == 0 { // it fills the window
			text = strings.Repeat(text+"赌", windowCells)
		}
		s.rewind()
		s.fill(text, 0, nil)
		first := random.IntN(len(s.cells) + 1)
		restore := prefilter.Use("go")
		want := slices.Clone(s.listPlaces(first, len(s.cells)))
		restore()
		if got := s.listPlaces(first, len(s.cells)); !slices.Equal(got, want) {
			t.Fatalf("%s from cell %d: got %v, want %v", text, first, got, want)
		}
		allowed, all = allowed+len(want), all+len(s.cells)-first
	}
	if allowed == 0 || allowed == all {
		t.Errorf("%d places of %d are allowed", allowed, all)
	}
}

func TestEveryTagOfASoundHasARow(t *testing.T) {
	if last := int(firstTagRow) + firstSoundTag + language.Syllables(); last >= int(rowCount) {
		t.Errorf("the last syllable needs row %d of %d", last, rowCount)
	}
}

func TestRareCharactersAreFoundInDisguises(t *testing.T) {
	const text = "龘博" // 龘 sounds as 达 does
	if allRows().ofChar('龘') != rareRow {
		t.Fatal("the character has a row of its own")
	}
	var s Search
	if got := s.Find(New(termsOf("达博")), text, anyConfidence); len(got) != 1 {
		t.Errorf("got %q", describe(text, got))
	}
}
