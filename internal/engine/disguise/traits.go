package disguise

import (
	"sync"

	"github.com/wordsieve/wordsieve/internal/engine/language"
)

// traits is what a cell needs to know of a Han character that is in no everyday word. It is worked out once for every
// character, since that takes several branches that the processor could only guess.
type traits struct {
	tags                   [len(textTags{}) - 1]tag // those after itself
	leads, follows, isBare bool                     // see the flags of language.Han
}

// traitTable has the traits of each character from language.FirstHan on, after one that has none.
type traitTable [1 + language.LastHan - language.FirstHan + 1]traits

var allTraits = sync.OnceValue(func() *traitTable {
	table, sounds := new(traitTable), soundTags()
	for char := rune(language.FirstHan); char <= language.LastHan; char++ {
		h := language.HanOf(char)
		var tags textTags
		tags.set(char, h, sounds)
		t := &table[traitPlace(char)]
		copy(t.tags[:], tags[mainSound:])
		t.leads, t.follows, t.isBare = h.Is(language.Leads), h.Is(language.Follows), h.Is(language.Bare)
	}
	return table
})

// traitPlace returns where a character is in the table. That is zero for one that has no record.
func traitPlace(char rune) uint32 {
	place := uint32(char - language.FirstHan + 1)
	if place >= uint32(len(traitTable{})) {
		return 0
	}
	return place
}

func traitsOf(char rune) *traits { return &allTraits()[traitPlace(char)] }
