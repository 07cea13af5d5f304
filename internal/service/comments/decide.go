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
)

// decision is a moderator's judgement on its way to its comments.
type decision struct {
	model.BulkDecision
	// undo takes back the last decision on each comment, in place of giving it the Status.
	undo bool
	// hold is what the comments keep as the cause of their status, if that is not their texts.
	hold model.Hold
	// applies, if it is not nil, says whether a comment that was found by a query is still one of those meant.
	applies func(*store.Comment) bool
	// remasked has, by id, the comments whose texts were masked again before the transaction.
	remasked map[string]*store.Comment
}

// Decide judges one comment.
func (s *Service) Decide(ctx context.Context, c *access.Caller, id string, d model.Decision) (model.Comment, error) {
	outcomes, err := s.DecideAll(ctx, c, model.BulkDecision{
		IDs: []string{id}, Status: d.Status, Reason: d.Reason, Note: d.Note, Remask: d.Remask,
		Revisions: map[string]int{id: d.Revision},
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
	whole := decision{BulkDecision: d}
	if d.Remask {
		var err error
		whole.remasked, err = s.maskAgain(ctx, c, d.IDs, func(*store.Comment) bool { return true })
		if err != nil {
			return nil, err
		}
	}
	return s.decide(ctx, c, whole)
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
	return cmp.Or(
		refusal.CheckLength("reason", d.Reason, refusal.MaxRemark),
		refusal.CheckLength("note", d.Note, refusal.MaxRemark),
	)
}

// effects is what decisions lead to once they are committed.
type effects struct {
	counts store.Counts
	// authors has those whose rejections have become more or fewer.
	authors map[sceneAuthor]bool
}

// decide applies a decision in one transaction, and returns an outcome for each of its ids.
func (s *Service) decide(ctx context.Context, c *access.Caller, d decision) ([]model.Outcome, error) {
	byID := map[string]model.Outcome{}
	after := effects{authors: map[sceneAuthor]bool{}}
	err := s.outbox.Write(ctx, func(t *store.Tx) error {
		// Taking locks in order rules out a deadlock with another moderator.
		for _, id := range slices.Compact(slices.Sorted(slices.Values(d.IDs))) {
			outcome, err := s.decideOne(t, c, id, &d, &after)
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
	s.statistics.Add(after.counts)
	for who := range after.authors {
		s.reviewWatch(ctx, who)
	}
	outcomes := make([]model.Outcome, len(d.IDs))
	for i, id := range d.IDs {
		outcomes[i] = byID[id]
	}
	return outcomes, nil
}

// decideOne applies a decision to one of its comments.
// A comment that is missing or was decided meanwhile is an outcome. An error ends the whole transaction.
func (s *Service) decideOne(
	t *store.Tx, c *access.Caller, id string, d *decision, after *effects,
) (model.Outcome, error) {
	comment, err := s.lockComment(t, c, id)
	switch {
	case errors.Is(err, store.ErrUnavailable):
		return model.Outcome{}, err
	case err != nil:
		//nolint:nilerr // one comment that cannot be had must not hold up the rest
		return model.Outcome{ID: id, Result: model.NotFound, Detail: err.Error()}, nil
	}
	if detail := d.conflictWith(comment); detail != "" {
		return model.Outcome{ID: id, Result: model.Conflict, Detail: detail, Comment: new(forApplication(comment))}, nil
	}

	wasRejected := comment.Status == model.Rejected
	statistics.CountDecision(&after.counts, comment, -1) // takes back the decision that this one replaces, if any
	if d.undo {
		err = restoreRuling(t, comment)
	} else {
		err = d.rule(t, comment, c.Name)
	}
	if err != nil {
		return model.Outcome{}, err
	}
	statistics.CountDecision(&after.counts, comment, 1)
	if wasRejected != (comment.Status == model.Rejected) {
		after.authors[authorOf(comment)] = true
	}

	if err := d.save(t, comment); err != nil {
		return model.Outcome{}, err
	}
	if err := t.AddDecision(comment, string(comment.Status), c.Name); err != nil {
		return model.Outcome{}, err
	}
	shown := forApplication(comment)
	err = s.outbox.Post(t, "comment.decided", comment.SceneKey, shown)
	return model.Outcome{ID: id, Result: model.Decided, Comment: &shown}, err
}

// rule gives a locked comment the decision's status, as its next revision.
func (d *decision) rule(t *store.Tx, c *store.Comment, by string) error {
	c.Before, c.LastChange = c.Ruling(), ""
	c.Before.Remasked = d.Remask
	c.Revision++
	c.SetRuling(&store.Ruling{
		Status: d.Status, Hold: d.hold, Reason: d.Reason, Note: cmp.Or(d.Note, c.Note),
		DecidedBy: by, DecidedAt: store.Now(),
	})
	if d.Status == model.Pending {
		c.Hold = c.Before.Hold
		return nil
	}
	return t.CloseReports(c)
}

// save stores a decided comment, with its new masks if they were made for the text that it still has.
func (d *decision) save(t *store.Tx, c *store.Comment) error {
	again := d.remasked[c.ID]
	if again == nil || again.Text != c.Text {
		return t.SaveState(c)
	}
	c.Masked = again.Masked
	return t.SaveText(c)
}

// conflictWith says why the decision does not fit a comment as it now is, or returns "" if it does.
func (d *decision) conflictWith(c *store.Comment) string {
	seen := d.Revisions[c.ID] // the revision that the moderator saw, or 0 if that is not known
	switch {
	case d.applies != nil && !d.applies(c):
		return "the comment is not one of those meant"
	case d.undo && seen == c.Revision && c.Before == nil:
		return "the comment has no decision to undo"
	case seen == c.Revision:
		return ""
	case d.undo:
	case seen > 0 && seen == c.Revision-1 && c.LastChange == store.ByReports: // the text is the one that was seen
		return ""
	case seen == 0 && c.Edits > 0 && d.Status == model.Approved && !c.IsDecided():
		return "the comment has been edited, so an approval must name the revision that was read"
	case seen == 0 && (!c.IsDecided() || c.OpenReports > 0 && c.LastChange != store.ByEdit):
		return ""
	}
	return describeLastChange(c)
}

// describeLastChange says what gave a comment its revision.
func describeLastChange(c *store.Comment) string {
	switch {
	case c.LastChange == store.ByEdit:
		return "the author edited this comment at " + c.EditedAt.Format(time.RFC3339)
	case c.LastChange == store.ByAppeal:
		return "the author has appealed against the rejection"
	case c.LastChange == store.ByReports:
		return "readers' reports have hidden this comment"
	case c.DecidedBy != "":
		return c.DecidedBy + " made this comment " + string(c.Status) + " at " + c.DecidedAt.Format(time.RFC3339)
	case c.Revision > 1:
		return "the last decision on this comment was undone"
	}
	return "the comment is at its first revision"
}

// decisionBatch is how many comments of a selection one transaction decides, so that other writes get their turn.
const decisionBatch = 200

// decideSelection applies a decision to the undecided comments of a selection, and adds their new revisions to
// decided. It stops when that has limit of them, and reports whether any comment was not reached.
func (s *Service) decideSelection(
	ctx context.Context, c *access.Caller, selection store.Selection, d decision, decided map[string]int, limit int,
) (more bool, err error) {
	for {
		room := min(decisionBatch, limit-len(decided))
		selection.Limit = max(room, 1)
		err := s.store.Do(ctx, func(t *store.Tx) (err error) {
			d.IDs, err = t.CommentIDs(selection)
			return err
		})
		if err != nil || len(d.IDs) == 0 || room == 0 {
			return len(d.IDs) > 0, err
		}
		selection.After = d.IDs[len(d.IDs)-1]
		outcomes, err := s.decide(ctx, c, d)
		if err != nil {
			return true, err
		}
		for _, o := range outcomes {
			if o.Result == model.Decided {
				decided[o.ID] = o.Comment.Revision
			}
		}
	}
}
