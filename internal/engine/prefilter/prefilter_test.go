package prefilter

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/wordsieve/wordsieve/internal/engine/fold"
)

// pieces has a character of every sort that a kernel treats differently.
var pieces = []string{
	"a", "a", "A", "s", "l", "1", " ", "@", "!", "\x00", "\x7f", "é", "а", "ß", "\u0301",
	"赌", "賭", "博", "，", "ａ", "＠", "ﬁ", "\u200b", "ก", "한", "\uffff", "😀", "𝐚", "𠮷", "丶", "働",
	"\xff", "\x80", "\xe8\xb5", "\xc0\x80", "\xe0\x80\x80", "\xed\xa0\x80", "\xf0\x9f", "\xc3",
}

func randomText(rng *rand.Rand, size int) string {
	var b strings.Builder
	usual := [][]string{{"a", "b", " ", "S"}, {"赌", "博", "，"}, {"a", "赌", "é"}, pieces}[rng.IntN(4)]
	for rarity := 1 + rng.IntN(60); b.Len() < size; {
		if rng.IntN(rarity) == 0 {
			b.WriteString(pieces[rng.IntN(len(pieces))])
		} else {
			b.WriteString(usual[rng.IntN(len(usual))])
		}
	}
	return b.String()
}

type located struct {
	key    uint16
	offset int
}

// readSlowly is the oracle for Exact, Plain and Loose.
func readSlowly(text string, reading Reading) (keys []located) {
	var last rune
	for offset, r := range text {
		parts := []rune{r}
		if c := fold.Of(r); reading != Exact && c.Is(fold.Expands) {
			parts = []rune(c.Expansion())
		}
		for _, key := range parts {
			if reading != Exact {
				c := fold.Of(key)
				key = c.Key()
				repeat := key == last && key <= 'z'
				last = key
				if key == 0 || reading == Plain && c.IsNoise() || reading == Loose && repeat {
					continue
				}
			} else if _, size := utf8.DecodeRuneInString(text[offset:]); r == utf8.RuneError && size == 1 {
				keys = append(keys, located{invalidKey, offset})
				continue
			}
			for _, unit := range utf16.Encode([]rune{key}) {
				keys = append(keys, located{unit, offset})
			}
		}
	}
	return keys
}

// readAll returns the keys of text from a character on, however many windows they fill.
func readAll(w *Window, text string, from int, reading Reading) (keys []located) {
	w.Reset(reading, SkipAll)
	w.Seek(text, from)
	for more := true; more; {
		more = w.Fill(text, 7, 1<<30)
		for i, key := range w.keys[:w.markable] {
			keys = append(keys, located{key, w.Offset(i)})
		}
	}
	return keys
}

// firstKeys shortens a list for a message.
func firstKeys(keys []located) []located { return keys[:min(len(keys), 99)] }

// followsLetter reports whether text has an ASCII letter and then, at this byte, ASCII that is no digit.
func followsLetter(text string, at int) bool {
	return text[at] < utf8.RuneSelf && text[at]-'0' > 9 && (text[at-1]|asciiCaseBit)-'a' <= 'z'-'a'
}

// checkSymbols holds the kernel in use against the Go kernel, which defines the reading Symbols.
func checkSymbols(t *testing.T, w *Window, text string) {
	t.Helper()
	got := readAll(w, text, 0, Symbols)
	defer Use("go")()
	if want := readAll(w, text, 0, Symbols); !slices.Equal(got, want) {
		t.Fatalf("the symbols of %.300q:\n got %.300v\nwant %.300v", text, firstKeys(got), firstKeys(want))
	}
}

func TestSeekGivesTheKeysOfAWholeReading(t *testing.T) {
	eachKernel(t, func(t *testing.T, w *Window) {
		rng := rand.New(rand.NewPCG(11, 12))
		for range 300 {
			text, reading := randomText(rng, 100), Reading(rng.IntN(4))
			whole := readAll(w, text, 0, reading)
			for from := range text {
				want := slices.DeleteFunc(slices.Clone(whole), func(k located) bool { return k.offset < from })
				if got := readAll(w, text, from, reading); !slices.Equal(got, want) {
					t.Fatalf("reading %d of %q from %d:\n got %v\nwant %v", reading, text, from, got, want)
				}
			}
		}
	})
}

