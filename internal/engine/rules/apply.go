package rules

import (
	"slices"

	"github.com/wordsieve/wordsieve/internal/engine/detect"
	"github.com/wordsieve/wordsieve/internal/engine/match"
	"github.com/wordsieve/wordsieve/internal/engine/prefilter"
)

// Workspace is the working memory for applying rules to a text, for one goroutine at a time.
// Its size grows with the hits, and not with the text.
type Workspace struct {
	book    *Book
	scanner *match.Scanner
	text    string

	// What the quick tests have found out.
	tried                      match.NumberSet // places in Book.plans
	found                      *match.Findings // of the main scan
	inventory                  inventory
	inventoried                bool       // whether inventory is of this text
	cuesSought, cuesFound      detect.Set // the detectors whose cues were looked for, and those that have one
	cueKeysKnown, lacksCueKeys bool       // see lacksAllCues

	active []activeRule
	words  wordScan
	meter  distanceMeter

	// The sources of heads, beside words. Each is in order, and holds what no section has taken yet.
	guesses  []match.Match
	detector detect.Finder
	detected []detect.Span

	heads   []match.Match          // of one rule in one section
	tails   [2][]tail              // scratch for completeGaps
	reach   [2][1 << MaxGroups]int // scratch for hasGroupsNear
	section []match.Match          // the hits of all rules in one section
	hits    []match.Match          // those of the sections before, in order
}

// activeRule is a rule that could still match the text.
type activeRule struct {
	*plan
	search regexpSearch // if it has an expression
}

// Apply adds the matches of the rules of b to what the scanner has just found in text.
// guesses has the heads that the level deep found, in order.
func (w *Workspace) Apply(b *Book, scanner *match.Scanner, text string, found *match.Findings, guesses []match.Match) {
	if len(found.Triggers.Members)+len(guesses)+len(b.untriggered) == 0 && scanner.Trace == nil {
		return
	}
	w.book, w.scanner, w.text, w.guesses = b, scanner, text, guesses
	w.activate(found)
	if activated := len(w.active); activated > 0 {
		w.sweep(found)
		// The longer slice takes in the shorter, which spares a text with very many hits a copy of them.
		if len(w.hits) > cap(found.Matches) {
			found.Matches, w.hits = w.hits, found.Matches
		}
		found.Matches = match.Merge(found.Matches, w.hits)
		w.recycle(activated)
	}
	w.book, w.text, w.guesses = nil, "", nil
}

// activate lists the rules that are worth a closer look.
func (w *Workspace) activate(found *match.Findings) {
	w.active = w.active[:0]
	w.found, w.inventoried = found, false
	w.cuesSought, w.cuesFound, w.cueKeysKnown = 0, 0, false
	w.tried.Clear()
	if w.scanner.Trace != nil { // a trace reports every head that fails, so no rule is left out for its other words
		for place := range w.book.plans {
			if r := (activeRule{plan: &w.book.plans[place]}); w.isLong() || w.mayHaveHead(&r) {
				w.active = append(w.active, r)
			}
		}
		return
	}
	for i := range w.guesses {
		w.activateIfPossible(w.book.words[w.guesses[i].Class.Number].heads, true)
	}
	for _, number := range found.Triggers.Members {
		w.activateIfPossible(w.book.words[number].triggers, false)
	}
	w.activateIfPossible(w.book.untriggered, false)
}

// activateIfPossible activates those of some rules that pass the quick tests. guessed says that their head
// is a guess of the level deep.
func (w *Workspace) activateIfPossible(places []int32, guessed bool) {
	limit := w.scanner.Deadline
	for _, place := range places {
		if w.tried.Has(place) || limit.Passed() {
			continue
		}
		w.tried.Add(place)
		r := activeRule{plan: &w.book.plans[place]}
		if w.isLong() || w.mayHaveHead(&r) && w.mayHaveWords(r.plan, guessed) {
			w.active = append(w.active, r)
		}
	}
}

// isLong reports whether the text has several sections. Its rules are then narrowed down by their words
// first, since looking for an expression in it can cost far more.
func (w *Workspace) isLong() bool { return len(w.text) > sectionSize }

// narrowDown keeps only those active rules for which a long text has all the words, and may have a head.
func (w *Workspace) narrowDown() {
	w.words.survey()
	has := w.words.seen.Has
	kept := w.active[:0]
	for _, r := range w.active {
		possible := r.hasOtherWords(has) && r.hasEnoughGroups(has) && !slices.ContainsFunc(r.unless, has)
		if (possible || w.scanner.Trace != nil) && w.mayHaveHead(&r) {
			kept = append(kept, r)
		}
	}
	w.active = kept
	w.words.wanted.Clear()
	for i := range w.active {
		w.words.wantPlaces(w.active[i].plan)
	}
}

// mayHaveHead reports whether a rule's expression has a match, or its detector a cue.
// It starts the search for the expression.
func (w *Workspace) mayHaveHead(r *activeRule) bool {
	if r.expression == nil {
		return !r.Detector || w.hasCue(r.detector)
	}
	r.search.reset(r.expression, w.text, w.scanner.Deadline)
	return r.search.start < len(w.text)
}

