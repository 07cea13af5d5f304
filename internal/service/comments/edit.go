package comments

import (
	"context"
	"math"
	"strconv"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

const (
	// maxEdits bounds the versions that are kept of one comment.
	maxEdits = 1000
	// maxVersionsOnPage keeps a page of the longest texts to a few megabytes.
	maxVersionsOnPage = 20
)

// Edit replaces the text of a comment, and judges it again. Sending the text that it has changes nothing.
func (s *Service) Edit(ctx context.Context, c *access.Caller, id, text string) (model.Comment, error) {
	comment, err := s.readComment(ctx, c, id)
	if err != nil {
		return model.Comment{}, err
	}
	sc, err := s.sceneOf(ctx, comment)
	if err != nil {
		return model.Comment{}, err
	}
	j, err := s.judge(ctx, sc, comment.Author, text)
	if err != nil {
		return model.Comment{}, err
	}
	changed := false
	err = s.outbox.Write(ctx, func(t *store.Tx) (err error) {
		comment, err = s.lockComment(t, c, id)
		if err != nil || comment.Text == text {
			return err
		}
		changed = true
		return s.replaceText(t, comment, j)
	})
	if err != nil {
		return model.Comment{}, err
	}
	if changed {
		s.checks.Count(sc, &j.Verdict, j.Took)
		s.watchIfRejected(ctx, comment)
	}
	return forAuthor(comment), nil
}

// replaceText gives a locked comment the text that was judged, as its next revision.
func (s *Service) replaceText(t *store.Tx, c *store.Comment, j *judgement) error {
	if c.Edits >= maxEdits {
		return refusal.Conflict.Errorf("a comment can be edited at most %d times", maxEdits)
	}
	if err := t.AddVersion(c); err != nil {
		return err
	}
	was := *c
	c.SetRuling(&store.Ruling{Note: was.Note})
	j.applyTo(c)
	if err := joinGroup(t, c, j, &was); err != nil {
		return err
	}
	// What a moderator has refused, or has been asked to look at, only a moderator can publish.
	isRefused := was.IsDecided() && was.Status == model.Rejected
	if isRefused || was.Hold == model.HoldAppeal || was.Hold == model.HoldReports {
		c.SetRuling(was.Ruling())
		c.Causes = was.Causes // the statistics have the decision under these
		c.Hint = ""
	}
	if c.Hold == model.HoldAppeal {
		c.Group = ""
	}
	c.Edits++
	c.EditedAt = store.Now()
	nextRevision(c, store.ByEdit)
	if err := t.SaveText(c); err != nil {
		return err
	}
	return s.outbox.Post(t, "comment.edited", c.SceneKey, forApplication(c))
}

// nextRevision numbers a change that is no decision. The decision before it can no longer be undone.
func nextRevision(c *store.Comment, kind store.ChangeKind) {
	c.Revision++
	c.LastChange, c.Before = kind, nil
}

// Versions returns the earlier texts of a comment, the newest first.
func (s *Service) Versions(
	ctx context.Context, c *access.Caller, id string, p model.Paging,
) (page model.Page[model.CommentVersion], err error) {
	before := int64(math.MaxInt32)
	if p.After != "" {
		before, err = strconv.ParseInt(p.After, 10, 32)
		if err != nil {
			return page, refusal.ErrCursor
		}
	}
	if _, err := s.readComment(ctx, c, id); err != nil {
		return page, err
	}
	size := min(p.Size(), maxVersionsOnPage)
	err = s.store.Do(ctx, func(t *store.Tx) (err error) {
		page.Items, err = t.Versions(id, int(before), size+1)
		return err
	})
	return model.PageOf(page.Items, size, func(v model.CommentVersion) string { return strconv.Itoa(v.Revision) }), err
}
