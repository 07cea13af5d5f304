//go:build !race

package wordsieve_test

import (
	"runtime"
	"strings"
	"testing"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/learn"
	"github.com/wordsieve/wordsieve/lexicon"
)

// The race detector makes sync.Pool drop what it is given, so this runs without it.
func TestNoAllocation(t *testing.T) {
	eachKernel(t, func(t *testing.T) {
		for _, level := range []wordsieve.Level{wordsieve.Exact, wordsieve.Standard} {
			words := wordsieve.Words("赌博", "scam", "c++", "🖕", strings.Repeat("哈", 30))
			f := mustNew(t, words, wordsieve.WithMatch(level), wordsieve.WithAllow("no scam"))
			dirty := strings.Repeat("賭@博 赌博 $caaam ﬁ c++ 🖕 no scam \xff"+strings.Repeat("哈", 40), 500)
			clean := strings.Repeat("你好, world! 😀", 5000)
			hits := make([]wordsieve.Hit, 0, 5000)
			if n := testing.AllocsPerRun(10, func() {
				if !f.Contains(dirty) || len(f.AppendHits(hits, dirty)) == 0 || f.Mask(clean) != clean {
					t.Error("wrong result")
				}
			}); n != 0 {
				t.Errorf("%v: %v allocations", level, n)
			}
		}
	})
}

// Every kind of rule is here but regular expressions, which the guarantee excepts.
func TestRulesAndDeepAllocateNothing(t *testing.T) {
	entries := append(wordsieve.Detectors("url", "email", "phone", "qq", "wechat"),
		wordsieve.Entry{Word: "兼职", WithAny: []string{"日结", "➕"}, Within: 500, Unless: []string{"警方"}},
		wordsieve.Entry{Word: "代…发票", Gap: 3},
		wordsieve.Entry{Word: "赌博"},
		wordsieve.Entry{Word: "scam"},
	)
	const unit = "兼职日结 代开发票 www.example.com/a?b=1 me (at) example (dot) com abc点com a.notasuffix 138 1234 5678 " +
		"加QQ123456789 微信 abc_12345 du博 scamming "
	for _, level := range []wordsieve.Level{wordsieve.Exact, wordsieve.Standard, wordsieve.Deep} {
		f := mustNew(t, entries, wordsieve.WithMatch(level))
		for _, repeats := range []int{1, 300} {
			dirty, clean := strings.Repeat(unit, repeats), strings.Repeat("日结 file.Name 2024-12-18 微信支付 ", repeats)
			hits := make([]wordsieve.Hit, 0, 20*repeats)
			if n := testing.AllocsPerRun(5, func() {
				if !f.Contains(dirty) || len(f.AppendHits(hits, dirty)) < 8*repeats || f.Mask(clean) != clean {
					t.Error("wrong result")
				}
			}); n != 0 {
				t.Errorf("%v, %d bytes: %v allocations", level, len(dirty), n)
			}
		}
	}
}

func TestCheckAllocatesOnlyItsVerdict(t *testing.T) {
	f, err := lexicon.New()
	if err != nil {
		t.Fatal(err)
	}
	// One for the hits, and one for the masked text and the hint together.
	for text, want := range map[string]float64{"我每天需要了解一下 example.com": 0, "你个傻逼，fuck this shit": 2} {
		if n := testing.AllocsPerRun(10, func() { f.Check(text) }); n != want {
			t.Errorf("%q: %v allocations, want %v", text, n, want)
		}
	}
}

// The text is full of what starts rules, and each rule is triggered, but nothing is a hit.
func TestWorkingMemoryDoesNotGrowWithTheText(t *testing.T) {
	f := mustNew(t, append(wordsieve.Detectors("url", "phone"),
		wordsieve.Entry{Word: "每天", WithAny: []string{"加我"}, Within: 2},
		wordsieve.Entry{Word: "日入…位数", Gap: 2},
		wordsieve.Entry{Word: `日入\d{3}`, Kind: wordsieve.Regexp},
	))
	allocated := func(repeats int) uint64 {
		text := "加我位数好好好" + strings.Repeat("每天1 1.a 日入", repeats)
		var before, after runtime.MemStats
		runtime.GC()
		runtime.GC() // a pool lets go only at the second
		runtime.ReadMemStats(&before)
		if v := f.Check(text); len(v.Hits) > 0 {
			t.Errorf("hits: %v", v.Hits[0])
		}
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	if short, long := allocated(10_000), allocated(100_000); long > 2*short {
		t.Errorf("%d bytes for a text, and %d for one ten times as long", short, long)
	}
}

func TestAModelAllocatesNothing(t *testing.T) {
	model, err := learn.Load("learn/testdata/format-1.model")
	if err != nil {
		t.Fatal(err)
	}
	f := mustNew(t, wordsieve.Words("赌博"), wordsieve.WithModel(model),
		wordsieve.WithPolicy(wordsieve.Policy{OnSuspect: wordsieve.FallbackPass}))
	for _, repeats := range []int{1, 1000} {
		text := strings.Repeat("祖传秘方 f r e e ㎏ www.example.com 13800138000 😀\xff", repeats)
		if n := testing.AllocsPerRun(10, func() { f.Check(text) }); n != 0 {
			t.Errorf("%d bytes: %v allocations", len(text), n)
		}
	}
}