// lacksAllCues reports whether the keys of a short text show that it has nothing for a detector, and no digit.
func (w *Workspace) lacksAllCues() bool {
	if !w.cueKeysKnown {
		w.cueKeysKnown, w.lacksCueKeys = true, false
		if len(w.text) <= prefilter.MaxShortText {
			keys, _ := w.scanner.ShortKeys()
			w.lacksCueKeys = !detect.MayHaveCue(keys)
		}
	}
	return w.lacksCueKeys
}

// hasCue reports whether a detector could find something in the text.
func (w *Workspace) hasCue(kind detect.Kind) bool {
	if w.lacksAllCues() {
		return false
	}
	if !w.cuesSought.Has(kind) {
		family := detect.Family(kind)
		w.cuesSought |= family
		if detect.HasCue(w.text, family, w.scanner.Deadline) {
			w.cuesFound |= family
		}
	}
	return w.cuesFound.Has(kind)
}

// sweep goes through the text one section at a time, and leaves the matches of the rules in w.hits.
func (w *Workspace) sweep(found *match.Findings) {
	limit := w.scanner.Deadline
	w.words.reset(w.book, w.scanner, found, w.text)
	w.words.lacksPatterns = w.lacksAllCues()
	w.meter.reset(w.text, limit)
	for i := range w.active {
		w.words.want(w.active[i].plan)
	}
	if w.isLong() {
		w.narrowDown()
	}
	var kinds detect.Set
	for i := range w.active {
		if p := w.active[i].plan; p.Detector {
			kinds = kinds.With(p.detector)
		}
	}
	w.detector.Reset(w.text, kinds, limit)

	for from := 0; from < len(w.text) && len(w.active) > 0 && !limit.Passed(); {
		to := match.SectionEnd(w.text, from, sectionSize)
		w.settleSection(to)
		from = to
	}
}

// settleSection deals with the heads from where the last section ended up to the byte to.
func (w *Workspace) settleSection(to int) {
	w.detected = w.detector.AppendUpTo(w.detected, to)
	detected, guesses := 0, 0 // how many of each start in this section
	for detected < len(w.detected) && w.detected[detected].Start < to {
		detected++
	}
	for guesses < len(w.guesses) && w.guesses[guesses].Start < to {
		guesses++
	}

	w.section = w.section[:0]
	stillActive := w.active[:0]
	for i := 0; i < len(w.active) && !w.scanner.Deadline.Passed(); i++ {
		r := &w.active[i]
		w.heads = w.heads[:0]
		switch {
		case r.Detector:
			w.addDetectedHeads(r.plan, w.detected[:detected])
		case r.expression != nil:
			w.addExpressionHeads(r, to)
		case len(r.groups) > 0:
			w.addGroupHeads(r.plan, to)
		default:
			w.addWordHeads(r.plan, to, w.guesses[:guesses])
		}
		if len(w.heads) > 0 && !w.settle(r.plan) {
			continue
		}
		if to < len(w.text) {
			stillActive = append(stillActive, *r)
		}
	}
	w.active = stillActive

	slices.SortFunc(w.section, match.Compare)
	w.hits = match.Merge(w.hits, w.section)
	w.detected = slices.Delete(w.detected, 0, detected)
	w.guesses = w.guesses[guesses:]
	w.words.settled = to
}

// addDetectedHeads adds what the rule's detector found in the section.
func (w *Workspace) addDetectedHeads(p *plan, spans []detect.Span) {
	for _, span := range spans {
		if span.Kind == p.detector {
			w.heads = append(w.heads, match.NewMatch(p.Word, p.Class, span.Start, span.End, span.Via))
		}
	}
}

// addExpressionHeads adds the matches of the rule's expression that start before the byte to.
func (w *Workspace) addExpressionHeads(r *activeRule, to int) {
	for s := &r.search; s.start < to; s.next() {
		w.heads = append(w.heads, match.NewMatch(r.Word, r.Class, s.start, s.end, 0))
	}
}

// addWordHeads adds the occurrences of the rule's head that end in the section, and the guesses of it.
func (w *Workspace) addWordHeads(p *plan, to int, guesses []match.Match) {
	words := &w.words
	words.survey()
	if list := words.occurrencesOf(p.head); list != nil {
		words.scanWhile(func() bool { return words.scanned < to })
		w.heads = append(w.heads, list.matches[list.endingBy(words.settled):list.endingBy(to)]...)
	}
	for i := range guesses {
		if guesses[i].Class.Number == p.head && guesses[i].Via(w.text)&p.Class.BarredRoutes == 0 {
			w.heads = append(w.heads, guesses[i])
		}
	}
}

// recycle lets go of the text, and of what a very long one has grown.
func (w *Workspace) recycle(activated int) {
	clear(w.active[:activated]) // a search holds on to the text
	w.words.recycle()
	w.meter.reset("", nil)
	w.detector.Reset("", 0, nil)
	w.detected = w.detected[:0]
	w.heads, w.section, w.hits = match.Recycle(w.heads), match.Recycle(w.section), match.Recycle(w.hits)
}
