package disguise

import (
	"cmp"
	"slices"
)

// This file is the first and coarsest test of Chinese text. It runs for every cell, so it takes no branch and reads
// one row for each.
//
// The entries are dealt into classes, by the sound of their first character. A row has a bit for each class in which
// it can come first, second and third. A place is worth a look only if some class allows its three cells together.

// classCount classes fill one AVX2 register.
const classCount = 256

// classSet has a bit for each class.
type classSet [classCount / 64]uint64

var allClasses = classSet{^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0)}

func (s *classSet) add(class int) { s[class/64] |= 1 << (class % 64) }

// classRow has the classes in which something can stand for each of an entry's first three characters.
type classRow struct{ first, second, third classSet }

// classIndex is the classes of one list.
type classIndex struct {
	rows  [rowCount]classRow
	short classSet // the classes of the entries of two characters, which any third cell may follow
}

// entryStart is the first two characters of an entry that ends there, or of some that go on.
type entryStart struct {
	sound         tag
	first, second *node
	goesOn        bool
}

func (x *chineseIndex) newClassIndex(tagsByChar map[rune][]tag) *classIndex {
	rowsByChar := make(map[rune][]rowNumber, len(tagsByChar))
	for char, tags := range tagsByChar {
		rowsByChar[char] = allRows().leadingTo(char, tags)
	}
	c := new(classIndex)
	c.rows[rareRow] = classRow{allClasses, allClasses, allClasses}
	c.rows[rareRow+1] = c.rows[rareRow]

	// The short entries are fewer, but have only two characters to be told by. So they get up to a quarter of
	// the classes.
	short, long := x.listStarts()
	shortClasses := min(len(short), classCount/4)
	firstClass, classes := [...]int{0, shortClasses}, [...]int{shortClasses, classCount - shortClasses}
	for kind, starts := range [...][]entryStart{short, long} {
		for i, start := range starts {
			class := firstClass[kind] + i*classes[kind]/len(starts)
			for _, row := range rowsByChar[start.first.char] {
				c.rows[row].first.add(class)
			}
			for _, row := range rowsByChar[start.second.char] {
				c.rows[row].second.add(class)
			}
			if !start.goesOn {
				c.short.add(class)
				continue
			}
			for _, third := range x.childrenOf(start.second) {
				for _, row := range rowsByChar[third.char] {
					c.rows[row].third.add(class)
				}
			}
		}
	}
	return c
}

// listStarts returns the starts of the entries of two characters and of the longer ones, each sorted by sound.
func (x *chineseIndex) listStarts() (short, long []entryStart) {
	firsts := x.childrenOf(x.root())
	for i := range firsts {
		sound := traitsOf(firsts[i].char)[mainSound]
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

// mayPair reports whether some class has the row a first and the row b second, and allows the cells c and d after them.
func (x *classIndex) mayPair(a, b rowNumber, c, d *cell) bool {
	first, second := &x.rows[a].first, &x.rows[b].second
	third, swapped, anyThird := &x.rows[c.row].third, &x.rows[d.row&^1].third, c.anyThird()
	var allowed uint64
	for i := range first {
		allowed |= first[i] & second[i] & (third[i] | swapped[i] | x.short[i] | anyThird)
	}
	return allowed != 0
}

// anyThird has all bits set if c may be skipped, or may stand for more than its row says.
func (c *cell) anyThird() uint64 { return -uint64(oneIf(!c.tagsOnly) | oneIf(c.mayBeFiller)) }

// placeCells is how many cells the test of one place reads.
const placeCells = 4

// listPlaces returns, in order, the cells from first up to last that the gate must look at.
func (s *Search) listPlaces(first, last int) []int32 {
	if first >= last {
		return nil
	}
	s.starts = slices.Grow(s.starts[:0], last-first)[:last-first]
	padded := append(s.cells, pastEnd, pastEnd, pastEnd) //nolint:gocritic // the window has room for them
	return s.starts[:s.index.chinese.classes.allow(padded, first, s.starts)]
}

// allowInGo tests as many places from the cell first on as starts has room for. It stores those that some class
// allows, and counts them. It defines what the vector kernel does.
//
// The cells a, b, c and d may be in order, or have two swapped. Swapped characters are not disguised, so only their
// even rows count. A place is always allowed if a or b may stand for more than its row says.
func (x *classIndex) allowInGo(cells []cell, first int, starts []int32) (count int) {
	for at := first; at < first+len(starts); at++ {
		place := (*[placeCells]cell)(cells[at:])
		a, b, c := &x.rows[place[0].row], &x.rows[place[1].row], &x.rows[place[2].row]
		aItself, bItself := &x.rows[place[0].row&^1], &x.rows[place[1].row&^1]
		cItself, dItself := &x.rows[place[2].row&^1], &x.rows[place[3].row&^1]
		anyThird := place[2].anyThird()
		allowed := uint64(oneIf(!place[0].tagsOnly) | oneIf(!place[1].tagsOnly))
		for i := range x.short {
			third := c.third[i] | x.short[i] | anyThird
			allowed |= a.first[i] & b.second[i] & (third | dItself.third[i])
			allowed |= bItself.first[i] & aItself.second[i] & third
			allowed |= aItself.first[i] & cItself.second[i] & bItself.third[i]
		}
		starts[count] = int32(at)
		count += int(oneIf(allowed != 0))
	}
	return count
}

// oneIf compiles to no branch.
func oneIf(b bool) uint8 {
	if b {
		return 1
	}
	return 0
}
