package comments

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/replica"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// Submit checks a comment and stores it. If its idempotency key has been used it returns
// the first comment as it now stands, and false.
func (s *Service) Submit(
	ctx context.Context, c *access.Caller, sub model.Submission,
) (_ model.Comment, created bool, err error) {
	sc, err := s.replica.View().SceneFor(c, sub.Scene)
	if err := cmp.Or(err, checkContext(sub)); err != nil {
		return model.Comment{}, false, err
	}
	j, err := s.judge(ctx, sc, sub.Author, sub.Text)
	if err != nil {
		return model.Comment{}, false, err
	}
	comment := newComment(sub, j)
	stored, err := s.add(ctx, comment, j, idempotencyHash(sc.Key, sub.IdempotencyKey))
	switch {
	case errors.Is(err, store.ErrSceneGone):
		return model.Comment{}, false, s.sceneGone(ctx, sc.Name)
	case err != nil:
		return model.Comment{}, false, err
	case stored != comment:
		return forAuthor(stored), false, s.checkRepeat(ctx, stored, sub)
	}
	s.checks.Count(sc, &j.Verdict, j.Took)
	s.watchIfRejected(ctx, comment)
	return forAuthor(comment), true, nil
}

// errRepeat rolls back the transaction of a comment that was stored before, so that it counts as no further copy.
var errRepeat = errors.New("the idempotency key has been used")

// add stores a comment in its group, and returns it or else the earlier one that has its idempotency key.
func (s *Service) add(
	ctx context.Context, c *store.Comment, j *judgement, idempotency string,
) (stored *store.Comment, err error) {
	if j.fingerprint == nil {
		return s.store.AddComment(ctx, c, idempotency)
	}
	err = s.store.Write(ctx, func(t *store.Tx) (err error) {
		if err := joinGroup(t, c, j, nil); err != nil {
			return err
		}
		stored, err = t.AddComment(c, idempotency)
		if err == nil && stored != c {
			return errRepeat
		}
		return err
	})
	if errors.Is(err, errRepeat) {
		return stored, nil
	}
	return stored, err
}

// checkRepeat refuses a submission that has the idempotency key of another one.
func (s *Service) checkRepeat(ctx context.Context, first *store.Comment, sub model.Submission) (err error) {
	text := first.Text
	if first.Edits > 0 {
		err = s.store.Do(ctx, func(t *store.Tx) (err error) {
			text, err = t.FirstText(first)
			return err
		})
	}
	if err == nil && (text != sub.Text || first.Author != sub.Author) {
		return refusal.Conflict.Errorf("the idempotency key was used for another text or author")
	}
	return err
}

// idempotencyHash returns what is stored for an idempotency key, or "" if there is no key.
// It includes the scene, so that the same key in another scene never finds this one's comment.
func idempotencyHash(scene store.SceneKey, key string) string {
	if key == "" {
		return ""
	}
	hash := sha256.Sum256([]byte(string(scene) + "\x00" + key))
	return hex.EncodeToString(hash[:])
}

// sceneGone catches up with a deletion that this node had not heard of, and returns what to tell the submitter.
func (s *Service) sceneGone(ctx context.Context, name string) error {
	if err := s.replica.Follow(ctx); err != nil {
		return err
	}
	if s.replica.View().Scenes[name] == nil {
		return replica.NoScene(name)
	}
	return refusal.Unavailable.Errorf(
		"the scene %q was deleted a moment ago, and another has its name; try again", name)
}

func newComment(sub model.Submission, j *judgement) *store.Comment {
	c := &store.Comment{SceneKey: j.scene.Key}
	c.Comment = model.Comment{
		Scene: j.scene.Name, Author: sub.Author, Revision: 1,
		Reference: sub.Reference, Thread: sub.Thread, URL: sub.URL, Context: sub.Context,
	}
	if sub.Metadata != nil && len(*sub.Metadata) > 0 {
		c.Metadata = sub.Metadata
	}
	c.ID, c.CreatedAt = store.NewID()
	j.applyTo(c)
	return c
}
