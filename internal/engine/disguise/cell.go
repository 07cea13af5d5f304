package disguise

import (
	"github.com/wordsieve/wordsieve/internal/engine/fold"
	"github.com/wordsieve/wordsieve/internal/engine/language"
)

// cell is a character of the text that can stand for something. Spaces and punctuation get no cell, and are noted as
// the gap before the next one.
type cell struct {
	start, end int       // bytes of the text
	char       rune      // folded
	via        fold.Via  // what folding undid
	row        rowNumber // of a Han character, which stands for its tags
	kind       cellKind
	gap        gapKind
	skippable  bool // it may be noise too, as an emoji or a bare radical may
	// mayBeFiller says that filler may start here, which skipFiller then decides.
	mayBeFiller bool
	// tagsOnly says that its tags tell all that it can stand for, so the gate needs none of its options.
	tagsOnly bool
	// inCommonWord says that it makes an everyday word with a neighbour. It is then taken to mean itself, and has no
	// other tag.
	inCommonWord bool

	// The rest is filled in when it is first needed.
	run        int32  // of a letter or a digit: its place in window.runs, or noRun
	options    span   // of window.options
	optionTags tagSet // of all its options; zero until they are listed
}

type cellKind uint8

const (
	hanCell    cellKind = iota
	letterCell          // a to z
	digitCell
	symbolCell // an emoji or another symbol that has a name
	zhuyinCell // ㄅ to ㄩ
	otherCell  // a letter of another script, which nothing may cross
)

// gapKind is the noise before a cell. Of several kinds, the last in this list counts.
type gapKind uint8

const (
	noGap gapKind = iota
	spaceGap
	punctuationGap
)

func (c *cell) han() language.Han { return language.HanOf(c.char) }

func (c *cell) isAlphanumeric() bool { return c.kind == letterCell || c.kind == digitCell }

// itself returns the tag of c's character, or zero unless it is a Han character that fits one.
func (c *cell) itself() tag {
	return tag(c.char) * tag(oneIf(c.kind == hanCell)&oneIf(c.char <= language.LastHan))
}

// mayStartSplit reports whether c can be the first piece of a split character.
func (c *cell) mayStartSplit() bool {
	return c.kind == hanCell && !c.inCommonWord && c.han().Is(language.Leads)
}
