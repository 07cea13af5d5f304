package wordsieve

import (
	"context"
	"fmt"

	"github.com/wordsieve/wordsieve/internal/engine/match"
)

// Verdict is the judgement of one text.
type Verdict struct {
	// Action is the severest that any occurrence of an entry calls for, or the score or the model does.
	Action Action `json:"action"`
	// Masked is the text with the occurrences masked, whatever the action. After a
	// fault it is empty, unless the action is [Pass].
	Masked string `json:"masked"`
	// Hits is never nil, and includes a hit that decided the action, unless the model did.
	Hits []Hit `json:"hits"`
	// Score is the summed weight of the hits, if the policy has a threshold.
	// Hits that overlap count once, with the greatest weight among them.
	Score float64 `json:"score,omitempty"`
	// Hint tells the author what to change, unless the action is [Pass]. It quotes
	// the author's text, so escape it as you would that.
	Hint string `json:"hint,omitempty"`
	// Version is the version of the [Live] list that was used, or else zero.
	Version uint64 `json:"version,omitempty"`
	// Fault says why the check did not finish, if it did not. The action is then
	// the policy's OnFault, and there are no hits.
	Fault string `json:"fault,omitempty"`
	// Suspicion is the [Model]'s score for the text, between 0 and 1, or zero if the filter has none. It is about
	// the share of harmful texts among the model's examples that scored alike.
	Suspicion float64 `json:"suspicion,omitempty"`
	// Suspect says that the suspicion is past the model's threshold. The action is then at least
	// the policy's OnSuspect.
	Suspect bool `json:"suspect,omitempty"`
}

// Check judges text by the filter's [Policy].
//
// Every occurrence counts. If the one that decides is not among those that
// [Filter.Find] returns, it takes the place of the hits that it overlaps.
// Check does not panic: a fault, even in a [MaskFunc], gives a verdict that says so.
func (f *Filter) Check(text string) Verdict { return f.check(context.Background(), text) }

// longTextBytes is the size from which a check gets a goroutine of its own, so that not even a slow
// MaskFunc or the clearing of a large allocation can hold the caller past a deadline.
const longTextBytes = 16 << 10

// CheckContext is [Filter.Check], but gives up once ctx is done. The verdict
// then has a Fault.
func (f *Filter) CheckContext(ctx context.Context, text string) Verdict {
	if ctx.Err() != nil {
		return f.faultVerdict(text, context.Cause(ctx))
	}
	if ctx.Done() == nil || len(text) < longTextBytes {
		return f.check(ctx, text)
	}
	// The check stops by itself: every stage looks at the deadline.
	result := make(chan Verdict, 1)
	go func() { result <- f.check(ctx, text) }()
	select {
	case v := <-result:
		return v
	case <-ctx.Done():
		return f.faultVerdict(text, context.Cause(ctx))
	}
}

// faultVerdict is the verdict on a text whose check ran out of time or panicked.
func (f *Filter) faultVerdict(text string, cause any) Verdict {
	v := Verdict{Hits: []Hit{}, Version: f.version, Fault: fmt.Sprint("the check did not finish: ", cause)}
	v.Action = f.policy.OnFault.action()
	if v.Action == Pass {
		v.Masked = text
	} else {
		v.Hint = f.policy.phrases(text[:min(len(text), longTextBytes)]).outcome[v.Action]
	}
	return v
}

// check takes a text through all the stages on the calling goroutine, and turns a panic into a fault.
func (f *Filter) check(ctx context.Context, text string) (v Verdict) {
	defer func() {
		if cause := recover(); cause != nil {
			v = f.faultVerdict(text, cause)
		}
	}()
	s := f.newSearch(text, ctx.Done()) // not released after a panic, which may have left it in any state
	if f.model != nil {
		f.model.Start(s.modelReader(), s.text)
	}
	matches := s.run(f.scanMode())
	v = Verdict{Masked: text, Hits: []Hit{}, Version: f.version}
	toChange := Pass
	if len(matches) > 0 && !s.scanner.Deadline.Passed() {
		toChange = s.judge(&v, matches)
	}
	if f.model != nil && s.suspect(&v, matches) {
		toChange = v.Action // no hit is that grave, so the hint quotes nothing
	}
	if (len(matches) > 0 || v.Action != Pass) && !s.scanner.Deadline.Passed() {
		v.Masked, v.Hint = s.maskAndHint(&v, toChange, matches)
		if s.page != nil {
			s.moveHitsToSource(v.Hits, text)
		}
	}
	late := s.scanner.Deadline.Passed()
	s.release()
	if late { // some stage may have given up
		return f.faultVerdict(text, context.Cause(ctx))
	}
	return v
}

// maskAndHint returns the two strings of a verdict. Those of a short text share one allocation.
func (s *search) maskAndHint(v *Verdict, toChange Action, matches []match.Match) (masked, hint string) {
	if s.page != nil || len(s.text) >= longTextBytes {
		return s.mask(matches), string(s.appendHint(nil, v, toChange, matches))
	}
	out := s.appendMasked(s.maskBuffer(), matches)
	both := s.bufferToString(s.appendHint(out, v, toChange, matches))
	return both[:len(out)], both[len(out):]
}
