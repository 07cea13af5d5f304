package suspicion

import (
	"math"
	"slices"

	"github.com/wordsieve/wordsieve/internal/engine/detect"
)

const (
	// maxSignals is where further hits add nothing that the first have not said.
	maxSignals = 32
	// The detectors see so many bytes on each side of so many clues.
	beforeClue, afterClue, maxClues = 24, 24, 4
	// minContactDigits is the length of the shortest account number.
	minContactDigits = 5
)

// signals is the part of a Reader that collects them.
type signals struct {
	slots      [maxSignals]Slot
	count      int
	finder     detect.Finder
	detections []detect.Span
}

// clues is what reading has noticed that could be a way to reach the author. The detectors are slow, and so are shown
// only the text around the first few.
type clues struct {
	cluePlaces [maxClues]int
	clueCount  int
	// nearDigits counts those that have little between them, of which the last ends at lastDigit.
	nearDigits, lastDigit int
}

// isJoint reports whether a symbol joins the parts of an address.
func isJoint(symbol rune) bool { return symbol == '.' || symbol == '@' || symbol == '。' }

func (c *clues) noteClue(pos int) {
	if c.clueCount < maxClues && (c.clueCount == 0 || pos > c.cluePlaces[c.clueCount-1]+afterClue/2) {
		c.cluePlaces[c.clueCount] = pos
		c.clueCount++
	}
}

// noteDigit notes a clue at a long number, and at one that ends a name.
func (c *clues) noteDigit(end int, afterLetter bool) {
	const maxStep = 8 // bytes: a wide digit, and a separator or two
	if end-c.lastDigit > maxStep {
		c.nearDigits = 0
	}
	c.nearDigits++
	c.lastDigit = end
	if c.nearDigits == minContactDigits || afterLetter {
		c.noteClue(end)
	}
}

// The kinds of signal.
const (
	anyHit = iota
	hitCategory
	hitWord
	detection
)

// AddHit gives the text the signals of a hit: that it has one, of this category, and of this entry.
func (r *Reader) AddHit(word, category string) {
	r.addSignal(anyHit, "")
	r.addSignal(hitCategory, category)
	r.addSignal(hitWord, word)
}

func (s *signals) addSignal(kind uint64, name string) {
	feature := signalKind + kind
	for i := range len(name) {
		feature = feature*goldenRatio + uint64(name[i])
	}
	if slot := slotOf(feature); s.count < maxSignals && !slices.Contains(s.slots[:s.count], slot) {
		s.slots[s.count] = slot
		s.count++
	}
}

var detectorNames = detect.Names()

// Signals returns those of the hits and of the detectors, once all of the text has been read.
func (r *Reader) Signals(text string) []Slot {
	for _, pos := range r.cluePlaces[:r.clueCount] {
		r.finder.Reset(text[max(0, pos-beforeClue):min(len(text), pos+afterClue)], detect.All, nil)
		r.detections = r.finder.AppendUpTo(r.detections[:0], math.MaxInt)
		r.finder.Reset("", 0, nil) // so that r does not keep the text alive
		for _, found := range r.detections {
			r.addSignal(detection, detectorNames[found.Kind])
		}
	}
	return r.slots[:r.count]
}
