package disguise

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/wordsieve/wordsieve/internal/engine/match"
)

// anyConfidence is so low that a test of what can be found hardly depends on the fitted costs.
const anyConfidence = 1e-6

var testClass = new(match.Class)

func termsOf(words ...string) (terms []match.Term) {
	for _, word := range words {
		terms = append(terms, match.Term{Word: word, Class: testClass})
	}
	return terms
}

func find(words, text string) []match.Match {
	return new(Search).Find(New(termsOf(strings.Fields(words)...)), text, anyConfidence)
}

// describe puts matches in a form that can be compared, whatever their order.
func describe(text string, matches []match.Match) (lines []string) {
	for _, m := range matches {
		lines = append(lines, fmt.Sprint(m.Word, " ", m.Start, m.End, m.Via(text), m.Confidence))
	}
	slices.Sort(lines)
	return lines
}

func TestFoldWordChoosesTheSearch(t *testing.T) {
	for _, c := range []struct {
		word, folded     string
		chinese, english bool
	}{
		{"賭\u200b博", "赌博", true, false},
		{"傻B2", "傻b2", true, false},
		{"Ｓcam", "scam", false, true},
		{"赌…博", "", false, false},
		{"two words", "", false, false},
		{"mp3", "", false, false},
		{"ab", "", false, false},
		{strings.Repeat("赌", maxChineseChars+1), "", false, false},
		{strings.Repeat("a", maxEnglishLetters+1), "", false, false},
	} {
		chars, chinese, english := foldWord(c.word)
		if chinese != c.chinese || english != c.english || c.folded != "" && string(chars) != c.folded {
			t.Errorf("%q: got %q, Chinese %v, English %v", c.word, string(chars), chinese, english)
		}
	}
}

func TestEditsEqualAFreshBuild(t *testing.T) {
	const text = "一起来du bo吧，你个女表子，加我薇信 phuck these scams"
	words := strings.Fields("赌博 婊子 微信 fuck scam")
	random := rand.New(rand.NewPCG(1, 2))
	dropAll := func(string, *match.Class) bool { return true }
	listed := slices.Clone(words[:3])
	f := New(termsOf(listed...))
	for range 100 {
		older, before := f, describe(text, new(Search).Find(f, text, anyConfidence))
		word := words[random.IntN(len(words))]
		if i := slices.Index(listed, word); i >= 0 {
			f, listed = f.Edit([]string{word}, dropAll, nil), slices.Delete(listed, i, i+1)
		} else {
			f, listed = f.Edit(nil, nil, termsOf(word)), append(listed, word)
		}
		got := describe(text, new(Search).Find(f, text, anyConfidence))
		want := describe(text, find(strings.Join(listed, " "), text))
		if !slices.Equal(got, want) || len(got) < len(listed) {
			t.Fatalf("with %q: got %q, want %q", listed, got, want)
		}
		if !slices.Equal(describe(text, new(Search).Find(older, text, anyConfidence)), before) {
			t.Fatalf("the edit of %s changed the older Finder", word)
		}
	}
}

func TestEditDropsOnlyTheClassAgreedTo(t *testing.T) {
	other := &match.Class{Category: "other"}
	f := New(append(termsOf("赌博"), match.Term{Word: "赌博", Class: other}))
	f = f.Edit([]string{"赌博"}, func(_ string, class *match.Class) bool { return class == testClass }, nil)
	found := new(Search).Find(f, "dubo", anyConfidence)
	if len(found) == 0 || slices.ContainsFunc(found, func(m match.Match) bool { return m.Class != other }) {
		t.Errorf("got %+v", found)
	}
}

func TestManyChangesRebuildTheBase(t *testing.T) {
	var words []string
	for i := range maxChanges {
		words = append(words, fmt.Sprint("赌博", i))
	}
	first := New(termsOf("微信"))
	patched := first.Edit(nil, nil, termsOf(words...))
	if patched.base != first.base || patched.Size() <= first.Size() {
		t.Errorf("%d changes did not go into the patch", maxChanges)
	}
	rebuilt := patched.Edit([]string{"微信"}, func(string, *match.Class) bool { return true }, nil)
	if len(rebuilt.base.terms) != maxChanges || len(rebuilt.patch.terms) != 0 || len(rebuilt.removed) != 0 {
		t.Errorf("after one more, the base has %d terms", len(rebuilt.base.terms))
	}
}

func TestConfidenceIsTheInverseOfScore(t *testing.T) {
	for confidence, want := range map[float64]float64{0.001: minConfidence, 0.2: 0.2, 0.5: 0.5, 0.999: maxConfidence} {
		if got := confidenceOf(scoreOf(confidence)); math.Abs(float64(got)-want) > 1e-6 {
			t.Errorf("%v came back as %v", confidence, got)
		}
	}
}

// The fitter relies on this: it changes the costs and keeps its filters.
func TestAnIndexHoldsNoCosts(t *testing.T) {
	const words, text = "赌博 绿茶婊 fuck scam", "du bo, lv cha biao, phuck, skam"
	f, original := New(termsOf(strings.Fields(words)...)), costs
	t.Cleanup(func() { costs = original })
	before := describe(text, find(words, text))
	c := Costs()
	for _, cost := range []*float32{&c.Entry, &c.EntryChar, &c.EnglishEntry, &c.CommonEntry, &c.KnownEntryBonus} {
		*cost += 2
	}
	got, want := describe(text, new(Search).Find(f, text, anyConfidence)), describe(text, find(words, text))
	if !slices.Equal(got, want) || slices.Equal(got, before) {
		t.Errorf("the old index finds %q, a new one %q, and the old costs %q", got, want, before)
	}
}

func TestPassedDeadlineStopsTheSearch(t *testing.T) {
	passed := make(chan struct{})
	close(passed)
	s := Search{Deadline: passed}
	if found := s.Find(New(termsOf("赌博", "fuck")), strings.Repeat("来du bo phuck ", 1000), 0.5); len(found) > 0 {
		t.Errorf("found %d matches", len(found))
	}
}

func TestALongRunOfOneCharacterHasNoFiller(t *testing.T) {
	if found := find("哈哈哈哈", strings.Repeat("哈", 200)); len(found) > 0 {
		t.Errorf("found %d matches, such as %+v", len(found), found[0])
	}
	for _, text := range []string{"赌博博网站", "赌博博博网站"} {
		if found := find("赌博网站", text); len(found) != 1 {
			t.Errorf("%s: got %+v", text, found)
		}
	}
}