func checkDecode(t *testing.T, w *Window, text string) {
	t.Helper()
	checkSymbols(t, w, text)
	for _, reading := range []Reading{Exact, Plain, Loose} {
		var got []located
		w.Reset(reading, SkipAll)
		for more := true; more; {
			more = w.Fill(text, 7, 1<<30)
			for i, key := range w.keys[:w.markable] {
				at := w.Offset(i)
				got = append(got, located{key, at})
				if w.offsets[i]&midWord != 0 && (reading == Exact || !followsLetter(text, at)) {
					t.Fatalf("reading %d of %q: byte %d is not in a word", reading, text, at)
				}
			}
		}
		if want := readSlowly(text, reading); !slices.Equal(got, want) {
			t.Fatalf("reading %d of %.300q:\n got %.300v\nwant %.300v", reading, text, firstKeys(got), firstKeys(want))
		}
		leet := strings.LastIndexFunc(text, func(r rune) bool { return fold.Of(r).IsNoise() && fold.Of(r).Key() != 0 })
		if end := w.LeetEnd(); reading == Plain && (end <= leet || leet < 0 && end != 0) {
			t.Fatalf("%q: leet symbols end at %d", text, end)
		}
	}
}

func eachKernel(t *testing.T, test func(t *testing.T, w *Window)) {
	t.Helper()
	for _, name := range Kernels() {
		t.Run(name, func(t *testing.T) {
			defer Use(name)()
			test(t, new(Window))
		})
	}
}

func TestEveryPieceAtEveryPadding(t *testing.T) {
	eachKernel(t, func(t *testing.T, w *Window) {
		for _, piece := range pieces {
			for _, pad := range []string{"b", "博"} {
				for before := range 130 {
					for _, after := range []int{0, 1, 2, 10, 64} {
						lead := strings.Repeat("a", before%len(pad)) + strings.Repeat(pad, before/len(pad))
						checkDecode(t, w, lead+piece+piece+strings.Repeat(pad, after))
					}
				}
			}
		}
	})
}

func TestEveryCodePoint(t *testing.T) {
	var all []rune
	for r := range rune(0x32000) {
		all = append(all, r)
	}
	eachKernel(t, func(t *testing.T, w *Window) { checkDecode(t, w, string(all)) })
}

func TestRandomText(t *testing.T) {
	eachKernel(t, func(t *testing.T, w *Window) {
		rng := rand.New(rand.NewPCG(1, 2))
		for range 3000 {
			checkDecode(t, w, randomText(rng, rng.IntN(300)))
		}
		for range 6 {
			checkDecode(t, w, randomText(rng, 8*windowKeys))
		}
	})
}

func TestTextLongerThanOffsetsReach(t *testing.T) {
	defer func(n int) { maxMatchBytes = n }(maxMatchBytes)
	maxMatchBytes = 100
	eachKernel(t, func(t *testing.T, w *Window) {
		rng := rand.New(rand.NewPCG(3, 4))
		for range 200 {
			checkDecode(t, w, randomText(rng, 300)+strings.Repeat(".", 500)+randomText(rng, 300))
		}
	})
}

func TestMarksCoverEveryStart(t *testing.T) {
	eachKernel(t, func(t *testing.T, w *Window) {
		rng := rand.New(rand.NewPCG(5, 6))
		for range 1500 {
			text, reading := randomText(rng, 1+rng.IntN(400)), Reading(rng.IntN(3))
			w.Reset(reading, SkipAll)
			w.Fill(text, 0, 1<<30)
			keys := w.Keys()
			var entries [][]uint16
			for range min(len(keys), 4) {
				start := rng.IntN(len(keys))
				entries = append(entries, keys[start:min(len(keys), start+1+rng.IntN(6))])
			}
			bloom := bloomOf(entries)
			if rng.IntN(2) == 0 {
				bloom.sieve = sieve{}
			}
			bloom.mark(w)
			reference := w.marks
			w.tripleEnd, w.tripleStart = 0, 0
			found := bloom.Mark(w)
			for i := range keys {
				marked := found && w.NextMark(i) == i
				if bloom.sieve.tables == nil && marked != (reference[i/64]>>(i%64)&1 == 1) {
					t.Fatalf("%q: key %d differs from the Go kernel", text, i)
				}
				starts := slices.ContainsFunc(entries, func(e []uint16) bool {
					return slices.Equal(e, keys[i:min(len(keys), i+len(e))])
				})
				if starts && !marked && w.offsets[i]&midWord == 0 {
					t.Fatalf("%q: key %d is not marked", text, i)
				}
				endsTriple := i >= 2 && keys[i] <= 'z' && keys[i] == keys[i-1] && keys[i] == keys[i-2] &&
					isTriple(text[w.Offset(i-2):])
				if reading == Plain && endsTriple && w.StretchEnd(text) <= w.Offset(i-2) {
					t.Fatalf("%q: the triple at key %d went unseen", text, i)
				}
			}
		}
	})
}

func bloomOf(entries [][]uint16) *Bloom {
	return NewBloom(len(entries), slices.Values(entries))
}

