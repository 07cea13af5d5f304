package disguise

import (
	"sync"

	"github.com/wordsieve/wordsieve/internal/engine/language"
)

// traitTable has the tags of each character from language.FirstHan on, after those of one that has none. They are
// worked out once, since that takes several branches that the processor could only guess.
type traitTable [1 + language.LastHan - language.FirstHan + 1]textTags

var allTraits = sync.OnceValue(func() *traitTable {
	table, sounds := new(traitTable), soundTags()
	for char := rune(language.FirstHan); char <= language.LastHan; char++ {
		table[traitPlace(char)].set(char, language.HanOf(char), sounds)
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

// traitsOf returns the tags of a Han character that is in no everyday word.
func traitsOf(char rune) *textTags { return &allTraits()[traitPlace(char)] }
