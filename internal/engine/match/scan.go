package match

import (
	"math/bits"

	"github.com/wordsieve/wordsieve/internal/engine/automaton"
	"github.com/wordsieve/wordsieve/internal/engine/deadline"
	"github.com/wordsieve/wordsieve/internal/engine/prefilter"
)

// Mode says how many matches a scan needs.
type Mode uint8

const (
	// Longest leaves out matches that lie inside one of the same class and start.
	Longest Mode = iota
	// All leaves out nothing.
	All
	// Any stops at the first match of an entry or an allow phrase that it comes across.
	Any
)

// Scanner is the working memory of a scan, for one goroutine at a time. It is large: reuse it.
type Scanner struct {
	window              prefilter.Window // first, so that its arrays are aligned for vector loads
	found               Findings
	spare               []Match // for merging
	baseMemo, patchMemo automaton.Memo
	lastStretch         stretchSpan

	// The scan in hand.
	text             string
	mode             Mode
	wanted           *NumberSet // the rule words to collect; nil if they are only noted as triggers
	sawCut, sawAllow bool
	holdsPlain       bool // whether the window has the Plain keys of the whole text
	isEveryday       bool // whether the text is known to have only characters that prefilter.IsEveryday
	hasLeet          bool // and if so, whether one may be a leet symbol

	// The search of one index, within that scan.
	reading prefilter.Reading
	earlier int // matches from the searches before it

	// Deadline makes a scan give up with what it has.
	Deadline deadline.Signal
	// Trace, unless nil, is told of each candidate that is dropped, and why.
	Trace func(m Match, reason string)
}

// Recycle readies sc for another caller. The findings of its last scan are no longer valid.
func (sc *Scanner) Recycle() {
	// What a very long text has grown is let go after the next short one.
	f := &sc.found
	if cap(f.Matches) > maxKept && len(sc.text) <= prefilter.MaxShortText && len(f.Matches) < maxKept/2 {
		f.Matches, f.allowed, f.uncut, sc.spare = nil, nil, nil, nil
	}
	sc.text, sc.Deadline, sc.Trace = "", nil, nil
}

// Scan finds the terms of s in text and confirms them. The caller may change the findings, and keep
// them until it scans again.
func (sc *Scanner) Scan(s *Set, text string, mode Mode) *Findings {
	sc.begin(text, mode)
	sc.searchAll(s, 0, len(text))
	if sc.sawAllow || sc.sawCut {
		sc.confirmInContext()
	}
	return &sc.found
}

// begin forgets the last scan.
func (sc *Scanner) begin(text string, mode Mode) {
	sc.found.reset()
	sc.text, sc.mode, sc.sawCut, sc.sawAllow = text, mode, false, false
	sc.holdsPlain, sc.isEveryday = false, false
}

// searchAll adds the matches whose first key is in text[from:to].
func (sc *Scanner) searchAll(s *Set, from, to int) {
	sc.lastStretch = stretchSpan{}
	// What calls for the readings Loose and Symbols may lie past to, where nothing has looked yet.
	goesOn := to < len(sc.text)
	if x := s.indexes[prefilter.Exact]; x != nil {
		sc.search(x, from, to)
	}
	if x := s.indexes[prefilter.Plain]; x != nil {
		sc.search(x, from, to)
		if x := s.indexes[prefilter.Loose]; x != nil && !sc.hasEnough() {
			stop := to
			if !goesOn {
				stop = sc.looseEnd(x)
			}
			if stop > from {
				sc.search(x, from, stop)
			}
		}
	}
	if x := s.indexes[prefilter.Symbols]; x != nil && (goesOn || sc.hasFirstSymbol(s.firstSymbols, from)) {
		sc.search(x, from, to)
	}
}

// looseEnd returns a byte before which all matches start that only Loose can find. It goes by what
// the window noticed in the Plain reading, which must have been the last.
func (sc *Scanner) looseEnd(loose *index) int {
	w := &sc.window
	stretchEnd := w.StretchEnd(sc.text)
	if w.LeetEnd() <= stretchEnd {
		return stretchEnd
	}
	keysEnd := len(sc.text)
	if keys := len(w.Keys()); keys > 0 {
		keysEnd = w.Offset(keys-1) + 1
	}
	floor := max(stretchEnd, w.LeetStart())
	return max(stretchEnd, loose.grams.trimLeetEnd(sc.text, floor, w.LeetEnd(), keysEnd))
}

