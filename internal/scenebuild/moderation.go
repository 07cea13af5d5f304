package scenebuild

import (
	"cmp"
	"fmt"
	"time"
	"unicode/utf8"
)

// This file has the parts of a scene that only the service uses, since they are about stored comments.

// Flood holds the further copies of a text once After of them have come within a time.
type Flood struct {
	After         int `json:"after"`
	WithinSeconds int `json:"within_seconds,omitempty"`
}

// Watch makes an author watched once After of their comments have been rejected within a time.
type Watch struct {
	After         int `json:"after"`
	WithinSeconds int `json:"within_seconds,omitempty"`
	ForSeconds    int `json:"for_seconds,omitempty"`
}

const (
	daySeconds = 24 * 60 * 60

	defaultFloodSeconds = 600
	defaultWatchSeconds = 7 * daySeconds
	defaultHideAfter    = 3

	// MaxFloodWindow is the longest time within which copies can be counted.
	MaxFloodWindow = daySeconds * time.Second
	// MaxWatchAfter is how many of an author's newest comments are looked at.
	MaxWatchAfter = 100

	maxFloodAfter   = 1000
	maxWatchSeconds = 3650 * daySeconds
	maxHideAfter    = 1_000_000
	maxReasons      = 20
	maxReasonChars  = 1000
)

// Within returns the time within which copies are counted.
func (f Flood) Within() time.Duration { return secondsOr(f.WithinSeconds, defaultFloodSeconds) }

// Within returns the time within which rejections are counted.
func (w Watch) Within() time.Duration { return secondsOr(w.WithinSeconds, defaultWatchSeconds) }

// For returns how long the author is then watched.
func (w Watch) For() time.Duration { return secondsOr(w.ForSeconds, defaultWatchSeconds) }

func secondsOr(seconds, byDefault int) time.Duration {
	return time.Duration(cmp.Or(seconds, byDefault)) * time.Second
}

// ReportsToHide returns how many open reports hide a comment.
func (d *Definition) ReportsToHide() int { return cmp.Or(d.HideAfterReports, defaultHideAfter) }

func checkRange(name string, value, least, most int) error {
	if value < least || value > most {
		return fmt.Errorf("%s is %d, and must be from %d to %d", name, value, least, most)
	}
	return nil
}

func (f Flood) check() error {
	if f == (Flood{}) {
		return nil
	}
	return cmp.Or(
		checkRange("flood.after", f.After, 1, maxFloodAfter),
		checkRange("flood.within_seconds", f.WithinSeconds, 0, int(MaxFloodWindow/time.Second)),
	)
}

func (w Watch) check() error {
	if w == (Watch{}) {
		return nil
	}
	return cmp.Or(
		checkRange("watch.after", w.After, 1, MaxWatchAfter),
		checkRange("watch.within_seconds", w.WithinSeconds, 0, maxWatchSeconds),
		checkRange("watch.for_seconds", w.ForSeconds, 0, maxWatchSeconds),
	)
}

// checkModeration checks the fields that this file is about.
func (d *Definition) checkModeration() error {
	if len(d.Reasons) > maxReasons {
		return fmt.Errorf("a scene can have at most %d reasons", maxReasons)
	}
	for _, reason := range d.Reasons {
		if reason == "" || utf8.RuneCountInString(reason) > maxReasonChars {
			return fmt.Errorf("each of the reasons must have from 1 to %d characters", maxReasonChars)
		}
	}
	return cmp.Or(
		d.Flood.check(),
		d.Watch.check(),
		d.Learning.check(),
		checkRange("hide_after_reports", d.HideAfterReports, 0, maxHideAfter),
	)
}

func (p *Parsed) floodReader() reader {
	return mapping(map[string]reader{
		"after":          integer(&p.Flood.After),
		"within_seconds": integer(&p.Flood.WithinSeconds),
	})
}

func (p *Parsed) watchReader() reader {
	return mapping(map[string]reader{
		"after":          integer(&p.Watch.After),
		"within_seconds": integer(&p.Watch.WithinSeconds),
		"for_seconds":    integer(&p.Watch.ForSeconds),
	})
}
