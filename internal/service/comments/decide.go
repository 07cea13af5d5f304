package comments

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/checks"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/statistics"
	"github.com/wordsieve/wordsieve/internal/service/store"
	"github.com/wordsieve/wordsieve/internal/verdictjson"
)

// forModerators returns a comment with its original, and with the offsets of its hits in a unit.
func forModerators(c *store.Comment, unit verdictjson.Unit) model.FullComment {
	full := c.FullComment
	full.Comment = forReaders(c, "")
	unit.Recount(full.Text, full.Hits)
	return full
}

// isCursor reports whether a page can start after this: it is an id, or is empty for the first page.
func isCursor(after string) bool {
	_, isID := store.TimeOf(after)
	return isID || after == ""
}

// Queue returns a page of the comments that have one status.
func (s *Service) Queue(ctx context.Context, q model.QueueQuery) (page model.Page[model.FullComment], err error) {
	unit, err := checks.UnitOf(q.Offsets)
	if !isCursor(q.After) {
		return page, refusal.ErrCursor
	}
	if err != nil {
		return page, err
	}
	if q.SceneDeleted && q.Scene == "" {
		return page, refusal.Invalid.Errorf("scene_deleted needs the name of a scene in scene")
	}
	q.Status, q.Limit = cmp.Or(q.Status, model.Pending), q.Size()
	err = s.store.Do(ctx, func(t *store.Tx) error {
		comments, next, err := t.Queue(q)
		if err == nil {
			err = t.MarkDeletedScenes(comments...)
		}
		if err != nil {
			return err
		}
		for _, c := range comments {
			page.Items = append(page.Items, forModerators(c, unit))
		}
		page.Next = next
		return nil
	})
	return page, err
}

// FullComment returns one comment with its original.
func (s *Service) FullComment(
	ctx context.Context, c *access.Caller, id string, offsets model.Unit,
) (model.FullComment, error) {
	unit, err := checks.UnitOf(offsets)
	if err != nil {
		return model.FullComment{}, err
	}
	comment, err := s.readComment(ctx, c, id)
	if err != nil {
		return model.FullComment{}, err
	}
	return forModerators(comment, unit), nil
}

// Decide judges one comment.
func (s *Service) Decide(ctx context.Context, c *access.Caller, id string, d model.Decision) (model.Comment, error) {
	outcomes, err := s.DecideAll(ctx, c, model.BulkDecision{
		IDs: []string{id}, Status: d.Status, Reason: d.Reason, Revisions: map[string]int{id: d.Revision},
	})
	if err != nil {
		return model.Comment{}, err
	}
	switch o := outcomes[0]; o.Result {
	case model.Conflict:
		return model.Comment{}, refusal.Conflict.Errorf("%s", o.Detail)
	case model.NotFound:
		return model.Comment{}, refusal.NotFound.Errorf("%s", o.Detail)
	default:
		return *o.Comment, nil
	}
}

