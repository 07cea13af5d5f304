package disguise

import (
	"math/bits"

	"github.com/wordsieve/wordsieve/internal/engine/language"
)

// chineseIndex finds the entries whose first two characters share a tag each with the text. From there on, a walk
// follows the trie.
type chineseIndex struct {
	trie
	// Two tags hash to a slot. pairs is sorted by slot, and those of slot i are pairs[buckets[i]:buckets[i+1]].
	pairs   []pair
	buckets []int32
	gate    []gateWord // by slot: what can follow any of its pairs
	shift   uint32     // turns a hash into a slot

	classes         *classIndex
	firstTags       [1 << 16 / 64]uint64 // a bit for each tag of an entry's first character
	hasOneCharEntry bool
}

// pair is one way into the trie.
type pair struct {
	tags          tagPair
	first, second int32    // the nodes of the two characters; second is zero after aloneTag
	followers     gateWord // what can follow this pair alone
}

// tagPair is a tag of a first character, above a tag of a second.
type tagPair uint32

func pairOf(first, second tag) tagPair { return tagPair(first)<<16 | tagPair(second) }

func (p tagPair) first() tag  { return tag(p >> 16) }
func (p tagPair) second() tag { return tag(p) }

// hashOf is zero if either tag is. Most cells lack most tags, and asking about those then reads nothing new from
// memory. The factors are large odd numbers, which mix the bits.
func hashOf(a, b tag) uint64 {
	return uint64(a) * (uint64(a)*goldenRatio64 + 0xD6E8FEB86659FD93) * uint64(b)
}

// slotOf returns the slot of two tags, and their pair bit in its gateWord.
func (x *chineseIndex) slotOf(tags tagPair) (slot int, pairBit gateWord) {
	hash := hashOf(tags.first(), tags.second())
	return int(hash >> x.shift), 1 << (firstPairBit + hash>>32%pairBits)
}

// mayStart reports whether the first character of some entry has the tag.
func (x *chineseIndex) mayStart(t tag) bool { return x.firstTags[t/64]>>(t%64)&1 != 0 }

// bucket returns the pairs with these tags, among a few others.
func (x *chineseIndex) bucket(tags tagPair) []pair {
	slot, _ := x.slotOf(tags)
	return x.pairs[x.buckets[slot]:x.buckets[slot+1]]
}

func newChineseIndex(patterns []pattern) *chineseIndex {
	x := &chineseIndex{trie: newTrie(patterns)}
	for _, p := range patterns {
		cost, known := language.WordCost(p.chars)
		if !known {
			cost = impossibleCost
		}
		x.endOf(p).wordCost = cost
	}
	tagsByChar := x.tagNodes()
	x.classes = x.newClassIndex(tagsByChar)
	x.storePairs(x.listPairs(tagsByChar))
	return x
}

// tagNodes fills in the tag sets of the nodes, and returns the tags of each character that they have.
func (x *chineseIndex) tagNodes() map[rune][]tag {
	tagsByChar := map[rune][]tag{}
	for i := 1; i < len(x.nodes); i++ {
		n := &x.nodes[i]
		if tagsByChar[n.char] == nil {
			tagsByChar[n.char] = entryTags(n.char)
		}
		for _, t := range tagsByChar[n.char] {
			n.tags |= tagSetOf(t)
		}
	}
	for i := range x.nodes {
		for _, child := range x.childrenOf(&x.nodes[i]) {
			x.nodes[i].childTags |= child.tags
		}
	}
	return tagsByChar
}

// listPairs returns a pair for each tag of a first character with each tag of a second. It notes the first tags in x.
func (x *chineseIndex) listPairs(tagsByChar map[rune][]tag) (pairs []pair) {
	var followers []gateWord // of each child of the node in hand
	for first := x.root().children.from; first < x.root().children.to; first++ {
		n := &x.nodes[first]
		followers = followers[:0]
		for second := n.children.from; second < n.children.to; second++ {
			followers = append(followers, x.followersOfNode(&x.nodes[second], tagsByChar))
		}
		for _, a := range tagsByChar[n.char] {
			x.firstTags[a/64] |= 1 << (a % 64)
			if n.isEnd() {
				pairs = append(pairs, pair{tags: pairOf(a, aloneTag), first: first})
				x.hasOneCharEntry = true
			}
			for second := n.children.from; second < n.children.to; second++ {
				for _, b := range tagsByChar[x.nodes[second].char] {
					pairs = append(pairs, pair{pairOf(a, b), first, second, followers[second-n.children.from]})
				}
			}
		}
	}
	return pairs
}

// followersOfNode returns what can follow the node of a second character.
func (x *chineseIndex) followersOfNode(n *node, tagsByChar map[rune][]tag) (followers gateWord) {
	for _, child := range x.childrenOf(n) {
		for _, t := range tagsByChar[child.char] {
			followers |= signatureOf(t)
		}
	}
	if n.isEnd() {
		followers |= endBit
	}
	return followers
}

// maxSparseSlots is how far a small table is doubled in size, so that few pairs share a slot. A larger one would
// lose more in the cache than it gains.
const maxSparseSlots = 1 << 16

// storePairs builds the gate, and sorts the pairs by slot with a counting sort.
func (x *chineseIndex) storePairs(pairs []pair) {
	slots := max(len(pairs), min(2*len(pairs), maxSparseSlots), 1)
	slotBits := bits.Len(uint(slots))
	x.gate, x.shift = make([]gateWord, 1<<slotBits), uint32(64-slotBits)

	// A slot's count goes two places after it. The running sum then leaves its start one place after it, and storing
	// its pairs moves that on to its end, which is the start of the next slot.
	x.buckets, x.pairs = make([]int32, len(x.gate)+2), make([]pair, len(pairs))
	for _, p := range pairs {
		slot, pairBit := x.slotOf(p.tags)
		x.gate[slot] |= p.followers | pairBit
		x.buckets[slot+2]++
	}
	for i := 2; i < len(x.buckets); i++ {
		x.buckets[i] += x.buckets[i-1]
	}
	for _, p := range pairs {
		slot, _ := x.slotOf(p.tags)
		x.pairs[x.buckets[slot+1]] = p
		x.buckets[slot+1]++
	}
}
