package rules

import (
	"slices"
	"unicode/utf8"

	"github.com/wordsieve/wordsieve/internal/engine/detect"
	"github.com/wordsieve/wordsieve/internal/engine/fold"
	"github.com/wordsieve/wordsieve/internal/engine/match"
	"github.com/wordsieve/wordsieve/internal/engine/prefilter"
)

// Most triggered rules lack one of their other words. A look at which keys the text has at all
// dismisses those, in a tenth of the time of a scan for the words.

// inventory is a hashed set of the keys of a text, and of their pairs, with a bit for each slot.
type inventory [inventorySlots / 8]uint8

const (
	inventoryBits  = 15 // 4 KiB, of which a comment fills so little that even a large group is seldom there by chance
	inventorySlots = 1 << inventoryBits
	// symbolSlot stands for all the words that have no letter, or one glyph: it is set if the text may have the
	// first symbol of any. anySlot is always set. Neither is the slot of an ASCII key.
	symbolSlot, anySlot = 1, 0
)

func (v *inventory) add(slot uint16) { v[slot%inventorySlots/8] |= 1 << (slot % 8) }

func (v *inventory) has(slot uint16) bool { return v[slot%inventorySlots/8]>>(slot%8)&1 != 0 }

func (v *inventory) hasBoth(slots wordSlots) bool { return v.has(slots[0]) && v.has(slots[1]) }

// takeInventory fills w.inventory, unless it is of this text already. The text must be short enough for ShortKeys.
func (w *Workspace) takeInventory() {
	if w.inventoried {
		return
	}
	w.inventoried = true
	v := &w.inventory
	clear(v[:])
	keys, hasLeet := w.scanner.ShortKeys()
	var before uint16
	for _, key := range keys {
		v.add(key)
		v.add(pairSlot(before, key))
		before = key
	}
	if hasLeet {
		v.addLeetKeys(w.text)
	}
	v.add(anySlot)
	if finder := w.book.symbolFinder(); finder == nil || finder.Next(w.text, 0, len(w.text)) >= 0 {
		v.add(symbolSlot)
	}
}

// addLeetKeys adds the keys of the letters that the leet symbols of text may stand for.
func (v *inventory) addLeetKeys(text string) {
	for i := range len(text) {
		if !match.MayStartLeet(text[i]) {
			continue
		}
		if c, _ := fold.First(text[i:]); c.IsNoise() && c.Look() != 0 {
			v.add(uint16(c.Key()))
		}
	}
}

// wordSlots is what the inventory of a text must have if the text has a word.
type wordSlots [2]uint16

// pairSlot never gives symbolSlot or the slot of an ASCII key, since those are asked for the most.
func pairSlot(first, second uint16) uint16 {
	const multiplier = 0x9E3779B1 // odd, and mixes well into the high bits
	return uint16((uint32(first)<<16|uint32(second))*multiplier>>(32-inventoryBits)) | utf8.RuneSelf
}

// slotsOf returns the slots of a word's first and last keys. Where it can, it takes the first pair and the
// last. ASCII keys will not do for that: the text may have a leet symbol or a stretched letter for either.
func slotsOf(word string, style match.Style) wordSlots {
	if style.Exact && fold.HasParts(word) {
		return wordSlots{anySlot, anySlot}
	}
	slots, keys := wordSlots{anySlot, anySlot}, 0
	var before uint16
	for _, r := range fold.Composed(word) {
		c := fold.Of(r)
		if c.IsNoise() {
			continue
		}
		key := c.TableKey()
		if key >= fold.MinKey {
			slots[min(keys, 1)] = key % inventorySlots
		}
		switch isPair := min(before, key) >= utf8.RuneSelf; {
		case isPair && keys == 1:
			slots[0] = pairSlot(before, key)
		case isPair:
			slots[1] = pairSlot(before, key)
		}
		before = key
		keys++
	}
	// One glyph tells little, so a word such as +我 is known by its symbol too.
	if (keys == 0 || keys == 1 && before >= utf8.RuneSelf) && firstSymbolOf(word) != 0 {
		slots[0], slots[1] = symbolSlot, slots[0]
	}
	return slots
}

// firstSymbolOf returns the folded first symbol of a word, or zero.
func firstSymbolOf(word string) rune {
	for _, r := range word {
		if c := fold.Of(r); c.Kind() == fold.Symbol {
			return c.Base()
		}
	}
	return 0
}

// symbolFinderOf returns a finder for the first symbols of the terms that have symbolSlot. It returns nil if
// there are none, or if one starts with U+FFFD, which stands for any stray byte too.
func symbolFinderOf(terms []match.Term) *prefilter.PrefixFinder {
	symbols := map[rune]bool{}
	for i := range terms {
		if word := terms[i].Word; slotsOf(word, terms[i].Style)[0] == symbolSlot && firstSymbolOf(word) != 0 {
			symbols[firstSymbolOf(word)] = true
		}
	}
	if len(symbols) == 0 || symbols[utf8.RuneError] {
		return nil
	}
	return prefilter.NewPrefixFinder(fold.Spellings(symbols))
}

// mayHaveWords reports whether the text may have each of the words that a rule needs.
// guessed says that its head may be there in a disguise of the level deep.
func (w *Workspace) mayHaveWords(p *plan, guessed bool) bool {
	if len(w.text) > prefilter.MaxShortText || p.head == noHead && len(p.with)+len(p.withAny)+len(p.groups) == 0 {
		return true
	}
	if !w.mayHaveRepeats(p) || !p.hasEnoughGroups(w.mayHaveGroup) {
		return false
	}
	w.takeInventory()
	mayHave := func(number int32) bool { return w.inventory.hasBoth(w.book.slots[number]) }
	if p.head != noHead && !guessed && !mayHave(p.head) {
		return false
	}
	return p.hasOtherWords(mayHave)
}

// mayHaveRepeats reports whether a trigger occurs twice, if the rule needs all its groups and has that one twice.
func (w *Workspace) mayHaveRepeats(p *plan) bool {
	if p.AtLeast < len(p.groupNumbers) {
		return true
	}
	for i, number := range p.groupNumbers {
		isRepeat := slices.Contains(p.groupNumbers[:i], number)
		if isRepeat && len(w.book.words[number].triggers) > 0 && !w.found.MayRepeat(number) {
			return false
		}
	}
	return true
}

// mayHaveGroup reports whether a short text may have a member of a group.
func (w *Workspace) mayHaveGroup(number int32) bool {
	word := &w.book.words[number]
	if len(word.triggers) > 0 { // so the main scan has looked for it
		return w.found.Triggers.Has(number)
	}
	w.takeInventory()
	for _, slots := range word.groupSlots {
		if w.inventory.hasBoth(slots) {
			return true
		}
	}
	if least := word.group.digits; least > 0 && !w.lacksAllCues() {
		if start, _ := nextDigits(w.text, 0, len(w.text), least, w.scanner.Deadline); start >= 0 {
			return true
		}
	}
	for kind := detect.Kind(0); word.group.detectors>>kind != 0; kind++ {
		if word.group.detectors.Has(kind) && w.hasCue(kind) {
			return true
		}
	}
	return false
}

// hasOtherWords reports whether a text has the words that a rule needs beside its head, wherever they are.
func (p *plan) hasOtherWords(has func(number int32) bool) bool {
	lacks := func(number int32) bool { return !has(number) }
	return !slices.ContainsFunc(p.parts, lacks) && !slices.ContainsFunc(p.with, lacks) &&
		(len(p.withAny) == 0 || slices.ContainsFunc(p.withAny, has))
}
