package learn_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/testbed/posts"
	"github.com/wordsieve/wordsieve/learn"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func forum(harmful, clean int) (examples []learn.Example) {
	w := posts.New(1)
	for range harmful {
		examples = append(examples, learn.Example{Text: w.Spam(), Harmful: true})
	}
	for range clean {
		examples = append(examples, learn.Example{Text: w.Clean()})
	}
	return examples
}

func train(t *testing.T, examples []learn.Example, o learn.Options) (*wordsieve.Model, learn.Report) {
	t.Helper()
	model, report, err := learn.Train(t.Context(), examples, o)
	if err != nil {
		t.Fatal(err)
	}
	return model, report
}

func filterOf(model *wordsieve.Model, opts ...wordsieve.Option) *wordsieve.Filter {
	entries := []wordsieve.Entry{{Word: "苹果"}, {Word: "榴莲", Risk: wordsieve.High}}
	return must(wordsieve.New(entries, append(opts, wordsieve.WithModel(model))...))
}

// suspectShare returns the share of 2,000 new texts that are suspect.
func suspectShare(f *wordsieve.Filter, text func() string) float64 {
	const tries = 2000
	n := 0
	for range tries {
		if f.Check(text()).Suspect {
			n++
		}
	}
	return float64(n) / tries
}

func TestDisguisedSpamIsFound(t *testing.T) {
	model, report := train(t, forum(150, 500), learn.Options{})
	f, fresh := filterOf(model), posts.New(2)
	disguised := func() string { return strings.Join(strings.Split(fresh.Spam(), ""), "\u200b ") }
	if found := suspectShare(f, disguised); found < 0.98 || report.Recall.Low < 0.95 {
		t.Errorf("it finds %v, and reports %+v", found, report)
	}
	if v := f.Check("请问这个报错应该怎么解决"); v.Suspect {
		t.Errorf("a text unlike any example: %+v", v)
	}
}

func TestTheChosenShareOfFalseAlarmsHolds(t *testing.T) {
	examples, fresh := forum(150, 1500), posts.New(2)
	for range 50 { // some harm does not show in the wording, so the two sides overlap
		examples = append(examples, learn.Example{Text: fresh.Clean(), Harmful: true})
	}
	for _, share := range []float64{0.01, 0.1} {
		model, report := train(t, examples, learn.Options{FalseAlarms: share})
		alarms, expected := suspectShare(filterOf(model), fresh.Clean), report.FalseAlarms
		if alarms > 2*share || alarms < share/3 || expected.Low > share || expected.High < share {
			t.Errorf("for %v it flags %v, and reports %+v", share, alarms, report)
		}
	}
}

// Labels that have nothing to do with the texts can only be memorised. Copies on both sides of a fold would hide that.
func TestCopiesDoNotFlatterTheReport(t *testing.T) {
	var examples []learn.Example
	w := posts.New(3)
	for i := range 300 {
		text := w.Clean() + w.Clean()
		for copy := range 6 {
			examples = append(examples, learn.Example{Text: fmt.Sprintf("%s%c", text, '甲'+copy), Harmful: i%3 == 0})
		}
	}
	if _, report := train(t, examples, learn.Options{}); report.Recall.Share > 0.1 {
		t.Errorf("it reports %+v", report)
	}
}

func TestAFloodDoesNotDominate(t *testing.T) {
	examples := forum(60, 400)
	for i := range 3000 {
		examples = append(examples, learn.Example{Text: fmt.Sprint("今天天气不错一起出门散步看风景", 1000+i), Harmful: true})
	}
	model, _ := train(t, examples, learn.Options{})
	if found := suspectShare(filterOf(model), posts.New(2).Spam); found < 0.95 {
		t.Errorf("it finds %v of the other spam", found)
	}
}

func TestTrainingIsDeterministicAndKeepsNoText(t *testing.T) {
	examples := append(forum(50, 300), learn.Example{Text: "confidential", Harmful: true})
	var done []float64
	first, _ := train(t, examples, learn.Options{Progress: func(share float64) { done = append(done, share) }})
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(examples),
		func(i, j int) { examples[i], examples[j] = examples[j], examples[i] })
	second, _ := train(t, examples, learn.Options{})
	file := must(first.MarshalBinary())
	if !bytes.Equal(file, must(second.MarshalBinary())) {
		t.Error("another order gives another file")
	}
	if bytes.Contains(file, []byte("灵芝")) || bytes.Contains(file, []byte("conf")) {
		t.Error("the file has text")
	}
	if !slices.IsSorted(done) || done[len(done)-1] < 0.99 {
		t.Errorf("the progress is %v", done)
	}
}

