package disguise

import (
	"slices"
	"testing"

	"github.com/wordsieve/wordsieve/internal/engine/language"
)

func TestRoughSoundsShareATag(t *testing.T) {
	tagOf := func(pinyin string) tag {
		sound, _ := language.SoundOf([]byte(pinyin))
		return soundTags().tagOf(sound)
	}
	for _, c := range []struct {
		a, b string
		same bool
	}{
		{"zhang", "zan", true}, {"shi", "si", true}, {"ling", "nin", true}, {"cheng", "cen", true},
		{"du", "tu", false}, {"dong", "dou", false},
	} {
		if a, b := tagOf(c.a), tagOf(c.b); a == 0 || b == 0 || (a == b) != c.same {
			t.Errorf("%s has the tag %d, and %s %d", c.a, a, c.b, b)
		}
	}
}

func TestKindsOfTagDoNotOverlap(t *testing.T) {
	if firstInitialTag+'z' >= firstSoundTag || firstSoundTag+language.Syllables() >= language.FirstHan {
		t.Errorf("there is no room for %d syllables", language.Syllables())
	}
}

func TestEveryCharacterOfATextHasOnlyTagsOfTheSameEntry(t *testing.T) {
	for char := rune(firstIdeograph); char <= language.LastHan; char++ {
		var tags textTags
		tags.set(char, language.HanOf(char), soundTags())
		all := entryTags(char)
		for _, each := range tags {
			if each != 0 && !slices.Contains(all, each) || tags[itself] != tag(char) {
				t.Fatalf("%c has %v in a text, and %v in an entry", char, tags, all)
			}
		}
	}
}

func TestOnlyUncommonCharactersAreTaggedByTheirParts(t *testing.T) {
	if tags := traitsOf('的'); tags[firstPart] != 0 || tags[secondPart] != 0 {
		t.Errorf("的 has %v", tags)
	}
	if tags := traitsOf('佝'); !slices.Contains(entryTags('狗'), tags[secondPart]) {
		t.Errorf("佝 has %v, and so shares no part with 狗", tags)
	}
}
