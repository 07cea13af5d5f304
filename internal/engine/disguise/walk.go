package disguise

import "github.com/wordsieve/wordsieve/internal/engine/fold"

// This file is the search for Chinese entries. A walk takes its first two steps at once, through the index of pairs,
// and the rest one at a time, through the trie.

// walk is a way through the text and the trie together. It is passed by value, so each branch has its own.
type walk struct {
	start, next int    // it has taken cells[start:next]
	length      int    // characters of the entry so far
	disguised   int    // how many of those were disguised
	undisguised uint16 // bit i is set if character i of the entry is written as itself
	filler      uint64 // bit i is set if cell start+i was skipped as filler
	cost        float32
	via         fold.Via
	firstMatch  int // where the matches with this start begin in Search.found
}

const (
	// startsPerDeadlineCheck starts, of maxSteps each, take about a millisecond.
	startsPerDeadlineCheck = 64
	// maxSkips is how many emoji, bare radicals or pieces of filler in a row may be noise.
	maxSkips = 2
	// A walk is given up once it has cost more than any text could make up for: walkBudget, and walkBudgetPerChar
	// for each character of the entry.
	walkBudget, walkBudgetPerChar = 10, 4
)

func (s *Search) findChinese() {
	s.rewind()
	first, keep := 0, 0
	for {
		s.fill(s.text, keep, s.Deadline)
		last := len(s.cells)
		if s.pos < len(s.text) {
			last -= lookahead
		}
		for step, start := range s.listPlaces(first, last) {
			if step%startsPerDeadlineCheck == 0 && s.Deadline.Passed() {
				return
			}
			i := int(start)
			inOrder, swapped := s.checkGate(i)
			if inOrder {
				s.startInOrder(i)
			}
			if swapped {
				s.startSwapped(i)
			}
		}
		if s.pos == len(s.text) || s.Deadline.Passed() {
			return
		}
		first, keep = lookbehind, lookbehind+lookahead
	}
}

// startInOrder walks the entries that may start at cell i with their first three characters in order.
func (s *Search) startInOrder(i int) {
	c := &s.cells[i]
	if c.kind == letterCell && s.runOf(i).isOnlyEnglishAt(i) {
		return
	}
	// A candidate must take a number whole. Only a caller that asks for the doubted ones hears of any other.
	if c.kind == digitCell && s.Doubted == nil && i > 0 && c.gap == noGap && s.cells[i-1].kind == digitCell {
		return
	}
	x, empty := s.index.chinese, walk{start: i, next: i, firstMatch: len(s.found)}
	s.stepsLeft = maxSteps
	for k := range s.optionsOf(i) {
		a := s.options[int(c.options.from)+k] // a copy, since the options may move
		// One character has homophones everywhere, so only pinyin or its own pieces may stand for such an entry.
		if x.hasOneCharEntry && a.via&(fold.Pinyin|fold.Split) != 0 {
			s.tryOneCharEntries(&a, empty)
		}
		if x.classes.rows[a.row].first == (classSet{}) {
			continue
		}
		w := empty
		w.next += int(a.width)
		for skips := 0; s.crossNoise(&w, skips); skips++ {
			s.trySeconds(&a, &w)
		}
	}
}

// tryOneCharEntries scores option a as each entry of one character.
func (s *Search) tryOneCharEntries(a *option, empty walk) {
	x := s.index.chinese
	for _, firstTag := range a.tags {
		if !x.mayStart(firstTag) {
			continue
		}
		tags := pairOf(firstTag, aloneTag)
		for _, p := range x.bucket(tags) {
			if n := &x.nodes[p.first]; p.tags == tags && (a.char == 0 || a.char == n.char) {
				s.visit(n, empty.take(a, n.char), false)
			}
		}
	}
}

// trySeconds walks the entries that start with option a and an option of the next cell. The walk from has moved
// past a, but cannot pay for it until the entry is known.
func (s *Search) trySeconds(a *option, from *walk) {
	x := s.index.chinese
	for k := range s.optionsOf(from.next) {
		b := s.options[int(s.cells[from.next].options.from)+k]
		after := from.next + int(b.width)
		if !x.classes.mayPair(a.row, b.row, s.cellAt(after), s.cellAt(after+1)) {
			continue
		}
		var third sequel
		s.readSequel(after, &third)
		for _, firstTag := range a.tags {
			if !x.mayStart(firstTag) {
				continue
			}
			for _, secondTag := range b.tags {
				if followers := x.followers(firstTag, secondTag); followers != 0 && s.mayFollow(followers, &third) {
					s.tryPairs(a, &b, pairOf(firstTag, secondTag), &third, from)
				}
			}
		}
	}
}