func TestRefusals(t *testing.T) {
	copies := forum(0, 200)
	for i := range 50 {
		copies = append(copies, learn.Example{Text: fmt.Sprint("祖传秘方七天见效无效退款名额有限", 1000+i), Harmful: true})
	}
	for _, test := range []struct {
		examples []learn.Example
		share    float64
		want     string
	}{
		{nil, 0, "at least 20 harmful and 100 clean ones, and has 0 and 0"},
		{append(forum(19, 100), learn.Example{Text: " ", Harmful: true}), 0, "has 19 and 100"},
		{forum(50, 500), 0.001, "1000 clean"},
		{copies, 0, "has 1 and 200, counting near-duplicates once"},
		{forum(50, 500), 0.5, "must be from"},
	} {
		_, _, err := learn.Train(t.Context(), test.examples, learn.Options{FalseAlarms: test.share})
		if err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %q", err, test.want)
		}
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, _, err := learn.Train(stopped, forum(50, 500), learn.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestVerdicts(t *testing.T) {
	model, _ := train(t, forum(100, 500), learn.Options{})
	const spam = "今天祖传秘方觉得七天见效"
	for _, test := range []struct {
		text      string
		onSuspect wordsieve.Fallback
		want      wordsieve.Action
	}{
		{spam, wordsieve.FallbackReview, wordsieve.Review},
		{spam + "苹果", wordsieve.FallbackReview, wordsieve.Review},
		{spam + "榴莲", wordsieve.FallbackReview, wordsieve.Reject},
		{spam, wordsieve.FallbackReject, wordsieve.Reject},
		{spam, wordsieve.FallbackPass, wordsieve.Pass},
	} {
		v := filterOf(model, wordsieve.WithPolicy(wordsieve.Policy{OnSuspect: test.onSuspect})).Check(test.text)
		hasHint := v.Hint != "" && !posts.IsPitch(v.Hint)
		if v.Action != test.want || !v.Suspect || v.Suspicion < model.Threshold() ||
			!strings.HasPrefix(v.Masked, spam) ||
			hasHint != (test.want != wordsieve.Pass) {
			t.Errorf("%+v: %+v", test, v)
		}
	}
	f := filterOf(model)
	if v := f.Check(""); v.Suspicion == 0 || f.WithModel(nil).Check(spam).Suspicion != 0 || f.Contains(spam) {
		t.Errorf("the empty text has %+v, or the model is used where it should not be", v)
	}
	page := "<p title=灵芝孢子>今天<b>祖传秘方</b>觉得七天见效"
	for text, pieces := range map[string][]wordsieve.Piece{
		spam: f.Explain(spam).Pieces, page: filterOf(model, wordsieve.WithHTML()).Pieces(page),
	} {
		if len(pieces) != 2 || text[pieces[0].Start:pieces[0].End] != "祖传秘方" || pieces[1].Text != "七天见效" {
			t.Errorf("the pieces of %s are %+v", text, pieces)
		}
	}
}

// Each harmful example has a word of its own, so only the category of its hit can be learned.
func TestHitsAreFeatures(t *testing.T) {
	var entries []wordsieve.Entry
	for i := range 201 {
		entries = append(entries, wordsieve.Entry{Word: string([]rune{0x8000 + rune(i), 0x9000 + rune(i)}),
			Category: "c"})
	}
	list, w := must(wordsieve.New(entries, wordsieve.WithoutContext())), posts.New(4)
	examples := forum(0, 400)
	for _, e := range entries[1:] {
		examples = append(examples, learn.Example{Text: w.Clean() + e.Word, Harmful: true})
	}
	model, _ := train(t, examples, learn.Options{Filter: list})
	unseen := func() string { return w.Clean() + entries[0].Word }
	if with, without := suspectShare(list.WithModel(model), unseen),
		suspectShare(filterOf(model), unseen); with < 0.9 ||
		without > 0.1 {
		t.Errorf("it finds %v with the hit, and %v without", with, without)
	}
}

func TestSuggest(t *testing.T) {
	examples, w := forum(200, 600), posts.New(5)
	for range 10 {
		examples = append(examples,
			learn.Example{Text: w.Clean() + "，苹果手机"}, learn.Example{Text: w.Clean() + "，苹果", Harmful: true},
			learn.Example{Text: w.Clean() + " Claim your VOUCHER", Harmful: true})
	}
	for range 100 {
		examples = append(examples, learn.Example{Text: "天地玄黄宇宙洪荒日月盈昃", Harmful: true})
	}
	found := must(learn.Suggest(t.Context(), examples, learn.Options{Filter: filterOf(nil)}))
	if want := []learn.Suggestion{{Phrase: "苹果手机", Gained: 10}}; !slices.Equal(found.Allow, want) {
		t.Errorf("the allow phrases are %+v", found.Allow)
	}
	var phrases []string
	gained := 0
	for _, s := range found.Entries {
		phrases, gained = append(phrases, s.Phrase), gained+s.Gained
		if s.Wrong > 0 || !posts.IsPitch(s.Phrase) && s.Phrase != "claim your voucher" {
			t.Errorf("it suggests %+v", s)
		}
	}
	longer, caught := must(wordsieve.New(wordsieve.Words(phrases...))), 0
	for _, e := range examples {
		if longer.Contains(e.Text) {
			caught++
		}
	}
	if caught != gained || gained < 200 || found.Missed != 310 || found.Overturned != 10 {
		t.Errorf("the entries catch %d, and it says %+v", caught, found)
	}
}

func TestSingledOutExamplesLeaveTheThresholdAlone(t *testing.T) {
	examples, w := forum(300, 600), posts.New(6)
	for range 60 { // a moderator has let these pass, although they read like the spam
		examples = append(examples, learn.Example{Text: w.Spam(), SingledOut: true})
	}
	model, _ := train(t, examples, learn.Options{})
	if found := suspectShare(filterOf(model), w.Spam); found < 0.9 {
		t.Errorf("it finds %v", found)
	}
}
