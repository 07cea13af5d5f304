package rules

import (
	"slices"
	"sync"

	"github.com/wordsieve/wordsieve/internal/engine/match"
	"github.com/wordsieve/wordsieve/internal/engine/prefilter"
)

// Book is the rules of one filter. It never changes and is safe for concurrent use.
// A nil Book has no rules.
type Book struct {
	rules []*Rule
	plans []plan             // one for each rule
	named map[string][]*Rule // by Word
	// untriggered has the places in plans of the rules that are tried on every text.
	untriggered []int32

	words []word      // by number. Edits leave holes, whose class is nil.
	slots []wordSlots // by number too, and apart so as to stay in the cache
	// symbolFinder finds the first symbols of the words that have no letter. See symbolSlot.
	symbolFinder func() *prefilter.PrefixFinder
	classes      map[wordKey]*match.Class // the class of each word, whose Number is its place in words
	bytes        int                      // of the words

	triggers, deepHeads []match.Term
	// wholeIndex holds the words, but for the literals of expressions. A short text is scanned with its two parts
	// instead: lateIndex has the words that can wait (see hasLateWords), and earlyIndex the others. Each is built
	// when a text first needs it, which spares a short run the time.
	wholeIndex, earlyIndex, lateIndex func() *match.Set
}

// plan is a rule with the numbers of its words.
type plan struct {
	*Rule
	head                         int32 // noHead for an expression, a detector or groups
	parts, with, withAny, unless []int32
	groupNumbers                 []int32
}

// noHead is the head of a rule that does not start with a word.
const noHead = -1

// wordKey identifies a word that any number of rules share.
type wordKey struct {
	text  string
	style match.Style
	use   wordUse
}

// wordUse tells apart the words that are matched differently, though they are spelled alike.
type wordUse uint8

const (
	asHead    wordUse = iota // where a hit starts
	asOther                  // a later part of a word with gaps, or a word of a condition
	asLiteral                // a piece of an expression, which is only ever a trigger
	asGroup                  // all the members of a group
)

// word is one word of one or more rules.
type word struct {
	wordKey
	class      *match.Class
	group      *group      // if its use is asGroup
	groupSlots []wordSlots // of the group's words
	frequency  float64     // see match.Frequency; zero until it is asked for
	// Whether it is in Book.earlyIndex and Book.lateIndex. Different rules can put it in both.
	isEarly, isLate bool
	// The places in Book.plans of the rules that it triggers, and of those whose head it is.
	triggers, heads []int32
}

// NewBook returns nil if there are no rules. A word keeps the class that it has in the earlier book,
// which may be nil, so that an edit changes few terms of the main index.
func NewBook(rules []*Rule, earlier *Book) (*Book, error) {
	if len(rules) == 0 {
		return nil, nil
	}
	b := &Book{rules: rules, plans: make([]plan, len(rules)), named: map[string][]*Rule{}}
	numbers := newNumbering(b, earlier)
	for i, r := range rules {
		b.plans[i] = numbers.plan(r)
		b.named[r.Word] = append(b.named[r.Word], r)
		if head := b.plans[i].head; head != noHead {
			b.words[head].heads = append(b.words[head].heads, int32(i))
		}
		b.noteWhenNeeded(&b.plans[i])
		b.chooseTriggers(int32(i), numbers)
	}
	if b.bytes > match.MaxBytes {
		return nil, match.ErrTooLarge
	}
	b.listTerms()
	return b, nil
}

// listTerms sorts the words into the terms of the three indexes that look for them.
func (b *Book) listTerms() {
	var indexed []match.Term
	b.slots = make([]wordSlots, len(b.words))
	for i := range b.words {
		w := &b.words[i]
		if w.class == nil {
			continue
		}
		if w.group != nil {
			terms := w.listGroup()
			indexed = append(indexed, terms...)
			if len(w.triggers) > 0 {
				b.addTriggers(terms...)
			}
			continue
		}
		term := match.Term{Word: w.text, Class: w.class, Style: w.style}
		if w.use != asLiteral {
			indexed = append(indexed, term)
			b.slots[i] = slotsOf(w.text, w.style)
		}
		if w.style.Deep {
			b.deepHeads = append(b.deepHeads, term)
		}
		if len(w.triggers) > 0 {
			b.addTriggers(term)
		}
	}
	b.symbolFinder = sync.OnceValue(func() *prefilter.PrefixFinder { return symbolFinderOf(indexed) })
	b.wholeIndex = lazyIndex(indexed, func(int32) bool { return true })
	b.earlyIndex = lazyIndex(indexed, func(number int32) bool { return b.words[number].isEarly })
	b.lateIndex = lazyIndex(indexed, func(number int32) bool { return b.words[number].isLate })
}

// lazyIndex returns a function that compiles, at its first call, those of the terms whose numbers are wanted.
func lazyIndex(terms []match.Term, wanted func(number int32) bool) func() *match.Set {
	return sync.OnceValue(func() *match.Set {
		isUnwanted := func(t match.Term) bool { return !wanted(t.Class.Number) }
		// It fails only on too many bytes, which NewBook has ruled out.
		set, _ := match.Compile(slices.DeleteFunc(slices.Clone(terms), isUnwanted))
		return set
	})
}

