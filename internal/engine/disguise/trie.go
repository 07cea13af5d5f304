package disguise

import (
	"math/bits"
	"slices"

	"github.com/wordsieve/wordsieve/internal/engine/language"
)

// trie holds the patterns of one language.
type trie struct {
	nodes []node  // the root is first, and the children of a node lie together, sorted by character
	terms []int32 // places in index.terms; those that end at one node lie together
}

// span is the part of a slice from one place up to, but not including, another.
type span struct{ from, to int32 }

type node struct {
	char     rune
	children span // of trie.nodes
	terms    span // of trie.terms: those that end here

	// In an English trie, what the dictionary says of the pattern that ends here, and the letters of the children.
	english language.English
	next    letterSet
	refused letterSet // see refusedAt

	// In a Chinese trie, the tags of char and of all its children, and the dictionary's cost for the pattern that
	// ends here, or impossibleCost if it has none.
	tags, childTags tagSet
	wordCost        float32
}

// pattern is the folded characters of a term, and its place in index.terms.
type pattern struct {
	chars []rune
	term  int32
}

// newTrie sorts patterns in place.
func newTrie(patterns []pattern) trie {
	slices.SortStableFunc(patterns, func(a, b pattern) int { return slices.Compare(a.chars, b.chars) })
	t := trie{nodes: make([]node, 1, 2*len(patterns)+1), terms: make([]int32, 0, len(patterns))}
	t.grow(0, patterns, 0)
	return t
}

// grow adds all that lies below a node, given its depth and the sorted patterns that pass through it.
func (t *trie) grow(parent int32, patterns []pattern, depth int) {
	firstTerm := int32(len(t.terms))
	for len(patterns) > 0 && len(patterns[0].chars) == depth {
		t.terms = append(t.terms, patterns[0].term)
		patterns = patterns[1:]
	}
	t.nodes[parent].terms = span{firstTerm, int32(len(t.terms))}

	firstChild := int32(len(t.nodes))
	for i, p := range patterns {
		if i == 0 || p.chars[depth] != patterns[i-1].chars[depth] {
			t.nodes = append(t.nodes, node{char: p.chars[depth]})
		}
	}
	t.nodes[parent].children = span{firstChild, int32(len(t.nodes))}

	for child := firstChild; len(patterns) > 0; child++ {
		count := 1
		for count < len(patterns) && patterns[count].chars[depth] == patterns[0].chars[depth] {
			count++
		}
		t.grow(child, patterns[:count], depth+1)
		patterns = patterns[count:]
	}
}

func (t *trie) root() *node { return &t.nodes[0] }

// endOf returns the node at which a pattern of t ends.
func (t *trie) endOf(p pattern) *node {
	n := t.root()
	for _, char := range p.chars {
		n = t.child(n, char)
	}
	return n
}

// letterSet has a bit for each of a to z.
type letterSet uint32

const vowels letterSet = 1 | 1<<('e'-'a') | 1<<('i'-'a') | 1<<('o'-'a') | 1<<('u'-'a')

// letterBit returns the set of one letter, or the empty set for any other byte.
func letterBit(b byte) letterSet { return 1 << (b - 'a') & (1<<('z'-'a'+1) - 1) }

// after is child for an English trie, and much quicker.
func (t *trie) after(n *node, letter byte) *node {
	bit := letterBit(letter)
	if n.next&bit == 0 {
		return nil
	}
	return &t.nodes[int(n.children.from)+bits.OnesCount32(uint32(n.next&(bit-1)))]
}

// walk is after for several letters.
func (t *trie) walk(n *node, letters string) *node {
	for i := 0; i < len(letters) && n != nil; i++ {
		n = t.after(n, letters[i])
	}
	return n
}

// find returns the node of an English trie that the letters lead to, or nil.
func (t *trie) find(letters []byte) *node {
	n := t.root()
	for i := 0; i < len(letters) && n != nil; i++ {
		n = t.after(n, letters[i])
	}
	return n
}

// child returns the child of n for char, or nil.
func (t *trie) child(n *node, char rune) *node {
	low, high := n.children.from, n.children.to
	for low < high {
		switch mid := (low + high) / 2; {
		case t.nodes[mid].char == char:
			return &t.nodes[mid]
		case t.nodes[mid].char < char:
			low = mid + 1
		default:
			high = mid
		}
	}
	return nil
}

func (t *trie) childrenOf(n *node) []node { return t.nodes[n.children.from:n.children.to] }

func (t *trie) termsOf(n *node) []int32 { return t.terms[n.terms.from:n.terms.to] }

// size returns the bytes that are set aside for the nodes.
func (t *trie) size() int { return bytesOf(t.nodes[:cap(t.nodes)]) }

// isEnd reports whether a pattern ends at n.
func (n *node) isEnd() bool { return n.terms.from < n.terms.to }
