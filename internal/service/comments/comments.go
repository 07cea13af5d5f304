// Package comments stores comments with their verdicts, and has all that happens to them afterwards: edits, reports,
// appeals, moderators' decisions, and the standing of their authors. It shows each reader what may be seen.
//
// Package checks judges a comment, package webhooks tells its application of a decision, and package statistics counts
// both. Old comments are deleted by package retention.
package comments

import (
	"cmp"
	"context"
	"errors"
	"log/slog"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/checks"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/replica"
	"github.com/wordsieve/wordsieve/internal/service/statistics"
	"github.com/wordsieve/wordsieve/internal/service/store"
	"github.com/wordsieve/wordsieve/internal/service/webhooks"
)

// Service stores comments and the decisions on them.
type Service struct {
	store      *store.Store
	replica    *replica.Replica
	checks     *checks.Service
	outbox     *webhooks.Outbox
	statistics *statistics.Service
	log        *slog.Logger
}

// New returns a [Service] that uses these parts of its node.
func New(
	db *store.Store, r *replica.Replica, checker *checks.Service, outbox *webhooks.Outbox, stats *statistics.Service,
	log *slog.Logger,
) *Service {
	return &Service{store: db, replica: r, checks: checker, outbox: outbox, statistics: stats, log: log}
}

// placeholders has, by language and status, what readers see in place of a comment that is not approved.
var placeholders = map[string]map[model.Status]string{
	"en": {model.Pending: "This comment is under review.", model.Rejected: "This comment was not published."},
	"zh": {model.Pending: "该评论正在审核中。", model.Rejected: "该评论未通过审核。"},
}

// forReaders returns all that may be shown of a comment without the permission [access.Review].
func forReaders(c *store.Comment, language string) model.Comment {
	shown := c.Comment
	shown.Hint, shown.VisibleText = "", c.Masked
	shown.Context, shown.Metadata = "", nil
	if c.Status != model.Approved {
		shown.VisibleText = cmp.Or(placeholders[language][c.Status], placeholders[c.Language][c.Status])
	}
	return shown
}

// forApplication is forReaders with what the application sent beside the text.
func forApplication(c *store.Comment) model.Comment {
	shown := forReaders(c, "")
	shown.Context, shown.Metadata = c.Context, c.Metadata
	return shown
}

// forAuthor is forApplication with the hint. That explains the filter's verdict, so it ends with the next change.
func forAuthor(c *store.Comment) model.Comment {
	shown := forApplication(c)
	if c.Revision == 1 || c.LastChange == store.ByEdit {
		shown.Hint = c.Hint
	}
	return shown
}

// visibleTo turns a comment that is missing, or outside the caller's scenes, into one and the same error.
func visibleTo(c *access.Caller, id string, comment *store.Comment, err error) error {
	if errors.Is(err, store.ErrNotFound) || err == nil && !c.Sees(comment.SceneKey) {
		return refusal.NotFound.Errorf("there is no comment %.80q", id)
	}
	return err
}

func (s *Service) readComment(ctx context.Context, c *access.Caller, id string) (comment *store.Comment, err error) {
	err = s.store.Do(ctx, func(t *store.Tx) (err error) {
		comment, err = t.Comment(id)
		if err := visibleTo(c, id, comment, err); err != nil {
			return err
		}
		return s.markDeletedScene(t, comment)
	})
	return comment, err
}

// lockComment is readComment in a transaction that is to change the comment.
func (s *Service) lockComment(t *store.Tx, c *access.Caller, id string) (*store.Comment, error) {
	comment, err := t.LockComment(id)
	if err := visibleTo(c, id, comment, err); err != nil {
		return nil, err
	}
	return comment, s.markDeletedScene(t, comment)
}

// sceneOf returns a comment's scene as it is now.
func (s *Service) sceneOf(ctx context.Context, c *store.Comment) (*replica.Scene, error) {
	if err := s.replica.Refresh(ctx); err != nil {
		return nil, err
	}
	sc := s.replica.View().Scenes[c.Scene]
	if sc == nil || sc.Key != c.SceneKey {
		return nil, refusal.Conflict.Errorf("this comment's scene has been deleted")
	}
	return sc, nil
}

// markDeletedScene sets a comment's SceneDeleted. It asks the database only about a scene that this node lacks.
func (s *Service) markDeletedScene(t *store.Tx, comment *store.Comment) error {
	if s.replica.View().Config.HasScene(comment.SceneKey) {
		return nil
	}
	return t.MarkDeletedScenes(comment)
}

// Comment returns a comment for readers, with any placeholder in a language, or else in the comment's own.
func (s *Service) Comment(ctx context.Context, c *access.Caller, id, language string) (model.Comment, error) {
	comment, err := s.readComment(ctx, c, id)
	if err != nil {
		return model.Comment{}, err
	}
	return forReaders(comment, language), nil
}

// DeleteComment deletes a comment for good.
func (s *Service) DeleteComment(ctx context.Context, c *access.Caller, id string) error {
	return s.outbox.Write(ctx, func(t *store.Tx) error {
		comment, err := s.lockComment(t, c, id)
		if err != nil {
			return err
		}
		return s.delete(t, c, comment)
	})
}

// delete deletes a locked comment. Its event has no text and no author.
func (s *Service) delete(t *store.Tx, c *access.Caller, comment *store.Comment) error {
	if err := t.DeleteComment(comment.ID); err != nil {
		return err
	}
	if err := t.AddDecision(comment, "deleted", c.Name); err != nil {
		return err
	}
	return s.outbox.Post(t, "comment.deleted", comment.SceneKey, model.Comment{
		ID: comment.ID, Scene: comment.Scene, Status: model.Rejected, Revision: comment.Revision + 1,
		CreatedAt: comment.CreatedAt, SceneDeleted: comment.SceneDeleted,
		Reference: comment.Reference, Thread: comment.Thread,
	})
}
