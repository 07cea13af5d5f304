package disguise

import (
	"sync"

	"github.com/wordsieve/wordsieve/internal/engine/language"
)

// This file numbers the rows of a classIndex. Every cell and every option has one row, which stands for all its tags
// together. The numbers are the same for every list.

// rowNumber is the place of a row.
//
// A character has two rows side by side. The even one is for it in an everyday word, where it can only mean itself.
// The odd one is for it alone. After the characters, each tag of a letter, a digit, an initial or a sound has one.
type rowNumber uint16

const (
	// Row 0 allows nothing, and is that of a cell that is no Han character. rareRow and the next allow everything.
	// All the characters past maxRowRarity share them.
	rareRow rowNumber = 2

	firstTagRow rowNumber = 1 << 13
	// rowCount leaves room for the tags of 512 syllables.
	rowCount = firstTagRow + firstSoundTag + 512
)

// maxRowRarity takes in about 3,900 characters, which leave 3 in 1,000 of a text.
const maxRowRarity = 12

// brief is all that the first test of a text needs of a character: its even row, and three flags.
type brief uint16

const (
	// See the flags of language.Han.
	leadsFlag brief = 1 << (13 + iota)
	followsFlag
	bareFlag
)

func (b brief) row() rowNumber { return rowNumber(b) % firstTagRow }

// rowTable leads from the text, and from entries, to rows.
type rowTable struct {
	briefs [len(traitTable{})]brief // by traitPlace
	// aloneRows has for each tag the odd rows of the characters that have it, but not as themselves.
	aloneRows map[tag][]rowNumber
}

var allRows = sync.OnceValue(func() *rowTable {
	t := &rowTable{aloneRows: map[tag][]rowNumber{}}
	t.briefs[0] = brief(rareRow)
	next := rareRow + 2
	for char := rune(language.FirstHan); char <= language.LastHan; char++ {
		h, row := language.HanOf(char), rareRow
		if h.Rarity() <= maxRowRarity && next < firstTagRow {
			row = next
			next += 2
			for _, each := range traitsOf(char)[mainSound:] {
				if each != 0 {
					t.aloneRows[each] = append(t.aloneRows[each], row+1)
				}
			}
		}
		t.briefs[traitPlace(char)] = brief(row) |
			leadsFlag*brief(oneIf(h.Is(language.Leads))) |
			followsFlag*brief(oneIf(h.Is(language.Follows))) |
			bareFlag*brief(oneIf(h.Is(language.Bare)))
	}
	return t
})

// ofChar returns the even row of a Han character.
func (t *rowTable) ofChar(char rune) rowNumber { return t.briefs[traitPlace(char)].row() }

// ofOption returns the row of an option of the cell c.
func (t *rowTable) ofOption(o *option, c *cell) rowNumber {
	switch {
	case c.inCommonWord:
		return c.row
	case o.char > 'z':
		return t.ofChar(o.char) + 1
	}
	return firstTagRow + rowNumber(o.tags[itself])
}

// leadingTo returns the rows of all that can stand for an entry's character, which has these tags.
func (t *rowTable) leadingTo(char rune, tags []tag) []rowNumber {
	rows := []rowNumber{t.ofChar(char), t.ofChar(char) + 1}
	for side := range 2 { // a character alone can be what is left of another
		if h := language.HanOf(char); isMainPart(h, side) && h.Parts(side) != 0 {
			rows = append(rows, t.ofChar(rune(h.Parts(side)))+1)
		}
	}
	for _, each := range tags {
		rows = append(rows, t.aloneRows[each]...)
		if each < tag(rowCount-firstTagRow) {
			rows = append(rows, firstTagRow+rowNumber(each))
		}
	}
	return rows
}