// tryPairs is trySeconds for one tag of each of two options.
func (s *Search) tryPairs(a, b *option, tags tagPair, third *sequel, from *walk) {
	x := s.index.chinese
	for _, p := range x.bucket(tags) {
		s.stepsLeft--
		if p.tags != tags || s.stepsLeft < 0 || !s.mayFollow(p.followers, third) {
			continue
		}
		first, second := &x.nodes[p.first], &x.nodes[p.second]
		// A character shares all its tags with itself, and once is enough.
		if a.char == first.char && tags.first() != a.tags[itself] ||
			b.char == second.char && tags.second() != b.tags[itself] {
			continue
		}
		w := from.take(a, first.char)
		w.next = from.next
		s.visit(second, w.take(b, second.char), true)
	}
}

// take returns w after o has stood for char.
func (w walk) take(o *option, char rune) walk {
	cost, via := o.costAs(char)
	w.next += int(o.width)
	w.length++
	w.cost += cost
	w.via |= via
	if via != 0 {
		w.disguised++
	} else {
		w.undisguised |= 1 << (w.length - 1)
	}
	return w
}

// crossNoise pays for the gap before w's next cell, and reports whether there is such a cell. It is called in a loop
// that counts skips from zero: each later call first takes the cell that w was at for noise, if it can be.
func (s *Search) crossNoise(w *walk, skips int) bool {
	if skips > 0 {
		if skips > maxSkips {
			return false
		}
		if c := &s.cells[w.next]; c.skippable {
			if c.char <= '9' { // ① is a digit to the level standard, and so no noise
				w.filler |= 1 << (w.next - w.start)
			}
			w.next++
			w.payForNoise(costs.SkippedCell)
		} else if skipped, isCode := s.skipFiller(w); !skipped || isCode {
			return skipped
		}
	}
	if w.next >= len(s.cells) {
		return false
	}
	switch c := &s.cells[w.next]; {
	case c.gap == punctuationGap:
		w.payForNoise(costs.Punctuation)
	case c.gap == spaceGap && c.kind != letterCell && s.cells[w.next-1].kind == hanCell: // pinyin has spaces anyway
		w.payForNoise(costs.Space)
	}
	return true
}

func (w *walk) payForNoise(cost float32) {
	w.cost += cost
	w.via |= fold.Noise
}

// visit scores the entries that end at n, which w has reached, and then walks on if asked to.
func (s *Search) visit(n *node, w walk, walkOn bool) {
	if w.cost > walkBudget+walkBudgetPerChar*float32(w.length) {
		return
	}
	if n.isEnd() && (w.disguised > 0 || w.filler != 0) { // the level standard has judged any other
		s.scoreWalk(n, &w)
	}
	if !walkOn || n.childTags == 0 {
		return
	}
	x := s.index.chinese
	for skips := 0; s.crossNoise(&w, skips); skips++ {
		s.trySwap(n, w)
		options := len(s.optionsOf(w.next))
		c := &s.cells[w.next]
		if n.childTags&c.optionTags == 0 {
			continue
		}
		children := x.childrenOf(n)
		for i := range children {
			child := &children[i]
			for k := 0; k < options && child.tags&c.optionTags != 0 && s.stepsLeft > 0; k++ {
				s.stepsLeft--
				s.visit(child, w.take(&s.options[int(c.options.from)+k], child.char), true)
			}
		}
	}
}

// trySwap walks on from n over the next two characters in the other order. A walk may do so once, and only with two
// characters that are otherwise undisguised and not both in everyday words.
func (s *Search) trySwap(n *node, w walk) {
	if w.next+1 >= len(s.cells) || w.via&fold.Swap != 0 {
		return
	}
	x, a, b := s.index.chinese, &s.cells[w.next], &s.cells[w.next+1]
	if a.kind != hanCell || b.kind != hanCell || b.gap != noGap {
		return
	}
	if a.inCommonWord && b.inCommonWord || a.char == b.char || n.childTags&tagSetOf(b.itself()) == 0 {
		return
	}
	afterB := x.child(n, b.char)
	if afterB == nil {
		return
	}
	afterA := x.child(afterB, a.char)
	if afterA == nil {
		return
	}
	w.next += 2
	w.length += 2
	w.disguised++
	w.cost += costs.Swap
	w.via |= fold.Swap
	s.visit(afterA, w, true)
}

// startSwapped tries from cell i the swaps that the index of pairs cannot find: of the first character with the
// second, and of the second with the third.
func (s *Search) startSwapped(i int) {
	x, w := s.index.chinese, walk{start: i, next: i, firstMatch: len(s.found)}
	for w.firstMatch > 0 && s.found[w.firstMatch-1].Start == s.cells[i].start { // those of startInOrder
		w.firstMatch--
	}
	s.stepsLeft = maxSteps
	s.trySwap(x.root(), w)
	if i+2 < len(s.cells) && s.cells[i+1].gap == noGap {
		if n := x.child(x.root(), s.cells[i].char); n != nil {
			w.next, w.length = i+1, 1
			s.trySwap(n, w)
		}
	}
}