// noteWhenNeeded notes in the words of a rule which of them can wait.
func (b *Book) noteWhenNeeded(p *plan) {
	early := slices.Concat(p.parts, p.with, p.withAny, p.groupNumbers)
	if p.head != noHead {
		early = append(early, p.head)
	}
	if p.hasLateWords() {
		for _, number := range p.unless {
			b.words[number].isLate = true
		}
	} else {
		early = append(early, p.unless...)
	}
	for _, number := range early {
		b.words[number].isEarly = true
	}
}

// addTriggers lists terms for the main index. Their context is not weighed there, since that is slow and most
// triggered rules lack another word anyway.
func (b *Book) addTriggers(terms ...match.Term) {
	for _, term := range terms {
		term.InContext, term.Deep = false, false
		b.triggers = append(b.triggers, term)
	}
}

// listGroup returns a term for each word of w's group, and fills in w.groupSlots.
func (w *word) listGroup() []match.Term {
	terms := make([]match.Term, len(w.group.words))
	w.groupSlots = make([]wordSlots, len(terms))
	for i, text := range w.group.words {
		terms[i] = match.Term{Word: text, Class: w.class, Style: w.style}
		w.groupSlots[i] = slotsOf(text, w.style)
	}
	return terms
}

// numbering gives the words of a book their numbers while it is built.
type numbering struct {
	book    *Book
	earlier map[wordKey]*match.Class
}

// spareHoles is how many holes any book may have among its words. Beyond that and half of them, the
// words are numbered afresh.
const spareHoles = 1024

func newNumbering(b, earlier *Book) numbering {
	b.classes = map[wordKey]*match.Class{}
	if earlier == nil || len(earlier.words) > 2*len(earlier.classes)+spareHoles {
		return numbering{book: b}
	}
	b.words = make([]word, len(earlier.words))
	return numbering{b, earlier.classes}
}

// number returns the number of a word, and adds the word to the book if it is new.
func (n numbering) number(key wordKey) int32 {
	b := n.book
	if class := b.classes[key]; class != nil {
		return class.Number
	}
	class := n.earlier[key]
	if class == nil {
		class = &match.Class{Role: match.RuleWord, Number: int32(len(b.words))}
		b.words = append(b.words, word{})
	}
	b.classes[key] = class
	b.words[class.Number] = word{wordKey: key, class: class}
	b.bytes += len(key.text)
	return class.Number
}

// others returns the numbers of words that are not heads.
func (n numbering) others(words []string, style match.Style) []int32 {
	style.Deep = false // only heads are looked for at that level
	numbers := make([]int32, len(words))
	for i, text := range words {
		numbers[i] = n.number(wordKey{text, style, asOther})
	}
	return numbers
}

// plan numbers all the words of a rule.
func (n numbering) plan(r *Rule) plan {
	// The words of conditions have the rule's level, and that level's usual boundary.
	exact := r.Style.Exact
	usual := match.Style{Exact: exact, FreeStart: exact, FreeEnd: exact, InContext: r.Style.InContext}
	p := plan{
		Rule: r, head: noHead, parts: n.others(r.parts, r.Style),
		with: n.others(r.With, usual), withAny: n.others(r.WithAny, usual), unless: n.others(r.Unless, usual),
	}
	groupStyle := r.Style
	groupStyle.Deep = false
	for i := range r.groups {
		number := n.number(wordKey{r.groups[i].key, groupStyle, asGroup})
		n.book.words[number].group = &r.groups[i]
		p.groupNumbers = append(p.groupNumbers, number)
	}
	if r.head != "" {
		p.head = n.number(wordKey{r.head, r.Style, asHead})
	}
	return p
}

// Triggers returns the terms that the main index must hold for b. The caller must not change them.
func (b *Book) Triggers() []match.Term {
	if b == nil {
		return nil
	}
	return b.triggers
}

// DeepHeads returns the terms that the level deep must look for. The caller must not change them.
func (b *Book) DeepHeads() []match.Term {
	if b == nil {
		return nil
	}
	return b.deepHeads
}

// Rules returns the rules of b. The caller must not change them.
func (b *Book) Rules() []*Rule {
	if b == nil {
		return nil
	}
	return b.rules
}

// Named returns the rules whose Word is one of the distinct words.
func (b *Book) Named(words []string) (found []*Rule) {
	if b == nil {
		return nil
	}
	for _, word := range words {
		found = append(found, b.named[word]...)
	}
	return found
}

// HeadedBy returns the rules whose head has this class.
func (b *Book) HeadedBy(class *match.Class) (found []*Rule) {
	for _, i := range b.words[class.Number].heads {
		found = append(found, b.rules[i])
	}
	return found
}

// Size returns about how many bytes b holds, compiled expressions aside.
func (b *Book) Size() int {
	if b == nil {
		return 0
	}
	const perRule, perWord, perByte = 512, 256, 8 // rough: the structures, their maps and the index of the words
	return perRule*len(b.rules) + perWord*len(b.words) + perByte*b.bytes
}
