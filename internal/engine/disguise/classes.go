package disguise

import (
	"cmp"
	"math"
	"slices"

	"github.com/wordsieve/wordsieve/internal/engine/language"
)

// This file is the first and coarsest test of Chinese text. It runs for every cell, so it takes no branch and reads
// only small tables. It leaves the gate about one cell in ten.
//
// The entries are dealt into classes, by the sound of their first character. A tag has a bit for each class in which
// it can come first, second and third. A place is worth a look only if some class allows its three cells together.

// classSet has a bit for each class of one classTable.
type classSet uint64

const classesPerTable = 64

// classRow has the classes in which a tag can stand for each of an entry's first three characters.
type classRow struct{ first, second, third classSet }

// classTable holds classesPerTable classes.
type classTable struct {
	rows  []classRow
	short classSet // the classes of the entries of two characters, which any third cell may follow
}

// classIndex is as many tables as the list needs for its classes to stay selective.
type classIndex struct {
	// A character is also a part of others, under the same tag, and has other rows as that. So charRows has the row
	// of a character in an everyday word, which can only mean itself. The row after that one is for the character
	// alone, which can also be what is left of another. tagRows has the rows of all other tags.
	charRows, tagRows *rowMap
	tables            []classTable
}

// rowMap has a row for each tag. The first emptyRows rows are those of the tags that no entry has, and of no tag.
type rowMap [1 << 16]uint16

const emptyRows = 2

// A list gets a table for each startsPerTable starts. More than maxClassTables cost more than they rule out.
const startsPerTable, maxClassTables = 2000, 3

// entryStart is the first two characters of an entry that ends there, or of some that go on.
type entryStart struct {
	sound         tag
	first, second *node
	goesOn        bool
}

func (x *chineseIndex) newClassIndex(tagsByChar map[rune][]tag) classIndex {
	short, long := x.listStarts()
	tables := min(1+(len(short)+len(long))/startsPerTable, maxClassTables)
	c := classIndex{charRows: new(rowMap), tagRows: new(rowMap), tables: make([]classTable, tables)}
	rowsByChar, rows := c.numberRows(tagsByChar)
	for i := range c.tables {
		c.tables[i].rows = make([]classRow, rows)
	}

	// Each kind gets half of the classes. The short entries are fewer, but have only two characters to be told by.
	half := tables * classesPerTable / 2
	for kind, starts := range [...][]entryStart{short, long} {
		for i, start := range starts {
			class := kind*half + i*half/len(starts)
			table, bit := &c.tables[class/classesPerTable], classSet(1)<<(class%classesPerTable)
			for _, row := range rowsByChar[start.first.char] {
				table.rows[row].first |= bit
			}
			for _, row := range rowsByChar[start.second.char] {
				table.rows[row].second |= bit
			}
			if !start.goesOn {
				table.short |= bit
				continue
			}
			for _, third := range x.childrenOf(start.second) {
				for _, row := range rowsByChar[third.char] {
					table.rows[row].third |= bit
				}
			}
		}
	}
	return c
}

// numberRows fills in the maps of c. It returns the rows that lead to each character, and how many there are in all.
func (c *classIndex) numberRows(tagsByChar map[rune][]tag) (rowsByChar map[rune][]uint16, rows int) {
	rows = emptyRows
	rowOf := func(m *rowMap, t tag, width int) uint16 {
		if m[t] == 0 {
			// Past the last number, tags share the last rows, which only allows more.
			rows = min(rows+width, math.MaxUint16)
			m[t] = uint16(rows - width)
		}
		return m[t]
	}
	rowsByChar = make(map[rune][]uint16, len(tagsByChar))
	for char, tags := range tagsByChar {
		inWord := rowOf(c.charRows, tag(char), 2)
		own := []uint16{inWord, inWord + 1}
		for side := range 2 {
			if h := language.HanOf(char); isMainPart(h, side) && h.Parts(side) != 0 {
				own = append(own, rowOf(c.charRows, h.Parts(side), 2)+1)
			}
		}
		for _, t := range tags {
			own = append(own, rowOf(c.tagRows, t, 1))
		}
		rowsByChar[char] = own
	}
	return rowsByChar, rows
}

// rowOf returns the row of a tag that has this place in the tags of an option.
func (c *classIndex) rowOf(o *option, place int) uint16 {
	if place == itself && o.char != 0 {
		return c.charRows[o.tags[itself]] + 1
	}
	return c.tagRows[o.tags[place]]
}

