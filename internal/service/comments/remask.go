package comments

import (
	"context"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// Remask masks a comment by its scene as that is now. It is no decision: the status, the reason and any reports stay.
// If readers then see another text, that is a new revision, and the application is told.
func (s *Service) Remask(ctx context.Context, c *access.Caller, id string) error {
	remasked, err := s.maskAgain(ctx, c, []string{id}, func(*store.Comment) bool { return true })
	again := remasked[id]
	if err != nil || again == nil {
		return err
	}
	return s.outbox.Write(ctx, func(t *store.Tx) error {
		comment, err := s.lockComment(t, c, id)
		if refusal.NotFound.Matches(err) {
			return nil
		}
		if err != nil || comment.Text != again.Text || comment.Masked == again.Masked {
			return err
		}
		comment.Masked = again.Masked
		if comment.Status != model.Approved {
			return t.SaveText(comment)
		}
		nextRevision(comment, comment.LastChange)
		if err := t.SaveText(comment); err != nil {
			return err
		}
		return s.outbox.Post(t, "comment.decided", comment.SceneKey, forApplication(comment))
	})
}
