package comments

import (
	"context"
	"encoding/base64"
	"math"
	"slices"
	"time"

	"github.com/wordsieve/wordsieve/internal/scenebuild"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// RecordComments is how many of an author's newest comments make up their record.
const RecordComments = scenebuild.MaxWatchAfter

// sceneAuthor names an author. One name in two scenes is two authors, and the empty name is nobody.
type sceneAuthor struct {
	scene store.SceneKey
	name  string
}

func authorOf(c *store.Comment) sceneAuthor { return sceneAuthor{c.SceneKey, c.Author} }

// findAuthor returns the author that a caller names.
func (s *Service) findAuthor(ctx context.Context, c *access.Caller, scene, name string) (sceneAuthor, error) {
	if name == "" {
		return sceneAuthor{}, refusal.Invalid.Errorf("name an author")
	}
	if err := refusal.CheckLength("author", name, maxName); err != nil {
		return sceneAuthor{}, err
	}
	if err := s.replica.Refresh(ctx); err != nil {
		return sceneAuthor{}, err
	}
	sc, err := s.replica.View().SceneFor(c, scene)
	if err != nil {
		return sceneAuthor{}, err
	}
	return sceneAuthor{sc.Key, name}, nil
}

// recordOf reads an author's standing, and counts their newest comments.
func recordOf(t *store.Tx, who sceneAuthor) (*model.Author, error) {
	standing, err := t.Standing(who.scene, who.name)
	if err != nil {
		return nil, err
	}
	counts, err := t.CountByStatus(who.scene, who.name, time.Time{}, RecordComments)
	a := &model.Author{
		Author: who.name, Scene: who.scene.Name(), Standing: standing.Now(),
		Approved: counts[model.Approved], Pending: counts[model.Pending], Rejected: counts[model.Rejected],
	}
	if a.Standing != model.Normal {
		a.Until, a.SetBy = standing.Until, standing.SetBy
	}
	if a.Rejected > 0 {
		a.RejectedShare = float64(a.Rejected) / float64(a.Approved+a.Rejected)
	}
	return a, err
}

// Author returns an author's record. One who has written nothing has an empty record.
func (s *Service) Author(ctx context.Context, c *access.Caller, scene, name string) (a model.Author, err error) {
	who, err := s.findAuthor(ctx, c, scene, name)
	if err != nil {
		return a, err
	}
	err = s.store.Do(ctx, func(t *store.Tx) error {
		record, err := recordOf(t, who)
		if err == nil {
			a = *record
		}
		return err
	})
	return a, err
}

// Authors returns the records of a scene's trusted, watched and blocked authors, by name.
func (s *Service) Authors(
	ctx context.Context, c *access.Caller, scene string, p model.Paging,
) (page model.Page[model.Author], err error) {
	after, err := base64.RawURLEncoding.DecodeString(p.After)
	if err != nil {
		return page, refusal.ErrCursor
	}
	sc, err := s.replica.View().SceneFor(c, scene)
	if err != nil {
		return page, err
	}
	err = s.store.Do(ctx, func(t *store.Tx) error {
		names, err := t.AuthorsWithStanding(sc.Key, string(after), p.Size()+1)
		if err != nil {
			return err
		}
		for _, name := range names {
			record, err := recordOf(t, sceneAuthor{sc.Key, name})
			if err != nil {
				return err
			}
			page.Items = append(page.Items, *record)
		}
		return nil
	})
	cursor := func(a model.Author) string { return base64.RawURLEncoding.EncodeToString([]byte(a.Author)) }
	return model.PageOf(page.Items, p.Size(), cursor), err
}

func checkStanding(n model.NewStanding) error {
	switch {
	case !slices.Contains([]model.Standing{model.Normal, model.Trusted, model.Watched, model.Blocked}, n.Standing):
		return refusal.Invalid.Errorf("unknown standing %.40q: use normal, trusted, watched or blocked", n.Standing)
	case n.RejectWaiting && n.Standing != model.Blocked:
		return refusal.Invalid.Errorf("reject_waiting goes only with the standing blocked")
	}
	return nil
}

// SetStanding changes an author's standing, and returns their record. An end that has passed makes it normal.
func (s *Service) SetStanding(
	ctx context.Context, c *access.Caller, scene, name string, n model.NewStanding,
) (model.Author, error) {
	if err := checkStanding(n); err != nil {
		return model.Author{}, err
	}
	who, err := s.findAuthor(ctx, c, scene, name)
	if err != nil {
		return model.Author{}, err
	}
	err = s.store.Write(ctx, func(t *store.Tx) error {
		standing, err := t.LockStanding(who.scene, who.name)
		if err != nil {
			return err
		}
		standing.Standing, standing.Until = n.Standing, n.Until
		if !n.Until.IsZero() && n.Until.Before(store.Now()) {
			standing.Standing, standing.Until = model.Normal, time.Time{}
		}
		return saveStanding(t, standing, c.Name)
	})
	if err == nil && n.RejectWaiting {
		waiting := store.Selection{Scenes: []store.SceneKey{who.scene}, Author: who.name, Status: model.Pending}
		rejection := decision{BulkDecision: model.BulkDecision{Status: model.Rejected}, hold: model.HoldBlocked}
		rejection.applies = func(c *store.Comment) bool { return c.Status == model.Pending }
		_, err = s.decideSelection(ctx, c, waiting, rejection, map[string]int{}, math.MaxInt)
	}
	if err != nil {
		return model.Author{}, err
	}
	return s.Author(ctx, c, scene, name)
}

// saveStanding stores a locked standing, and logs who gave it.
func saveStanding(t *store.Tx, standing store.Standing, by string) error {
	standing.SetBy, standing.SetAt = by, store.Now()
	if err := t.SaveStanding(standing); err != nil {
		return err
	}
	return t.AddStandingDecision(standing)
}