// mayPair reports whether some class has one row first and the other second.
func (c *classIndex) mayPair(first, second uint16) bool {
	var both classSet
	for i := range c.tables {
		rows := c.tables[i].rows
		both |= rows[first].first & rows[second].second
	}
	return both != 0
}

// listStarts returns the starts of the entries of two characters and of the longer ones, each sorted by sound.
func (x *chineseIndex) listStarts() (short, long []entryStart) {
	firsts := x.childrenOf(x.root())
	for i := range firsts {
		sound := traitsOf(firsts[i].char).tags[mainSound-1]
		seconds := x.childrenOf(&firsts[i])
		for j := range seconds {
			if seconds[j].isEnd() {
				short = append(short, entryStart{sound, &firsts[i], &seconds[j], false})
			}
			if len(x.childrenOf(&seconds[j])) > 0 {
				long = append(long, entryStart{sound, &firsts[i], &seconds[j], true})
			}
		}
	}
	bySound := func(a, b entryStart) int { return cmp.Compare(a.sound, b.sound) }
	slices.SortStableFunc(short, bySound)
	slices.SortStableFunc(long, bySound)
	return short, long
}

// size returns the bytes that c holds.
func (c *classIndex) size() int {
	return bytesOf(c.charRows[:]) + bytesOf(c.tagRows[:]) + len(c.tables)*bytesOf(c.tables[0].rows)
}

// place is a cell as the classes see it.
type place struct {
	rows     [len(textTags{})]uint16 // of its tags
	anyThird classSet                // all classes if it may be skipped, or may stand for more than its tags say
	allowed  classSet                // not zero if an entry may start here
}

// listPlaces returns, in order, the cells from first up to last that the gate must look at.
func (s *Search) listPlaces(first, last int) []int32 {
	c := &s.index.chinese.classes
	s.places = slices.Grow(s.places[:0], len(s.cells))[:len(s.cells)]
	places, charRows, rowOf := s.places, c.charRows, c.tagRows
	var nextNeedsOptions uint8
	for i := len(places) - 1; i >= 0; i-- {
		cell, p := &s.cells[i], &places[i]
		needsOptions := oneIf(!cell.tagsOnly)
		p.rows[itself] = charRows[cell.tags[itself]] + uint16(oneIf(!cell.inCommonWord))
		p.rows[mainSound] = rowOf[cell.tags[mainSound]]
		p.rows[firstPart], p.rows[secondPart] = rowOf[cell.tags[firstPart]], rowOf[cell.tags[secondPart]]
		p.rows[otherSound] = rowOf[cell.tags[otherSound]]
		p.anyThird = -classSet(needsOptions | oneIf(cell.mayBeFiller))
		p.allowed = classSet(needsOptions | nextNeedsOptions)
		nextNeedsOptions = needsOptions
	}
	for i := range c.tables {
		c.tables[i].allow(places)
	}

	s.starts = slices.Grow(s.starts[:0], len(places))[:len(places)]
	starts, count := s.starts, 0
	for i := first; i < last; i++ {
		starts[count] = int32(i)
		count += int(oneIf(places[i].allowed != 0))
	}
	return starts[:count]
}

// allow adds to each place the classes of t that allow it: with the cells a, b, c and d from there on in order, or
// with two of them swapped. Swapped characters are not disguised, so only the rows of the characters themselves count.
func (t *classTable) allow(places []place) {
	var (
		bItself, cItself, dItself classRow
		bSecond, bThird, cThird   classSet
	)
	rows := t.rows
	cThird, bThird = t.short, t.short
	for i := len(places) - 1; i >= 0; i-- {
		p := &places[i]
		a, sound, other := &rows[p.rows[itself]], &rows[p.rows[mainSound]], &rows[p.rows[otherSound]]
		part, otherPart := &rows[p.rows[firstPart]], &rows[p.rows[secondPart]]

		aFirst := a.first | sound.first | other.first | part.first | otherPart.first
		inOrder := aFirst & bSecond & (cThird | dItself.third)
		swapped := bItself.first&a.second&cThird | a.first&cItself.second&bItself.third
		p.allowed |= inOrder | swapped

		dItself.third, cItself, bItself = cItself.third, bItself, *a
		cThird = bThird
		bThird = a.third | sound.third | other.third | part.third | otherPart.third | p.anyThird | t.short
		bSecond = a.second | sound.second | other.second | part.second | otherPart.second
	}
}

// oneIf compiles to no branch.
func oneIf(b bool) uint8 {
	if b {
		return 1
	}
	return 0
}