// search adds to those found so far the matches of one index whose first key is in text[from:stop].
func (sc *Scanner) search(x *index, from, stop int) {
	sc.reading, sc.earlier = x.reading, len(sc.found.Matches)
	if sc.hasEnough() {
		return
	}
	w := &sc.window
	skips := x.skips
	if sc.Trace != nil { // a trace reports the candidates inside words too
		skips = prefilter.SkipNone
	}
	if isShort := stop-from == len(sc.text) && stop <= prefilter.MaxShortText; isShort { // as most are
		if !sc.holdsPlain || x.reading != prefilter.Plain || !w.Serves(skips) {
			w.Reset(x.reading, skips)
			w.FillShort(sc.text)
			sc.holdsPlain = x.reading == prefilter.Plain
			if sc.holdsPlain {
				sc.isEveryday, sc.hasLeet = w.IsEveryday(), w.LeetEnd() > 0
			}
		}
		if x.bloom.Mark(w) {
			sc.walkMarks(x, stop)
		}
	} else {
		w.Reset(x.reading, skips)
		sc.holdsPlain = false
		sc.slideOver(x, from, stop)
	}
	if sc.earlier > 0 && len(sc.found.Matches) > sc.earlier {
		sc.merge(sc.earlier)
	}
}

// slideOver searches text[from:stop] one window after another.
func (sc *Scanner) slideOver(x *index, from, stop int) {
	w := &sc.window
	if from > 0 {
		w.Seek(sc.text, from)
	}
	for more := true; more && !sc.hasEnough() && !sc.Deadline.Passed(); {
		more = w.Fill(sc.text, x.maxKeys, stop)
		if x.bloom.Mark(w) {
			sc.walkMarks(x, stop)
		}
	}
}

// hasEnough reports whether the scan can stop, because one match was all that it was asked for.
func (sc *Scanner) hasEnough() bool { return sc.mode == Any && len(sc.found.Matches) > 0 }

// walkMarks walks the automata from each marked key of the window that is before the byte stop.
func (sc *Scanner) walkMarks(x *index, stop int) {
	sc.baseMemo.Reset()
	sc.patchMemo.Reset()
	w := &sc.window
	keys := w.Keys()
	// Most indexes have a single layer, which spares each mark the choice of one.
	only := &x.shards[0].base
	if len(x.shards) > 1 || x.shards[0].patch.automaton != nil || only.automaton == nil {
		only = nil
	}
	if !w.IsMostlyASCII() {
		x.bloom.Recheck(w)
	} else if x.wordStarts != nil && x.wordStarts.vainPatterns >= minVainPatterns && sc.Trace == nil {
		x.wordStarts.unmarkImpossible(w, sc.text)
	}
	// The marks are taken from a register, a word at a time.
	for block, rest := range w.Marks() {
		for ; rest != 0; rest &= rest - 1 {
			i := 64*block + bits.TrailingZeros64(rest)
			if stop < len(sc.text) && w.Offset(i) >= stop {
				return
			}
			if only == nil {
				sc.eachLayer(x, i, func(l *layer, id automaton.Pattern) { sc.collect(l, id, i) })
			} else if id := only.automaton.Longest(keys, i, &sc.baseMemo); id != 0 {
				sc.collect(only, id, i)
			}
			if sc.hasEnough() {
				return
			}
		}
		if block%blocksPerPoll == blocksPerPoll-1 && sc.Deadline.Passed() {
			return
		}
	}
}

// The deadline is polled every blocksPerPoll blocks of 64 keys, whose marks take well under a millisecond.
const blocksPerPoll = 8

// eachLayer calls found with the longest pattern at key i, or none, of each layer that can have one.
func (sc *Scanner) eachLayer(x *index, i int, found func(*layer, automaton.Pattern)) {
	try := func(l *layer, keys []uint16, start int, memo *automaton.Memo) {
		if l.automaton != nil {
			found(l, l.automaton.Longest(keys, start, memo))
		}
	}
	keys := sc.window.Keys()
	own, singles := x.shards[x.shardOf(keys[i:])], x.shards[len(x.shards)-1]
	// A start belongs to one shard, so all shards can share the memos.
	try(&own.base, keys, i, &sc.baseMemo)
	if own.patchStarts.mayHave(keys[i:]) {
		try(&own.patch, keys, i, &sc.patchMemo)
	}
	if singles != own {
		try(&singles.base, keys[i:i+1], 0, &noMemo)
		try(&singles.patch, keys[i:i+1], 0, &noMemo)
	}
}

// noMemo serves walks of one key, which never write to it.
var noMemo automaton.Memo
