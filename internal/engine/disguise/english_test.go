package disguise

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/wordsieve/wordsieve/internal/engine/fold"
)

func TestTokens(t *testing.T) {
	for _, c := range []struct {
		text, word string // word is empty if the token cannot be a disguise
		via        fold.Via
		nameLike   bool
	}{
		{"Scam here", "scam", 0, true},
		{"SCAM", "scam", 0, false},
		{"$c4m", "scam", fold.Leet, false},
		{"sc\u200bam!", "scam", 0, false},
		{"sc*m**", "sc*m", fold.Misspelling, false},
		{"scаm", "scam", 0, false}, // with a Cyrillic а
		{text: "сор"},              // all Cyrillic
		{text: "ab"},
		{text: "ab1234"},
		{text: strings.Repeat("a", maxToken+1)},
	} {
		var got token
		_, ok := got.read(c.text, 0, nil)
		if ok != (c.word != "") {
			t.Errorf("%q: read says %v", c.text, ok)
		} else if ok && (string(got.word()) != c.word || got.via != c.via || got.nameLike != c.nameLike) {
			t.Errorf("%q: got %q, via %b, like a name %v", c.text, got.word(), got.via, got.nameLike)
		}
	}
}

func TestEnglishDisguises(t *testing.T) {
	for _, c := range []struct {
		entry, tokens string
		via           fold.Via // zero if they must not be found
	}{
		{"scam", "scams scammed scamming scamz", fold.Inflection},
		{"bully", "bullies bullied", fold.Inflection},
		{"bribe", "bribed bribing bribes", fold.Inflection},
		{"box", "boxes boxed", fold.Inflection},
		{"scar", "scared scares scarf", 0},
		{"scam", "scam SCAM scan scampi", 0},
		{"phish", "fisch phiish phsh phesh phihs ph*sh", fold.Misspelling},
		{"spammer", "spamer spamme spammah", fold.Misspelling},
		{"phish", "hish qhish", 0},
		{"scam", "megascam scamhouse scammyhouse", fold.Compound},
	} {
		for _, text := range strings.Fields(c.tokens) {
			found := find(c.entry, text)
			if c.via == 0 && len(found) == 0 {
				continue
			}
			if len(found) != 1 || found[0].Via(text) != c.via || found[0].Start != 0 || found[0].End != len(text) {
				t.Errorf("%s in %s: got %+v, want via %b", c.entry, text, found, c.via)
			}
		}
	}
}

func TestEveryRespellingIsFound(t *testing.T) {
	for _, r := range allRespellings {
		if entry, text := "qjq"+r.meant+"jq", "qjq"+r.written+"jq"; len(find(entry, text)) != 1 {
			t.Errorf("%s is not found in %s", entry, text)
		}
	}
}

func TestAffixCost(t *testing.T) {
	s := Search{index: newIndex(termsOf("zork"))}
	unknown := func(letters float32) float32 { return costs.UnknownPart + costs.UnknownLetter*letters }
	for affix, want := range map[string]float32{
		"zork":       min(costs.EntryPart, unknown(4)),
		"house":      min(costs.CommonPart, unknown(5)),
		"zorkhouse":  min(costs.EntryPart+costs.CommonPart, unknown(maxUnknownLetters)),
		"zorkz":      min(costs.EntryPart+costs.Ending, unknown(5)),
		"qj":         unknown(2),
		"qjqjqjqjqj": unknown(maxUnknownLetters),
	} {
		if got := s.affixCost([]byte(affix), false); got != want {
			t.Errorf("%s: got %v, want %v", affix, got, want)
		}
	}
}

func TestIsEnding(t *testing.T) {
	for rest, want := range map[string]bool{"ing": true, "ming": true, "ting": false, "m": false, "": false} {
		if got := isEnding([]byte("scam"), []byte(rest)); got != want {
			t.Errorf("scam and %q: got %v", rest, got)
		}
	}
}

func TestRefusedLettersLoseNoSpelling(t *testing.T) {
	terms := termsOf("fuck", "bitch", "asshole", "nigger", "whore", "pussy", "shit")
	pruned, whole := New(terms), New(terms)
	for i := range whole.base.english.nodes {
		whole.base.english.nodes[i].refused = 0
	}
	random, matches := rand.New(rand.NewPCG(7, 8)), 0
	var with, without Search
	for range 20_000 {
		word := []byte(terms[random.IntN(len(terms))].Word)
		for range 1 + random.IntN(2) {
			at, letter := random.IntN(len(word)), "aeiouxhckzvg*"[random.IntN(13)]
			word = slices.Replace(word, at, at+random.IntN(2), []byte{letter, letter}[:random.IntN(3)]...)
		}
		text := string(word)
		got := describe(text, with.Find(pruned, text, anyConfidence))
		want := describe(text, without.Find(whole, text, anyConfidence))
		if matches += len(want); !slices.Equal(got, want) {
			t.Fatalf("%s: got %q, want %q", text, got, want)
		}
	}
	if matches < 2000 {
		t.Errorf("only %d matches were compared", matches)
	}
}

func TestPlainTokensAreReadAsAnyOther(t *testing.T) {
	for _, word := range []string{"word", "Word", "WORD", "wORd", "a", "I"} {
		for after := range rune(0x100) {
			text := word + string(after) + "s"
			var quick, slow token
			end := quick.readPlain(text, 0)
			if next, _ := slow.read(text, 0, nil); end > 0 && (end != next || quick != slow) {
				t.Errorf("%q: got %+v, want %+v", text, quick, slow)
			}
		}
	}
}