func han(rng *rand.Rand, n int) string {
	runes := make([]rune, n)
	for i := range runes {
		runes[i] = 0x4E00 + rng.Int32N(3000)
	}
	return string(runes)
}

func hanBloom(rng *rand.Rand, size int) *Bloom {
	w, entries := new(Window), make([][]uint16, size)
	for i := range entries {
		entries[i] = slices.Clone(w.Read(han(rng, 2+rng.IntN(8)), Exact))
	}
	return bloomOf(entries)
}

func TestFewPositionsPass(t *testing.T) {
	eachKernel(t, func(t *testing.T, w *Window) {
		rng := rand.New(rand.NewPCG(7, 8))
		for _, c := range [][2]int{{1000, 40}, {50000, 200}} {
			size, most := c[0], c[1]
			w.Reset(Exact, SkipAll)
			w.Fill(han(rng, 10000), 0, 1<<30)
			hanBloom(rng, size).Mark(w)
			passed := 0
			for i := w.NextMark(0); i >= 0; i = w.NextMark(i + 1) {
				passed++
			}
			if passed > most {
				t.Errorf("%d entries: %d of 10000 positions passed", size, passed)
			}
		}
	})
}

func FuzzDecode(f *testing.F) {
	f.Add(strings.Join(pieces, ""))
	w := new(Window)
	f.Fuzz(func(t *testing.T, text string) {
		for _, name := range Kernels() {
			restore := Use(name)
			checkDecode(t, w, text)
			restore()
		}
	})
}

func TestEverydayCharacters(t *testing.T) {
	eachKernel(t, func(t *testing.T, w *Window) {
		for r := range rune(fold.MaxTableRune + 2) {
			for _, text := range []string{string(r), "我们" + string(r) + "a", strings.Repeat("word ", 20) + string(r)} {
				w.Reset(Plain, SkipAll)
				w.FillShort(text)
				if w.IsEveryday() && !IsEveryday(string(r)) {
					t.Fatalf("%q is taken for everyday text", text)
				}
			}
		}
		w.Reset(Plain, SkipAll)
		w.FillShort("我們 ok" + everydayPunctuation)
		if got, want := string(utf16.Decode(w.Keys())), "我们ok"; got != want || w.IsEveryday() != (active == avx512) {
			t.Errorf("everyday text has the keys %q, and IsEveryday says %v", got, w.IsEveryday())
		}
	})
}

// The AVX-512 kernel may look up an ideograph that has been folded already.
func TestKeysOfIdeographsFoldToThemselves(t *testing.T) {
	for r := range rune(fold.MaxTableRune + 1) {
		key := fold.TableKey(r)
		if key >= firstIdeograph && key < firstIdeograph+ideographs && fold.TableKey(rune(key)) != key {
			t.Errorf("%c has the key %c, which folds further", r, key)
		}
	}
}

func TestRecheckKeepsEntriesAndDropsACrowdedPair(t *testing.T) {
	w := new(Window)
	words := []string{"赌", "博彩", "六合彩"}
	for third := '一'; third < '一'+5000; third++ { // too many for a sieve
		words = append(words, "中国"+string(third)+"人")
	}
	var all [][]uint16
	for _, word := range words {
		all = append(all, slices.Clone(w.Read(word, Exact)))
	}
	b := NewBloom(len(all), slices.Values(all))
	b.EnableRecheck(slices.Values(all))
	isMarked := func(text string) bool {
		w.Reset(Exact, SkipNone)
		w.FillShort(text)
		b.Mark(w)
		b.Recheck(w)
		return w.NextMark(0) == 0
	}
	for _, word := range words {
		if !isMarked(word) || !isMarked(word+"了吗") {
			t.Fatalf("%s loses its mark", word)
		}
	}
	vain := 0
	for third := '走'; third < '走'+1000; third++ {
		if isMarked("中国" + string(third) + "人") {
			vain++
		}
	}
	if vain > 50 {
		t.Errorf("%d of 1,000 places keep a mark in vain", vain)
	}
}

func TestShrinkKeepsEntries(t *testing.T) {
	var all [][]uint16
	for i := range uint16(maxSparseWords / 2) {
		all = append(all, []uint16{firstIdeograph + i, firstIdeograph + i/3})
	}
	b, w := NewBloom(len(all), slices.Values(all)), new(Window)
	before := b.Size()
	b.Shrink()
	if b.Size() != before/2 {
		t.Errorf("the size went from %d to %d", before, b.Size())
	}
	for _, keys := range all {
		w.Reset(Exact, SkipNone)
		w.FillShort(string(utf16.Decode(keys)))
		if !b.Mark(w) {
			t.Fatalf("%v has no mark", keys)
		}
	}
}
