package disguise

import (
	"slices"
	"strings"
	"sync"

	"github.com/wordsieve/wordsieve/internal/engine/language"
)

// A tag is something that a character has in common with its disguises: itself, a part, a rough sound or an initial.
// An entry's character and a piece of text are compared only if they share one. Characters and parts are their own
// tags, and zero is no tag.
type tag = uint16

// The other tags lie between ASCII and the first Han character.
const (
	aloneTag        = 1     // stands in for the second character of an entry that has only one
	firstInitialTag = 0x100 // plus a letter
	firstSoundTag   = 0x200 // plus the number of a syllable
)

// textTags are the tags of something in the text, each in a fixed place that is zero if it has no such tag.
type textTags [5]tag

// The places in textTags.
const (
	itself     = iota // the character; or the only tag of a syllable or an initial
	mainSound         // its usual sound
	otherSound        // its second sound, if that is common too
	firstPart         // the left or upper part
	secondPart        // the right or lower part
)

// Rarities of characters, on the scale of language.Han.Rarity.
const (
	commonRarity  = 7.5 // up to here, a character is too familiar to be taken for another by its look
	typicalRarity = 9   // a substitute of this rarity costs neither more nor less for it
	highRarity    = 10  // past here, a character is seldom in ordinary text
)

const (
	// soundsPerCharacter is how many sounds language.Han has room for.
	soundsPerCharacter = 3
	// soundsPerSyllable divides a language.Sound to give the number of its syllable. The remainder is the tone.
	soundsPerSyllable = 8
	// goldenRatio32 is 2³² over the golden ratio. Multiplying by it spreads close numbers over the high bits.
	goldenRatio32 = 0x9E3779B1
	goldenRatio64 = 0x9E3779B97F4A7C15 // the same for 2⁶⁴
)

// tagSet is a set of tags, hashed to one of 64 bits each. Two sets that share no bit share no tag.
type tagSet uint64

func tagSetOf(t tag) tagSet {
	const hashBits = 6
	return 1 << (uint32(t) * goldenRatio32 >> (32 - hashBits))
}

// soundTable holds a tag for each syllable, by its number.
type soundTable []tag

// tagOf returns zero for no sound.
func (t soundTable) tagOf(s language.Sound) tag { return t[s/soundsPerSyllable] }

// soundTags gives one tag to the syllables that many speakers do not tell apart, such as zhang and zan.
var soundTags = sync.OnceValue(func() soundTable {
	roughen := strings.NewReplacer("zh", "z", "ch", "c", "sh", "s", "ang", "an", "eng", "en", "ing", "in")
	tags, bySpelling := make(soundTable, language.Syllables()+1), map[string]tag{}
	for i := 1; i < len(tags); i++ {
		spelling := roughen.Replace(language.Sound(soundsPerSyllable * i).Pinyin())
		if spelling[0] == 'l' {
			spelling = "n" + spelling[1:]
		}
		if bySpelling[spelling] == 0 {
			bySpelling[spelling] = tag(firstSoundTag + i)
		}
		tags[i] = bySpelling[spelling]
	}
	return tags
})

// initialTag returns the tag of the first letter of a sound.
func initialTag(s language.Sound) tag { return firstInitialTag + tag(s.Pinyin()[0]) }

// entryTags returns the distinct tags of an entry's character: all by which any disguise might lead to it.
func entryTags(char rune) (tags []tag) {
	add := func(t tag) {
		if t != 0 && !slices.Contains(tags, t) {
			tags = append(tags, t)
		}
	}
	add(tag(char))
	h := language.HanOf(char)
	for i := range soundsPerCharacter {
		if s := h.Sound(i); s != 0 {
			add(soundTags().tagOf(s))
			add(initialTag(s))
		}
	}
	add(h.Parts(0))
	add(h.Parts(1))
	add(h.Part())
	return tags
}

// set gives t the tags of a character of the text, whose record is h. They are fewer than an entry's character has:
// only what a reader would notice.
func (t *textTags) set(char rune, h language.Han, sounds soundTable) {
	*t = textTags{}
	if char > language.LastHan {
		return
	}
	t[itself], t[mainSound] = tag(char), sounds.tagOf(h.Sound(0))
	if h.Is(language.Polyphone) {
		t[otherSound] = sounds.tagOf(h.Sound(1))
	}
	// A common character is not written for its look, and only a rare one for the look of its radical.
	if rarity := h.Rarity(); rarity > commonRarity {
		for i := range 2 {
			if rarity > highRarity || isMainPart(h, i) {
				t[firstPart+i] = h.Parts(i)
			}
		}
	}
}

// hasMinor reports whether t has any tag besides the character and its main sound.
func (t *textTags) hasMinor() bool { return t[otherSound]|t[firstPart]|t[secondPart] != 0 }

// isMainPart reports whether part 0 or 1 of h gives it its look, and is not a radical that hundreds share.
func isMainPart(h language.Han, i int) bool { return h.Is(language.MainFirst << i) }
