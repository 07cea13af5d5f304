package console

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/wordsieve/wordsieve/internal/scenebuild"
)

// This file has the fields of the scene form that are about stored comments.

// moderationFields are those whose value in the form is not the stored one.
type moderationFields struct {
	FloodMinutes, WatchWithinDays, WatchForDays string
	// Reasons has a field each and then blank ones, since a reason can have several lines.
	Reasons []string
}

const (
	minuteSeconds = 60
	blankReasons  = 2
)

func moderationFieldsOf(d *scenebuild.Definition) moderationFields {
	reasons := make([]string, len(d.Reasons)+blankReasons)
	copy(reasons, d.Reasons)
	return moderationFields{
		FloodMinutes:    inUnits(d.Flood.WithinSeconds, minuteSeconds),
		WatchWithinDays: inUnits(d.Watch.WithinSeconds, daySeconds),
		WatchForDays:    inUnits(d.Watch.ForSeconds, daySeconds),
		Reasons:         reasons,
	}
}

// inUnits writes seconds in a larger unit, with the fewest decimals that read back the same. Zero is left empty.
func inUnits(seconds, unit int) string {
	if seconds == 0 {
		return ""
	}
	for scale := 1.0; ; scale *= 10 {
		rounded := math.Round(float64(seconds)/float64(unit)*scale) / scale
		if int(math.Round(rounded*float64(unit))) == seconds {
			return strconv.FormatFloat(rounded, 'f', -1, 64)
		}
	}
}

// seconds reads a field that is in a unit of so many seconds, and notes a fault in faults.
func (v *visit) seconds(name string, unit int, faults *error) int {
	return int(min(math.Round(v.amount(name, faults)*float64(unit)), math.MaxInt32))
}

// count reads a whole number that may be empty, and notes a fault in faults.
func (v *visit) count(name string, faults *error) int {
	n := v.amount(name, faults)
	if n != math.Trunc(n) {
		*faults = errors.Join(*faults, fmt.Errorf("%s: %.20q is not a whole number", name, v.get(name)))
	}
	return int(min(n, math.MaxInt32))
}

// readModeration reads the fields into d, and notes a fault in faults.
func (v *visit) readModeration(d *scenebuild.Definition, faults *error) {
	d.Flood, d.Watch, d.Reasons = scenebuild.Flood{}, scenebuild.Watch{}, nil
	// Emptying the number switches each of these off, whatever its times say.
	if after := v.count("flood_after", faults); after > 0 {
		d.Flood = scenebuild.Flood{After: after, WithinSeconds: v.seconds("flood_minutes", minuteSeconds, faults)}
	}
	if after := v.count("watch_after", faults); after > 0 {
		d.Watch = scenebuild.Watch{
			After:         after,
			WithinSeconds: v.seconds("watch_within_days", daySeconds, faults),
			ForSeconds:    v.seconds("watch_for_days", daySeconds, faults),
		}
	}
	d.HideAfterReports = v.count("hide_after_reports", faults)
	for _, reason := range v.r.PostForm["reasons"] {
		if strings.TrimSpace(reason) != "" {
			d.Reasons = append(d.Reasons, strings.ReplaceAll(reason, "\r\n", "\n"))
		}
	}
}
