package comments

import (
	"cmp"
	"context"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/statistics"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// Report takes a reader's complaint about a published comment, and returns the comment as readers now see it.
// If that reader has reported it before, nothing changes, and it returns false.
func (s *Service) Report(
	ctx context.Context, c *access.Caller, id string, r model.NewReport,
) (_ model.Comment, created bool, err error) {
	if r.Reporter == "" {
		return model.Comment{}, false, refusal.Invalid.Errorf("a report needs a reporter")
	}
	err = cmp.Or(
		refusal.CheckLength("reporter", r.Reporter, maxName),
		refusal.CheckLength("reason", r.Reason, refusal.MaxRemark),
	)
	if err != nil {
		return model.Comment{}, false, err
	}
	var comment *store.Comment
	err = s.outbox.Write(ctx, func(t *store.Tx) (err error) {
		comment, err = s.lockComment(t, c, id)
		if err != nil {
			return err
		}
		again, err := t.HasReported(comment, r.Reporter)
		if err != nil || again {
			return err
		}
		// A reader may still have a comment on the screen that other readers have just hidden.
		if comment.Status != model.Approved && comment.Hold != model.HoldReports {
			return refusal.Conflict.Errorf("only a published comment can be reported")
		}
		created = true
		return s.addReport(t, comment, r)
	})
	if err != nil {
		return model.Comment{}, false, err
	}
	return forReaders(comment, ""), created, nil
}

// addReport adds one to a locked comment. The webhook hears of the first, and of the one that hides the comment.
func (s *Service) addReport(t *store.Tx, c *store.Comment, r model.NewReport) error {
	if err := t.AddReport(c, r); err != nil {
		return err
	}
	hide, err := s.mustHide(t, c)
	if err != nil {
		return err
	}
	if hide {
		c.Status, c.Hold = model.Pending, model.HoldReports
		nextRevision(c, store.ByReports)
	}
	switch err := t.SaveState(c); {
	case err != nil:
		return err
	case hide:
		return s.outbox.Post(t, "comment.hidden", c.SceneKey, forApplication(c))
	case c.OpenReports == 1:
		return s.outbox.Post(t, "comment.reported", c.SceneKey, forApplication(c))
	}
	return nil
}

// mustHide reports whether a comment's reports are now enough to hide it. They never hide a trusted author's, nor
// a text that a moderator has approved, so that a few readers cannot overrule the moderators.
func (s *Service) mustHide(t *store.Tx, c *store.Comment) (bool, error) {
	sc := s.replica.View().Scenes[c.Scene]
	if sc == nil || c.SceneDeleted || c.Status != model.Approved || c.IsDecided() ||
		c.OpenReports < sc.ReportsToHide() {
		return false, nil
	}
	standing, err := t.Standing(c.SceneKey, c.Author)
	return standing.Now() != model.Trusted, err
}

// Reports returns the reports of a comment, the newest first.
func (s *Service) Reports(
	ctx context.Context, c *access.Caller, id string, p model.Paging,
) (page model.Page[model.Report], err error) {
	if !isCursor(p.After) {
		return page, refusal.ErrCursor
	}
	if _, err := s.readComment(ctx, c, id); err != nil {
		return page, err
	}
	err = s.store.Do(ctx, func(t *store.Tx) (err error) {
		page.Items, err = t.Reports(id, p.After, p.Size()+1)
		return err
	})
	return model.PageOf(page.Items, p.Size(), func(r model.Report) string { return r.ID }), err
}

// Appeal sends a rejected comment back to the moderators, once.
func (s *Service) Appeal(ctx context.Context, c *access.Caller, id, reason string) (model.Comment, error) {
	if err := refusal.CheckLength("reason", reason, refusal.MaxRemark); err != nil {
		return model.Comment{}, err
	}
	var comment *store.Comment
	var counts store.Counts
	err := s.outbox.Write(ctx, func(t *store.Tx) (err error) {
		comment, err = s.lockComment(t, c, id)
		if err != nil {
			return err
		}
		standing, err := t.Standing(comment.SceneKey, comment.Author)
		switch {
		case err != nil:
			return err
		case comment.Appealed:
			return refusal.Conflict.Errorf("this comment has had its one appeal")
		case comment.Status != model.Rejected:
			return refusal.Conflict.Errorf("only a rejected comment can be appealed")
		case standing.Now() == model.Blocked:
			return refusal.Conflict.Errorf("a blocked author cannot appeal")
		}
		statistics.CountDecision(&counts, comment, -1)
		comment.Status, comment.Hold = model.Pending, model.HoldAppeal
		comment.Appeal, comment.Appealed = &model.Appeal{Reason: reason, At: store.Now()}, true
		comment.Group = "" // an appeal is read by itself
		nextRevision(comment, store.ByAppeal)
		if err := t.SaveState(comment); err != nil {
			return err
		}
		return s.outbox.Post(t, "comment.appealed", comment.SceneKey, forApplication(comment))
	})
	if err != nil {
		return model.Comment{}, err
	}
	s.statistics.Add(counts)
	return forApplication(comment), nil
}