// DecideAll judges comments in one transaction, with their webhooks. Each has an outcome of its own.
func (s *Service) DecideAll(ctx context.Context, c *access.Caller, d model.BulkDecision) ([]model.Outcome, error) {
	if err := checkDecision(d); err != nil {
		return nil, err
	}
	byID, counts := map[string]model.Outcome{}, store.Counts{}
	err := s.outbox.Write(ctx, func(t *store.Tx) error {
		// Taking locks in order rules out a deadlock with another moderator.
		for _, id := range slices.Compact(slices.Sorted(slices.Values(d.IDs))) {
			outcome, err := s.decideOne(t, c, id, d, &counts)
			if err != nil {
				return err
			}
			byID[id] = outcome
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	s.statistics.Add(counts)
	outcomes := make([]model.Outcome, len(d.IDs))
	for i, id := range d.IDs {
		outcomes[i] = byID[id]
	}
	return outcomes, nil
}

// checkDecision refuses a decision that is wrong whatever its comments are.
func checkDecision(d model.BulkDecision) error {
	lacksRevision := func(id string) bool { return d.Revisions[id] == 0 }
	switch {
	case len(d.IDs) > checks.MaxBatch:
		return refusal.TooLarge.Errorf("a decision can name at most %d comments", checks.MaxBatch)
	case !slices.Contains(statusByAction[:], d.Status):
		return refusal.Invalid.Errorf("unknown status %.40q: use approved or rejected", d.Status)
	case d.Status == model.Pending && slices.ContainsFunc(d.IDs, lacksRevision):
		return refusal.Invalid.Errorf("the status pending takes a decision back, and needs the comment's revision")
	}
	return refusal.CheckLength("reason", d.Reason, refusal.MaxRemark)
}

// decideOne applies a decision to one of its comments, and adds to counts what that does to the statistics.
// A comment that is missing or was decided meanwhile is an outcome. An error ends the whole transaction.
func (s *Service) decideOne(
	t *store.Tx, c *access.Caller, id string, d model.BulkDecision, counts *store.Counts,
) (model.Outcome, error) {
	comment, err := t.LockComment(id)
	err = visibleTo(c, id, comment, err)
	switch {
	case errors.Is(err, store.ErrUnavailable):
		return model.Outcome{}, err
	case err != nil:
		//nolint:nilerr // one comment that cannot be had must not hold up the rest
		return model.Outcome{ID: id, Result: model.NotFound, Detail: err.Error()}, nil
	}
	if err := s.markDeletedScene(t, comment); err != nil {
		return model.Outcome{}, err
	}
	if detail := describeConflict(comment, d.Revisions[id]); detail != "" {
		shown := forReaders(comment, "")
		return model.Outcome{ID: id, Result: model.Conflict, Detail: detail, Comment: &shown}, nil
	}

	statistics.CountDecision(counts, comment, -1) // takes back the decision that this one replaces, if any
	comment.Status, comment.Reason = d.Status, d.Reason
	comment.DecidedBy, comment.DecidedAt = c.Name, store.Now()
	comment.Revision++
	statistics.CountDecision(counts, comment, 1)

	if err := t.SaveDecision(comment); err != nil {
		return model.Outcome{}, err
	}
	if err := t.AddDecision(comment, string(d.Status), c.Name); err != nil {
		return model.Outcome{}, err
	}
	shown := forReaders(comment, "")
	err = s.outbox.Post(t, "comment.decided", comment.SceneKey, shown)
	return model.Outcome{ID: id, Result: model.Decided, Comment: &shown}, err
}

// describeConflict says why a decision comes too late, or returns "" if it does not.
// revision is the one that the moderator saw, or 0 if that is not known.
func describeConflict(c *store.Comment, revision int) string {
	switch {
	case revision == c.Revision, revision == 0 && !c.IsDecided():
		return ""
	case c.DecidedBy == "":
		return "the comment is at its first revision"
	}
	return c.DecidedBy + " made this comment " + string(c.Status) + " at " + c.DecidedAt.Format(time.RFC3339)
}

// Decisions returns who decided or deleted which comments, newest first.
func (s *Service) Decisions(ctx context.Context, p model.Paging) (page model.Page[model.PastDecision], err error) {
	if !isCursor(p.After) {
		return page, refusal.ErrCursor
	}
	limit := p.Size()
	err = s.store.Do(ctx, func(t *store.Tx) (err error) {
		page.Items, err = t.Decisions(p.After, limit+1)
		return err
	})
	if len(page.Items) > limit {
		page.Items, page.Next = page.Items[:limit], page.Items[limit-1].ID
	}
	return page, err
}

// Pending returns how many comments wait for a moderator, and since when.
func (s *Service) Pending(ctx context.Context) (b store.Backlog, err error) {
	err = s.store.Do(ctx, func(t *store.Tx) (err error) {
		b, err = t.Pending()
		return err
	})
	return b, err
}
