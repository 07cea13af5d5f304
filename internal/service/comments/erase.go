package comments

import (
	"context"
	"errors"
	"slices"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// erasureBatch is how many comments one transaction erases, so that other writes get their turn.
const erasureBatch = 50

// EraseAuthor deletes an author's comments with all that quotes them, their reports of other comments, and their
// standing. It does so in the scene that has a name, and in the deleted ones that had it if the caller sees them.
// If it fails, calling it again goes on from there.
func (s *Service) EraseAuthor(
	ctx context.Context, c *access.Caller, scene, name string,
) (erased model.Erasure, err error) {
	scenes, err := s.scenesToErase(ctx, c, scene, name)
	if err != nil {
		return erased, err
	}
	for _, key := range scenes {
		who := sceneAuthor{key, name}
		comments, err := s.untilNoneLeft(ctx, func(t *store.Tx) (int, error) { return s.eraseComments(t, c, who) })
		if err != nil {
			return erased, err
		}
		reports, err := s.untilNoneLeft(ctx, func(t *store.Tx) (int, error) { return eraseReports(t, who) })
		if err != nil {
			return erased, err
		}
		erased.Comments += comments
		erased.Reports += reports
		if err := s.store.Write(ctx, func(t *store.Tx) error { return t.ForgetAuthor(key, name) }); err != nil {
			return erased, err
		}
	}
	return erased, s.store.DropOldPages(ctx)
}

func (s *Service) scenesToErase(
	ctx context.Context, c *access.Caller, scene, name string,
) (scenes []store.SceneKey, err error) {
	who, findErr := s.findAuthor(ctx, c, scene, name)
	if findErr != nil && !refusal.NotFound.Matches(findErr) {
		return nil, findErr
	}
	err = s.store.Do(ctx, func(t *store.Tx) (err error) {
		scenes, err = t.DeletedScenesNamed(scene)
		return err
	})
	scenes = slices.DeleteFunc(scenes, func(key store.SceneKey) bool { return !c.Sees(key) })
	if findErr == nil {
		scenes = append(scenes, who.scene)
	}
	if err == nil && len(scenes) == 0 {
		err = findErr
	}
	return scenes, err
}

// untilNoneLeft repeats a transaction until it finds nothing to do, and adds up what it did.
func (s *Service) untilNoneLeft(ctx context.Context, some func(*store.Tx) (int, error)) (total int, err error) {
	for {
		var done int
		err := s.outbox.Write(ctx, func(t *store.Tx) (err error) {
			done, err = some(t)
			return err
		})
		if err != nil || done == 0 {
			return total, err
		}
		total += done
	}
}

func (s *Service) eraseComments(t *store.Tx, c *access.Caller, who sceneAuthor) (int, error) {
	ids, err := t.CommentIDs(store.Selection{Scenes: []store.SceneKey{who.scene}, Author: who.name,
		Limit: erasureBatch})
	if err != nil {
		return 0, err
	}
	slices.Sort(ids)
	for _, id := range ids {
		comment, err := s.lockComment(t, c, id)
		if refusal.NotFound.Matches(err) {
			continue
		}
		if err == nil {
			err = t.ForgetQuotes(comment)
		}
		if err == nil {
			err = s.delete(t, c, comment)
		}
		if err != nil {
			return 0, err
		}
	}
	return len(ids), nil
}

// eraseReports deletes some of a reader's reports. A comment that they hid still waits for a moderator.
func eraseReports(t *store.Tx, who sceneAuthor) (int, error) {
	ids, err := t.ReportedBy(who.scene, who.name)
	if err != nil {
		return 0, err
	}
	for _, id := range ids {
		comment, err := t.LockComment(id)
		if errors.Is(err, store.ErrNotFound) { // it was deleted in SQL, which leaves its reports
			comment.ID, comment.SceneKey, err = id, who.scene, nil
		}
		if err == nil {
			err = t.DeleteReport(comment, who.name)
		}
		if err == nil {
			err = t.SaveState(comment)
		}
		if err != nil {
			return 0, err
		}
	}
	return len(ids), nil
}
