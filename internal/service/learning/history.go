package learning

import (
	"context"
	"strings"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// maxImported is the most imported examples that a scene can have.
const maxImported = 100_000

// Import gives a scene labelled texts from before the service, all or none. It returns how many the scene has now.
func (s *Service) Import(
	ctx context.Context, c *access.Caller, scene string, examples []model.Example,
) (count int, err error) {
	sc, err := s.sceneFor(ctx, c, scene)
	if err != nil {
		return 0, err
	}
	var kept []model.Example
	for _, e := range examples {
		e.Text = cutShort(strings.TrimSpace(e.Text))
		if e.Text != "" {
			kept = append(kept, e)
		}
	}
	err = s.store.Write(ctx, func(t *store.Tx) (err error) {
		// The row makes two imports take turns, and lets the job find these examples once their scene is deleted.
		if err := t.AddTraining(sc.Key); err != nil {
			return err
		}
		if err := t.AddExamples(sc.Key, kept); err != nil {
			return err
		}
		count, err = t.CountExamples(sc.Key)
		if err == nil && count > maxImported {
			return refusal.Conflict.Errorf("a scene can have at most %d imported examples", maxImported)
		}
		return err
	})
	return count, err
}

// DeleteImported deletes all the imported examples of a scene.
func (s *Service) DeleteImported(ctx context.Context, c *access.Caller, scene string) error {
	sc, err := s.sceneFor(ctx, c, scene)
	if err != nil {
		return err
	}
	return s.untilNoMore(ctx, func(t *store.Tx) (bool, error) { return t.DeleteExamples(sc.Key) })
}

// untilNoMore repeats a short transaction, so that other writes get their turn.
func (s *Service) untilNoMore(ctx context.Context, some func(*store.Tx) (more bool, err error)) (err error) {
	for more := true; more && err == nil; {
		err = s.store.Write(ctx, func(t *store.Tx) (err error) {
			more, err = some(t)
			return err
		})
	}
	return err
}
