package language

import (
	"math/rand/v2"
	"strings"
	"testing"
)

func TestIsCommonKnowsEverydayWords(t *testing.T) {
	for word := range strings.FieldsSeq("今天 我们 努力 学习 快递 外卖") {
		chars := []rune(word)
		if !IsCommon(chars[0], chars[1]) {
			t.Errorf("%s is not common", word)
		}
	}
}

func TestIsCommonSeldomErrs(t *testing.T) {
	const draws, firstCommonBlock = 1_000_000, 0x4E00
	random, wrong := rand.New(rand.NewPCG(1, 2)), 0
	draw := func() rune { return firstCommonBlock + random.Int32N(LastHan-firstCommonBlock) }
	for range draws {
		pair := []rune{draw(), draw()}
		if _, isWord := WordCost(pair); IsCommon(pair[0], pair[1]) && !isWord {
			wrong++
		}
	}
	t.Logf("%d in %d", wrong, draws)
	if wrong > draws/3000 {
		t.Errorf("%d of %d pairs that are no word are taken for common ones", wrong, draws)
	}
}
