package suspicion

import (
	"crypto/sha256"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func featuresOf(text string) (all []Slot) {
	r := new(Reader)
	r.Reset()
	for more := true; more; {
		var features []Slot
		features, more = r.Next(text)
		all = append(all, features...)
	}
	return all
}

// slowFeaturesOf is featuresOf without the short cuts, and without the last feature, which is the length.
func slowFeaturesOf(text string) (all []Slot) {
	r := new(Reader)
	r.Reset()
	for r.pos < len(text) {
		r.readAny(text)
		all, r.batched = append(all, r.batch[:r.batched]...), 0
	}
	r.endUnit()
	return append(all, r.batch[:r.batched]...)
}

// randomModel has a weight in every slot.
func randomModel() *Model {
	m := &Model{Parameters: Parameters{Step: 0.001, Bias: -1, Slope: 2}, Weights: new([Slots]int16)}
	random := rand.New(rand.NewPCG(1, 2))
	for i := range m.Weights {
		m.Weights[i] = int16(random.IntN(2*MaxWeight+1) - MaxWeight)
	}
	return m
}

func TestDisguisesKeepEveryFeature(t *testing.T) {
	for plain, disguises := range map[string][]string{
		"free money": {
			"FrEe Money", "ｆｒｅｅ 𝐦𝐨𝐧𝐞𝐲", "fr33 m0ney", "freeeee moooney", "f.r.e.e m.o.n.e.y", "fr*ee mo\u200bney",
			"f r e e  m o n e y", "f@r@e@e money", "frée mоney",
		},
		"cash offer":    {"c@sh oﬀer"},
		"代开发票":          {"代開發票", "代 开*发🔥票", "代\u200b开发票"},
		"电话13800138000": {"电话１５９２２３３４４５５"},
	} {
		want := slowFeaturesOf(plain)
		for _, text := range disguises {
			got := featuresOf(text)
			if slices.ContainsFunc(want, func(slot Slot) bool { return !slices.Contains(got, slot) }) {
				t.Errorf("%q lacks features of %q", text, plain)
			}
		}
	}
}

func TestRepeatsCountOnce(t *testing.T) {
	if n := len(featuresOf(strings.Repeat("哈哈 lol ", 50_000))); n > 20 {
		t.Errorf("%d features", n)
	}
}

func TestDetectorsAreSignals(t *testing.T) {
	for text, want := range map[string]int{
		"see www.example.com now": 1, "电话 138 0013 8000": 1, "加微信 abc12345": 1, "write to me@example.com": 1,
		"it was 1999.Then": 0, "你好": 0,
	} {
		r := new(Reader)
		r.Reset()
		r.Next(text)
		if got := len(r.Signals(text)); got != want {
			t.Errorf("%q has %d signals", text, got)
		}
	}
}

func FuzzReader(f *testing.F) {
	f.Add("加微信 abc12345，f r e e ㎏ fr*ee\xff a.b 1 ２３é\u0301 WIN")
	f.Add(strings.Repeat("abcdefghijklmnopqrstuvwxyzq", 40) + "天地玄黄，宇宙洪荒")
	m := randomModel()
	f.Fuzz(func(t *testing.T, text string) {
		if got := featuresOf(text); !slices.Equal(slices.Compact(got[:len(got)-1]),
			slices.Compact(slowFeaturesOf(text))) &&
			!slices.Equal(got, slowFeaturesOf(text)) { // the length may have the slot of another feature
			t.Error("the short cuts give other features")
		}
		done := 0
		for _, p := range m.Pieces(new(Reader), text) {
			if p.Start < done || p.End <= p.Start || p.End > len(text) || p.Weight <= 0 {
				t.Errorf("the piece %+v", p)
			}
			done = p.End
		}
	})
}

// resealed gives changed content the right checksum.
func resealed(content []byte) []byte {
	sum := sha256.Sum256(content)
	return append(slices.Clip(content), sum[:]...)
}

func TestFile(t *testing.T) {
	m := randomModel()
	file := m.Encode()
	if got, err := Decode(file); err != nil || got.Parameters != m.Parameters || *got.Weights != *m.Weights {
		t.Fatalf("the fullest model, of %d bytes, came back changed: %v", len(file), err)
	}
	content := file[:len(file)-sha256.Size]
	flipped, newer := slices.Clone(file), slices.Clone(content)
	flipped[len(file)/2] ^= 1
	newer[len(magic)]++
	unsound := &Model{Parameters: Parameters{Bias: math.NaN()}, Weights: m.Weights}
	for want, files := range map[string][][]byte{
		"not a model": {nil, []byte("赌博\n")},
		"damaged": {
			flipped, file[:len(file)-1], file[:len(magic)+1], unsound.Encode(),
			resealed(append(slices.Clip(content), 9, 2)),
		},
		"format 2":  {resealed(newer)},
		"than 2 MB": {make([]byte, MaxFileSize+1)},
	} {
		for i, file := range files {
			if _, err := Decode(file); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("file %d for %q: %v", i, want, err)
			}
		}
	}
}

func FuzzDecode(f *testing.F) {
	small := &Model{Weights: &[Slots]int16{7: 3, Slots - 1: -MaxWeight}}
	file := small.Encode()
	f.Add(file[:len(file)-sha256.Size])
	f.Fuzz(func(t *testing.T, content []byte) {
		m, err := Decode(resealed(content))
		if err != nil {
			return
		}
		r := new(Reader)
		m.Start(r, "text")
		if s := m.Suspicion(m.Score(r, "text", nil)); !(0 < s && s < 1) {
			t.Errorf("the suspicion is %v", s)
		}
	})
}
