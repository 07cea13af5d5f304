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

// signatureIfAny is signatureOf for a tag that may be missing.
func signatureIfAny(t tag) gateWord { return signatureOf(t) | noSignature*gateWord(oneIf(t == 0)) }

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
var pastEnd = cell{kind: otherCell, tagsOnly: true}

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
	x, first, second := s.index.chinese, &s.cells[i], s.cellAt(i+1)
	if !first.tagsOnly {
		return true, false
	}
	var a, b textTags
	s.tagsOf(first, &a)
	s.tagsOf(second, &b)
	var third sequel
	s.readSequel(i+2, &third)
	if second.tagsOnly {
		followers := x.followersOfCells(&a, &b)
		inOrder = followers != 0 && s.mayFollow(followers, &third)
	} else {
		inOrder = x.mayStart(a[itself]) || x.mayStart(a[mainSound]) || x.mayStart(a[otherSound]) ||
			x.mayStart(a[firstPart]) || x.mayStart(a[secondPart])
	}

	// The text a b c may be the entry b a c, or a c b.
	afterBA, afterAC := x.followers(b[itself], a[itself]), x.followers(a[itself], third.tags[itself])
	if afterBA|afterAC == 0 {
		return inOrder, false
	}
	mayBeBAC := afterBA&endBit != 0 || afterBA.holds(third.itself) || afterBA.holds(third.mainSound)
	return inOrder, mayBeBAC && (!first.inCommonWord || !second.inCommonWord) ||
		afterAC.holds(signatureIfAny(b[itself]))
}

// followersOfCells returns what can follow two cells with these tags.
func (x *chineseIndex) followersOfCells(a, b *textTags) gateWord {
	// Two characters that are themselves are no disguise, but may lead to one.
	followers := x.followers(a[itself], b[itself])&^endBit | x.followers(a[itself], b[mainSound]) |
		x.followers(a[mainSound], b[itself]) | x.followers(a[mainSound], b[mainSound])
	if oneIf(a.hasMinor())|oneIf(b.hasMinor()) == 0 {
		return followers
	}
	for _, first := range a {
		if x.mayStart(first) {
			followers |= x.followers(first, b[itself]) | x.followers(first, b[mainSound]) |
				x.followers(first, b[otherSound]) | x.followers(first, b[firstPart]) | x.followers(first, b[secondPart])
		}
	}
	return followers
}

// sequel is a cell as the third of a walk, ready to be compared with many gateWords.
type sequel struct {
	at   int
	tags textTags
	// The signatures of its two main tags, and of the next cell, which may be swapped with it.
	itself, mainSound, swapped gateWord
	hasMore                    bool // whether it can be more than those
}

// readSequel sets third to cell i.
func (s *Search) readSequel(i int, third *sequel) {
	c := s.cellAt(i)
	third.at = i
	s.tagsOf(c, &third.tags)
	third.itself, third.mainSound = signatureIfAny(third.tags[itself]), signatureIfAny(third.tags[mainSound])
	third.swapped = signatureIfAny(s.cellAt(i + 1).itself())
	third.hasMore = oneIf(c.mayBeFiller)|oneIf(!c.tagsOnly)|oneIf(third.tags.hasMinor()) != 0
}

// mayFollow reports whether followers lets an entry end before the third cell, or go on with it.
func (s *Search) mayFollow(followers gateWord, third *sequel) bool {
	// These are four calls of holds, with one branch.
	if min(endBit&^followers, third.itself&^followers, third.mainSound&^followers, third.swapped&^followers) == 0 {
		return true
	}
	if !third.hasMore || followers == 0 {
		return false
	}
	c := s.cellAt(third.at)
	if c.mayBeFiller || c.skippable { // it may be noise, and then what follows it decides
		return true
	}
	if c.tagsOnly {
		return followers.holdsAny(third.tags[otherSound:])
	}
	options := s.optionsOf(third.at)
	for i := range options {
		if followers.holdsAny(options[i].tags[:]) {
			return true
		}
	}
	return false
}

// holdsAny reports whether w has the signature of one of the tags.
func (w gateWord) holdsAny(tags []tag) bool {
	for _, t := range tags {
		if t != 0 && w.holds(signatureOf(t)) {
			return true
		}
	}
	return false
}
