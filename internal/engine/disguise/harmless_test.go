package disguise

import (
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
)

func TestPackWordStopsAtEveryByteButALetter(t *testing.T) {
	for b := range 256 {
		for at := range packedLetters {
			written := []byte("aBcDwXyZ")
			written[at] = byte(b)
			wantSize := at
			if plainBytes[b].isLetter {
				wantSize = packedLetters
			}
			var want packedWord
			for i, letter := range []byte(strings.ToLower(string(written[:wantSize]))) {
				want |= packedWord(letter) << (8 * i)
			}
			if got, size := packWord(string(written)); got != want || size != wantSize {
				t.Fatalf("%q: got %x of %d letters, want %x of %d", written, got, size, want, wantSize)
			}
		}
	}
}

func TestACommonWordIsSkippedOnceItIsKnown(t *testing.T) {
	const text = "It is a good morning, scams are about"
	f := New(termsOf("scam"))
	if got := f.base.harmless.skip(text, 0, len(text)); got != strings.Index(text, "good") {
		t.Errorf("at first it stops at %q", text[got:])
	}
	new(Search).Find(f, text, anyConfidence)
	if got := f.base.harmless.skip(text, 0, len(text)); got != strings.Index(text, "scams") {
		t.Errorf("then it stops at %q", text[got:])
	}
}

// drawEnglish writes a few tokens that are made of pieces of entries, respellings and common words.
func drawEnglish(random *rand.Rand) string {
	pieces := strings.Fields("sh sch tsh s c k ck cks x ph f u oa oar o i it t am e er ers z the good ing * 1 $ F")
	var text strings.Builder
	for range 12 {
		text.WriteString(pieces[random.IntN(len(pieces))])
		text.WriteString([]string{"", "", "", "", "", " ", ", ", "!"}[random.IntN(8)])
	}
	return text.String() + " and the rest"
}

func TestWhatSearchesRememberChangesNoResult(t *testing.T) {
	defer func(before bool) { costsMayChange = before }(costsMayChange)
	costsMayChange = false
	terms := termsOf(strings.Fields("fuck shit scam score itch fix sucks fucker ashit")...)
	shared, matches := New(terms), make([]int, 2)
	var searches sync.WaitGroup
	for seed := range matches {
		searches.Go(func() {
			random := rand.New(rand.NewPCG(9, uint64(seed)))
			var s Search
			for range 2000 {
				text := drawEnglish(random)
				want := describe(text, s.Find(New(terms), text, anyConfidence))
				if got := describe(text, s.Find(shared, text, anyConfidence)); !slices.Equal(got, want) {
					t.Errorf("%s: got %q, but %q with a new finder", text, got, want)
				}
				matches[seed] += len(want)
			}
		})
	}
	searches.Wait()
	if slices.Min(matches) < 100 {
		t.Errorf("only %v matches were compared", matches)
	}
	var letters uint32
	for _, b := range []byte("good") {
		letters = letters<<letterBits | uint32(letterCodes[b])
	}
	if !shared.base.deadEnds.has(letters) {
		t.Error("good is not known as a dead end")
	}
}
