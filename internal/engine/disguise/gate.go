package disguise

// This file is the second test of a cell, after the classes. It knows which tags go together in one entry, and so
// rules out most of what is left before any walk.

// A gateWord says what can follow two tags. It is a small Bloom filter, and so errs only by allowing too much.
//
//	bits  0 to 46: the signatures of the tags that can come third
//	bits 47 to 62: which pairs of tags it is for, since several can share a slot
//	bit        63: an entry ends after the two
type gateWord uint64

const (
	lowSignatureBits, highSignatureBits = 24, 23
	firstPairBit, pairBits              = lowSignatureBits + highSignatureBits, 16

	endBit gateWord = 1 << 63
	// noSignature stands for a missing tag. It has every bit, so that next to no gateWord holds it.
	noSignature = ^gateWord(0)
)

// signatureOf returns the two bits that stand for a third tag: a low and a high one, each picked by a byte of a hash.
func signatureOf(t tag) gateWord {
	hash := uint32(t) * goldenRatio32
	low := (hash >> 24) * lowSignatureBits >> 8
	high := (hash >> 16 & 0xFF) * highSignatureBits >> 8
	return 1<<low | 1<<(lowSignatureBits+high)
}

// signature returns that of one of c's tags.
func (c *cell) signature(place int) gateWord {
	return signatureOf(c.tags[place]) | noSignature*gateWord(oneIf(c.tags[place] == 0))
}

// holds reports whether w has all the bits of a signature.
func (w gateWord) holds(signature gateWord) bool { return signature&^w == 0 }

// followers returns what can follow two tags, or zero if no entry starts with them. It is slotOf written out, so that
// it is inlined and has no branch.
func (x *chineseIndex) followers(a, b tag) gateWord {
	hash := hashOf(a, b)
	word := x.gate[hash>>(x.shift&63)]
	return word & -(word >> (firstPairBit + hash>>32%pairBits) & 1)
}

// pastEnd stands for the cells after the last.
var pastEnd = cell{tagsOnly: true}

func (s *Search) cellAt(i int) *cell {
	if i < len(s.cells) {
		return &s.cells[i]
	}
	return &pastEnd
}

// checkGate reports whether a walk from cell i may find something: with the first three characters in order, and with
// two of them swapped.
//
// The first answer is never wrongly no. The second can be, in two cases: cell i may also start a split character, as
// in 八王蛋 (八 and 王 make 全), or the swapped characters are followed by a disguise other than a homophone.
func (s *Search) checkGate(i int) (inOrder, swapped bool) {
	x, a, b, c := s.index.chinese, &s.cells[i], s.cellAt(i+1), s.cellAt(i+2)
	if !a.tagsOnly {
		return true, false
	}
	// Two characters that are themselves are no disguise, but may lead to one.
	followers := x.followers(a.tags[itself], b.tags[itself])&^endBit |
		x.followers(a.tags[itself], b.tags[mainSound]) |
		x.followers(a.tags[mainSound], b.tags[itself]) |
		x.followers(a.tags[mainSound], b.tags[mainSound])
	// This is hasMinor for both cells, with one branch.
	if a.tags[otherSound]|a.tags[firstPart]|a.tags[secondPart]|
		b.tags[otherSound]|b.tags[firstPart]|b.tags[secondPart] != 0 {
		for _, first := range a.tags {
			if x.mayStart(first) {
				followers |= x.followers(first, b.tags[itself]) |
					x.followers(first, b.tags[mainSound]) | x.followers(first, b.tags[otherSound]) |
					x.followers(first, b.tags[firstPart]) | x.followers(first, b.tags[secondPart])
			}
		}
	}
	if b.tagsOnly {
		inOrder = followers != 0 && s.mayFollow(followers, i+2)
	} else {
		inOrder = x.mayStart(a.tags[itself]) || x.mayStart(a.tags[mainSound]) || x.mayStart(a.tags[otherSound]) ||
			x.mayStart(a.tags[firstPart]) || x.mayStart(a.tags[secondPart])
	}

	// The text a b c may be the entry b a c, or a c b.
	afterBA, afterAC := x.followers(b.tags[itself], a.tags[itself]), x.followers(a.tags[itself], c.tags[itself])
	if afterBA|afterAC == 0 {
		return inOrder, false
	}
	mayBeBAC := afterBA&endBit != 0 || afterBA.holds(c.signature(itself)) || afterBA.holds(c.signature(mainSound))
	return inOrder, mayBeBAC && (!a.inCommonWord || !b.inCommonWord) || afterAC.holds(b.signature(itself))
}

// mayFollow reports whether followers lets an entry end before cell i, or go on with that cell.
func (s *Search) mayFollow(followers gateWord, i int) bool {
	third := s.cellAt(i)
	// These are four calls of holds, with one branch. The last is for the third and fourth characters swapped.
	if min(endBit&^followers, third.signature(itself)&^followers, third.signature(mainSound)&^followers,
		s.cellAt(i+1).signature(itself)&^followers) == 0 {
		return true
	}
	if third.mayBeFiller { // then what follows it decides
		return followers != 0
	}
	if third.tagsOnly && !third.tags.hasMinor() || followers == 0 {
		return false
	}
	for _, t := range third.tags[otherSound:] {
		if t != 0 && followers.holds(signatureOf(t)) {
			return true
		}
	}
	if third.tagsOnly {
		return false
	}
	for _, o := range s.optionsOf(i) {
		for _, t := range o.tags {
			if t != 0 && followers.holds(signatureOf(t)) {
				return true
			}
		}
	}
	return third.skippable // it may be noise, and then what follows it decides
}
