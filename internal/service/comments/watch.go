package comments

import (
	"context"
	"time"

	"github.com/wordsieve/wordsieve/internal/scenebuild"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// This file watches authors automatically, in a scene that asks for it.

func (s *Service) watchIfRejected(ctx context.Context, c *store.Comment) {
	if c.Status == model.Rejected {
		s.reviewWatch(ctx, authorOf(c))
	}
}

// reviewWatch starts to watch an author who has enough rejections, or stops if some of those were taken back.
//
// It runs after the commit, so that two rejections at once are both counted. A failure is only logged, since the
// comment is stored, and the next rejection makes up for it.
func (s *Service) reviewWatch(ctx context.Context, who sceneAuthor) {
	sc := s.replica.View().Scenes[who.scene.Name()]
	if sc == nil || sc.Key != who.scene || sc.Watch == (scenebuild.Watch{}) || who.name == "" {
		return
	}
	err := s.store.Write(ctx, func(t *store.Tx) error {
		standing, err := t.Standing(who.scene, who.name)
		if err != nil {
			return err
		}
		next, err := nextStanding(t, standing, sc.Watch)
		if err != nil || next == standing {
			return err
		}
		locked, err := t.LockStanding(who.scene, who.name)
		if err != nil || locked != standing { // a moderator or another node was first
			return err
		}
		return saveStanding(t, next, access.ByService)
	})
	if err != nil {
		s.log.Warn("an author's rejections could not be counted", "scene", sc.Name, "error", err)
	}
}

// nextStanding returns what an author's rejections call for. It leaves alone what a moderator has set.
func nextStanding(t *store.Tx, standing store.Standing, watch scenebuild.Watch) (store.Standing, error) {
	now := store.Now()
	since := now.Add(-watch.Within())
	isAutomatic := standing.SetBy == access.ByService
	isWatched := standing.Now() == model.Watched && isAutomatic
	switch {
	case isWatched: // the rejections that led to it do not lapse while it lasts
		since = standing.SetAt.Add(-watch.Within())
	case standing.Now() != model.Normal:
		return standing, nil
	case !isAutomatic && standing.SetAt.After(since): // a moderator has forgiven those before
		since = standing.SetAt
	}
	counts, err := t.CountByStatus(standing.Scene, standing.Author, since, RecordComments)
	switch hasEnough := counts[model.Rejected] >= watch.After; {
	case hasEnough && !isWatched:
		standing.Standing, standing.Until = model.Watched, now.Add(watch.For())
	case !hasEnough && isWatched:
		standing.Standing, standing.Until = model.Normal, time.Time{}
	}
	return standing, err
}
