package main

import (
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/testbed/posts"
)

// madeUp draws from so few characters that hits nest and overlap.
func madeUp(alphabet string) *workload {
	random, chars := rand.New(rand.NewPCG(3, 4)), []rune(alphabet)
	draw := func(n int) string {
		s := make([]rune, n)
		for i := range s {
			s[i] = chars[random.IntN(len(chars))]
		}
		return string(s)
	}
	w := &workload{source: source{name: "made-up", english: true}}
	for len(w.words) < 40 {
		if word := draw(2 + random.IntN(4)); !slices.Contains(w.words, word) {
			w.words = append(w.words, word)
		}
	}
	for range 200 {
		message := draw(1 + random.IntN(100))
		w.messages = append(w.messages, message)
		w.size += len(message)
	}
	return w
}

func quickBench(matchers []matcher) *bench {
	return &bench{out: io.Discard, progress: io.Discard, matchers: matchers, rounds: 1}
}

func TestExactMatchersAgree(t *testing.T) {
	for _, alphabet := range []string{"abcd", "赌博网站", "ab赌博é😀"} {
		w := madeUp(alphabet)
		var want tally
		for _, message := range w.messages {
			hits := 0
			for start := range message {
				for _, word := range w.words {
					if strings.HasPrefix(message[start:], word) {
						hits++
					}
				}
			}
			want.add(hits)
		}
		r, err := quickBench(allMatchers()).race(w)
		if err != nil {
			t.Fatal(err)
		}
		for _, m := range allMatchers() {
			if reason, ok := r.skipped[m.name]; ok && m.name == hyperscanName {
				t.Logf("no Hyperscan: %v", reason)
			} else if got := r.found[m.name]; m.level == wordsieve.Exact && got != want {
				t.Errorf("%s on %s found %+v, want %+v", m.name, alphabet, got, want)
			}
		}
	}
}

func TestDisagreementFails(t *testing.T) {
	careless := matcher{name: "careless", level: wordsieve.Exact, build: func(w *workload) (*scanner, error) {
		return buildTrie(&workload{words: w.words[1:], messages: w.messages})
	}}
	_, err := quickBench(append(allMatchers(), careless)).race(madeUp("abcd"))
	if err == nil || !strings.Contains(err.Error(), "careless finds") {
		t.Errorf("got %v, want an error that names the matcher that missed a word", err)
	}
}

// writeData returns a data folder with these files, each given as its lines.
func writeData(t *testing.T, files map[string][]string) string {
	t.Helper()
	data := t.TempDir()
	for name, lines := range files {
		path := filepath.Join(data, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(strings.Join(lines, "\n")), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return data
}

func TestAccuracy(t *testing.T) {
	var out strings.Builder
	b := quickBench(nil)
	b.plots, b.out = t.TempDir(), &out
	b.data = writeData(t, map[string][]string{
		"speed/words-zh64k.txt":           {"天气"},
		"quality/zh-words.txt":            {"赌博"},
		"quality/en-words.txt":            {"scam"},
		"quality/disguised/zh-pinyin.txt": {"一起来du bo吧", "你好", "网上赌博"},
		"quality/clean/es-comments.txt":   {"hola", "un scam"}, // a language with no list of its own
	})
	if err := b.accuracy(); err != nil {
		t.Fatal(err)
	}
	got := strings.Join(strings.Fields(out.String()), " ")
	for _, want := range []string{"zh-pinyin | 50.0 / 0.0 | 100.0 / 0.0 | | | |", "es-comments | 0.00 / 100.00 |"} {
		if !strings.Contains(got, want) {
			t.Errorf("the output lacks %q:\n%s", want, &out)
		}
	}
	chart, err := os.ReadFile(filepath.Join(b.plots, "confidence.svg"))
	if err != nil || !strings.Contains(string(chart), ">zh-pinyin<") {
		t.Errorf("%v\n%s", err, chart)
	}
}

func TestCommand(t *testing.T) {
	w := madeUp("赌博网站")
	data := writeData(t, map[string][]string{"speed/words-zh64k.txt": w.words, "speed/text-zh.txt": w.messages})
	var out strings.Builder
	args := []string{
		"-data", data, "-workloads", "zh64k", "-matchers", "exact,trie,go-away",
		"-tables", "speed,build,allocs", "-rounds", "1", "-turn", "0",
	}
	if err := run(args, &out, io.Discard); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"## Speed targets", "## Building", "## Allocations", "| exact/go", "go-away did not run zh64k",
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("the output lacks %q:\n%s", want, &out)
		}
	}
	if strings.Contains(out.String(), "coregx") {
		t.Errorf("the output has a matcher that was not chosen:\n%s", &out)
	}
}

