package learn_test

import (
	"math"
	"testing"

	"github.com/wordsieve/wordsieve/learn"
)

// The file never changes. If a score does, the features have moved, and every user's model has been spoilt.
func TestAModelOfTheFirstFormatScoresAsItDid(t *testing.T) {
	f := filterOf(must(learn.Load("testdata/format-1.model")))
	for text, want := range map[string]float64{
		"":             0.0305,
		"祖傳秘方，今天免费试用！": 0.9456,
		"周末一起去公园散步，吃苹果":                    0.0229,
		"Claim your FREE v.o.u.c.h.e.r":    0.9028,
		"www.example.com or 138 0013 8000": 0.4419,
	} {
		if got := f.Check(text).Suspicion; math.Abs(got-want) > 0.00015 {
			t.Errorf("%q has the suspicion %v, and had %v", text, got, want)
		}
	}
}
