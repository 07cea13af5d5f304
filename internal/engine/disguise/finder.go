package disguise

import (
	"maps"
	"slices"

	"github.com/wordsieve/wordsieve/internal/engine/match"
)

// Finder holds compiled terms. What it finds never changes, and it is safe for concurrent use.
//
// So that an edit is cheap, the edited Finder shares the large base index, and keeps only the differences.
type Finder struct {
	base    *index
	patch   *index              // the terms added since base was built
	removed map[match.Term]bool // the terms of base that no longer count
}

// New returns a Finder for distinct terms. It passes over those that are neither Chinese nor one English word.
func New(terms []match.Term) *Finder { return &Finder{base: newIndex(terms), patch: newIndex(nil)} }

// maxChanges is how many added and removed terms a Finder takes before it is built anew. Every edit rebuilds the
// patch and copies the removed terms, so they must stay few.
const maxChanges = 512

// Edit returns a Finder without the terms that have one of the words and that drop agrees to, and then with the added
// ones.
func (f *Finder) Edit(words []string, drop func(word string, class *match.Class) bool, add []match.Term) *Finder {
	removed, removedFromPatch := map[match.Term]bool{}, map[match.Term]bool{}
	maps.Copy(removed, f.removed)
	for _, word := range words {
		for _, t := range f.base.byWord()[word] {
			if !removed[t] && drop(t.Word, t.Class) {
				removed[t] = true
			}
		}
		for _, t := range f.patch.byWord()[word] {
			removedFromPatch[t] = drop(t.Word, t.Class)
		}
	}
	patch := append(without(f.patch.terms, removedFromPatch), add...)
	if len(patch)+len(removed) > maxChanges {
		return New(append(without(f.base.terms, removed), patch...))
	}
	return &Finder{base: f.base, patch: newIndex(patch), removed: removed}
}

// without returns a copy of terms that lacks the removed ones.
func without(terms []match.Term, removed map[match.Term]bool) []match.Term {
	return slices.DeleteFunc(slices.Clone(terms), func(t match.Term) bool { return removed[t] })
}

// listsAsEntry reports whether an English word is an entry, and not only a word of a rule.
func (f *Finder) listsAsEntry(word []byte) bool {
	for _, x := range [...]*index{f.base, f.patch} {
		if x.english == nil {
			continue
		}
		n := x.english.find(word)
		if n == nil {
			continue
		}
		for _, i := range x.english.termsOf(n) {
			if term := x.terms[i]; term.Class.Role == match.Entry && (x == f.patch || !f.removed[term]) {
				return true
			}
		}
	}
	return false
}

// Size returns about how many bytes f holds.
func (f *Finder) Size() int { return f.base.size() + f.patch.size() }