func TestScaling(t *testing.T) {
	var out strings.Builder
	b := quickBench(slices.DeleteFunc(allMatchers(), func(m matcher) bool { return m.level == wordsieve.Standard }))
	w := madeUp("赌博网站天气公园")
	b.data = writeData(t, map[string][]string{"speed/words-zh10k.txt": w.words[:2], "speed/text-zh.txt": w.messages})
	b.plots, b.maxEntries, b.out = t.TempDir(), minEntries, &out
	if err := b.scaling(); err != nil {
		t.Fatal(err)
	}
	chart, err := os.ReadFile(filepath.Join(b.plots, "scaling.svg"))
	if err != nil || strings.Count(string(chart), "<polyline") != 6 || strings.Contains(string(chart), "NaN") ||
		!strings.Contains(out.String(), " 10M |") {
		t.Errorf("%v\n%s\n%s", err, chart, &out)
	}
}

func TestDefaultConfiguration(t *testing.T) {
	var out strings.Builder
	b := quickBench(nil)
	b.longBytes, b.out = 2000, &out
	b.data = writeData(t, map[string][]string{
		"speed/text-zh.txt": {"兼职日结", "今天天气不错"},
		"speed/text-en.txt": {"a scam", "fine"},
		"speed/rules.json":  {`[{"word":"scam"},{"word":"兼职","with":["日结"]},{"word":"url","kind":"detector"}]`},
	})
	if err := errors.Join(b.defaultSpeed(), b.longMessages()); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"| built-in   | text-zh |", "| rules.json | text-en |", "| detectors  | comments", "150 met",
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("the output lacks %q:\n%s", want, &out)
		}
	}
}

func TestBadArguments(t *testing.T) {
	for args, want := range map[string]string{
		"":                "-data",
		"-data nowhere":   "nowhere",
		"-matchers grep":  "coregx",
		"-workloads zh2k": "zh10k",
		"-rounds 0":       "at least 1",
	} {
		err := run(strings.Fields(args), io.Discard, io.Discard)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want an error with %q", args, err, want)
		}
	}
}

func TestDrawWords(t *testing.T) {
	text := []string{"今天的天气 很好，我们去公园"}
	words, err := drawWords(text, 500)
	if err != nil {
		t.Fatal(err)
	}
	if again, _ := drawWords(text, 500); !slices.Equal(words, again) {
		t.Error("two draws differ")
	}
	for _, word := range words {
		if n := utf8.RuneCountInString(word); n < 3 || n > 6 || strings.Contains(word, " ") {
			t.Errorf("drew %q", word)
		}
	}
	if n := len(slices.Compact(slices.Sorted(slices.Values(words)))); n != 500 {
		t.Errorf("drew %d distinct words, want 500", n)
	}
	if _, err := drawWords([]string{"aaa"}, 500); err == nil {
		t.Error("drew 500 words from one character")
	}
}

func TestTableSizeCountsSharedPrefixesOnce(t *testing.T) {
	words := []string{"abd", "ab", "abc"} // five states with the root
	if err := checkTableSize(words, tableLimit/5); err != nil {
		t.Errorf("at the limit: %v", err)
	}
	if _, ok := errors.AsType[skipError](checkTableSize(words, tableLimit/5+1)); !ok {
		t.Error("a table over the limit is not skipped")
	}
}

func TestHeldHeapCountsKeptWords(t *testing.T) {
	words := slices.Repeat([]string{strings.Repeat("x", 1e6)}, 8)
	for _, kept := range []int{0, 5} {
		b := builder{build: func(own []string) (any, error) { return append([]string{}, own[:kept]...), nil }}
		if err := b.measure(words); err != nil {
			t.Fatal(err)
		}
		if got := b.megabytes[0]; got < float64(kept)-0.5 || got > float64(kept)+0.5 {
			t.Errorf("keeping %d MB of words measured %.1f MB", kept, got)
		}
	}
}

func TestLearning(t *testing.T) {
	var out strings.Builder
	b, w := quickBench(nil), posts.New(1)
	b.plots, b.out, b.maxEntries = t.TempDir(), &out, 40_000
	var spam, clean []string
	for range 1200 {
		spam, clean = append(spam, w.Spam()), append(clean, w.Clean())
	}
	b.data = writeData(t, map[string][]string{
		"quality/harmful/zh-sms.txt": spam, "quality/clean/zh-sms.txt": clean,
		"speed/text-zh.txt": clean, "speed/text-en.txt": clean,
	})
	if err := errors.Join(b.learning(), b.modelCosts()); err != nil {
		t.Fatal(err)
	}
	chart, err := os.ReadFile(filepath.Join(b.plots, "learning.svg"))
	tables := strings.Join(strings.Fields(out.String()), " ")
	if err != nil || !strings.Contains(string(chart), ">zh-sms<") || !strings.Contains(tables, "| text-en | 4000 |") ||
		!strings.Contains(tables, "| zh-sms | 0 / 0.0 | 100 / 0.0 |") {
		t.Errorf("%v\n%s", err, out.String())
	}
}
