package console

import (
	"context"
	"time"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/comments"
)

// asideTimeout bounds the wait for what a page can do without, so that a stalled database does not hold it up.
const asideTimeout = time.Second

// maxNoticed is how many troubled webhooks the notice names. The page of scenes marks them all.
const maxNoticed = 3

// addAsides adds what the frame shows from the database: the comments that wait, and the webhooks in trouble.
// What cannot be read is left out.
func (v *visit) addAsides(d data) {
	if !v.may(access.Review) || !v.Replica.Database().Up {
		return
	}
	ctx, cancel := context.WithTimeout(v, asideTimeout)
	defer cancel()
	if counts, err := v.Comments.Counts(ctx, v.caller, ""); err == nil && counts.Pending > 0 {
		d["Waiting"] = cappedCount(counts.Pending)
	}
	if !v.may(access.Manage) {
		return
	}
	if troubled, err := v.Webhooks.Troubled(ctx); err == nil {
		named := min(len(troubled), maxNoticed)
		d["Troubled"], d["MoreTroubled"] = troubled[:named], len(troubled)-named
	}
}

// cappedCount writes a count that stops at [comments.MaxCounted].
func cappedCount(n int) string {
	if n >= comments.MaxCounted {
		return number(comments.MaxCounted) + "+"
	}
	return number(n)
}

// failingScenes returns the names of the scenes whose own webhook fails, for an admin.
func (v *visit) failingScenes() map[string]bool {
	failing := map[string]bool{}
	if !v.may(access.Manage) || !v.Replica.Database().Up {
		return failing
	}
	ctx, cancel := context.WithTimeout(v, asideTimeout)
	defer cancel()
	troubled, _ := v.Webhooks.Troubled(ctx) // or else none is marked
	for _, status := range troubled {
		failing[status.Scene] = !status.FailingSince.IsZero()
	}
	return failing
}
