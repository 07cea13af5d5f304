package disguise

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/wordsieve/wordsieve/internal/engine/fold"
	"github.com/wordsieve/wordsieve/internal/engine/match"
)

// withoutGate returns an index whose gate allows everything.
func withoutGate(terms []match.Term) *index {
	x := newIndex(terms)
	for i := range x.chinese.gate {
		x.chinese.gate[i] = ^gateWord(0)
	}
	for i := range x.chinese.pairs {
		x.chinese.pairs[i].followers = ^gateWord(0)
	}
	for i := range x.chinese.classes.rows {
		x.chinese.classes.rows[i] = classRow{allClasses, allClasses, allClasses}
	}
	return x
}

// walkEverywhere starts walks at every cell of a short text.
func (s *Search) walkEverywhere(x *index, text string) []match.Match {
	s.text, s.index, s.found, s.minScore = text, x, nil, scoreOf(anyConfidence)
	s.rewind()
	s.fill(text, 0, nil)
	for i := range s.cells {
		s.startInOrder(i)
		s.startSwapped(i)
	}
	return s.found
}

// disguisesOf has ways to write each character of the test's entries.
var disguisesOf = map[rune]string{
	'赌': "du d du3 堵 睹 贝者", '博': "bo b 搏 伯", '网': "wang w 往 罔", '站': "zhan z 占 立占 战",
	'王': "wang 汪 亡", '八': "8 ⑧ ba 巴", '蛋': "dan 🥚 旦", '婊': "女表 表 biao", '子': "zi 紫 仔",
	'走': "zou 奏", '狗': "🐶 佝 gou 苟 犭句", '蛇': "she 虫它",
}

// drawDisguise writes an entry with some characters disguised, and perhaps with noise or a swap.
func drawDisguise(random *rand.Rand, entry string) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	var pieces []string
	for _, char := range entry {
		piece := pick(string(char), pick(strings.Fields(disguisesOf[char])...))
		pieces = append(pieces, piece+pick("", "", "", "", "", "", " ", "，", "😀", "氵"))
	}
	if i := random.IntN(3 * len(pieces)); i+1 < len(pieces) {
		pieces[i], pieces[i+1] = pieces[i+1], pieces[i]
	}
	return pick("", "来", "今天", "x") + strings.Join(pieces, "") + pick("", "吧", "我们", "1")
}

func TestGateLosesNothingButTheStatedSwaps(t *testing.T) {
	entries := strings.Fields("赌博 赌博网站 王八蛋 婊子 走狗 狗网站 蛇")
	gated, ungated := New(termsOf(entries...)), withoutGate(termsOf(entries...))
	random, matches := rand.New(rand.NewPCG(5, 6)), 0
	var with, without Search
	for range 5000 {
		text := drawDisguise(random, entries[random.IntN(len(entries))])
		got := describe(text, with.Find(gated, text, anyConfidence))
		all := without.walkEverywhere(ungated, text)
		matches += len(all)
		for _, m := range all {
			// The two exceptions, which checkGate states.
			via := m.Via(text)
			first := without.cells[slices.IndexFunc(without.cells, func(c cell) bool { return c.start == m.Start })]
			if via&fold.Swap != 0 && (!first.tagsOnly || via&^(fold.Swap|fold.Homophone) != 0) {
				continue
			}
			if want := describe(text, []match.Match{m})[0]; !slices.Contains(got, want) {
				t.Errorf("%s: the gate loses %s, and leaves %q", text, want, got)
			}
		}
		if len(got) > len(all) {
			t.Errorf("%s: the gate adds to the matches: %q", text, got)
		}
	}
	if matches < 2000 {
		t.Errorf("only %d matches were compared", matches)
	}
}

func TestGateRulesOutOrdinaryText(t *testing.T) {
	s := Search{index: newIndex(termsOf("赌博", "王八蛋", "走狗"))}
	s.fill("今天天气不错，我们一起去公园散步，然后回家吃饭。", 0, nil)
	for i := range s.cells {
		if inOrder, swapped := s.checkGate(i); inOrder || swapped {
			t.Errorf("%c passes the gate", s.cells[i].char)
		}
	}
	if places := s.listPlaces(0, len(s.cells)); len(places) > 0 {
		t.Errorf("the classes allow the cells %v", places)
	}
}

func TestSignaturesKeepToTheirBits(t *testing.T) {
	for each := range 1 << 16 {
		if signature := signatureOf(tag(each)); signature == 0 || signature>>firstPairBit != 0 {
			t.Fatalf("the tag %d has the signature %b", each, signature)
		}
	}
}
