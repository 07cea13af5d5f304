// Package preview says what a change to a list or a scene would have done to recent comments, and changes nothing.
//
// Packages lists and scenes call it for the console, which shows a preview before it saves.
package preview

import (
	"context"
	"maps"
	"slices"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/service/job"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/replica"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

const (
	// A preview tries the newest recentComments of each status, in the first previewScenes scenes that have some.
	recentComments = 500
	previewScenes  = 10
	// It shows the first shownChanges words, and as many comments of each kind.
	shownChanges = 20
)

// Preview is what a change would do, if it were saved.
type Preview struct {
	model.Counts
	// Differences has the first few.
	Differences []model.Difference
	// Tried is how many recent comments were judged with and without the change.
	Tried             int
	Flagged, Released Shifts
	// Warning says what looks like a mistake in a scene, if anything does.
	Warning string
}

// Shifts are the comments whose action a change would move one way.
type Shifts struct {
	Count int
	First []Shift
}

// Shift is one such comment.
type Shift struct {
	Text, Scene   string
	Before, After wordsieve.Action
	// Hits are those of the graver verdict.
	Hits []wordsieve.Hit
}

// Service makes previews. Each takes a turn of bulk, as imports do, since it builds whole filters.
type Service struct {
	store   *store.Store
	replica *replica.Replica
	bulk    job.Turns
}

// New returns a [Service] that uses these parts of its node.
func New(db *store.Store, r *replica.Replica, bulk job.Turns) *Service {
	return &Service{store: db, replica: r, bulk: bulk}
}

// OfScene says what replacing the scene of its name with next would do.
func (s *Service) OfScene(ctx context.Context, next *replica.Scene) (*Preview, error) {
	p := &Preview{Warning: s.replica.SceneWarning(next)}
	return p, s.try(ctx, p, replacing(next), "", nil)
}

// OfList says what some differences to a list would do.
func (s *Service) OfList(ctx context.Context, list string, differences []store.Difference) (*Preview, error) {
	p := listPreview(differences)
	return p, s.try(ctx, p, func(sc *replica.Scene) *replica.Scene {
		if !sc.UsesList(list) || len(differences) == 0 {
			return nil
		}
		return sc
	}, list, differences)
}

// OfOwnList says what some differences to a list would do in the one scene that uses it, which becomes next.
// The list need not exist yet.
func (s *Service) OfOwnList(
	ctx context.Context, next *replica.Scene, list string, differences []store.Difference,
) (*Preview, error) {
	p := listPreview(differences)
	return p, s.try(ctx, p, replacing(next), list, differences)
}

func listPreview(differences []store.Difference) *Preview {
	return &Preview{
		Counts:      store.CountsOf(differences),
		Differences: store.Describe(differences[:min(len(differences), shownChanges)]),
	}
}

// replacing returns the rule that puts next in place of the scene of its name.
func replacing(next *replica.Scene) sceneRule {
	return func(sc *replica.Scene) *replica.Scene {
		if sc.Name != next.Name {
			return nil
		}
		return next
	}
}

// sceneRule returns what a change makes of a scene, or nil if the change does not touch it.
type sceneRule func(*replica.Scene) *replica.Scene

// try judges recent comments by each scene as it is, and as redefine and the differences to a list would make it.
func (s *Service) try(
	ctx context.Context, p *Preview, redefine sceneRule, list string, differences []store.Difference,
) error {
	if err := s.bulk.Take(ctx); err != nil {
		return err
	}
	defer s.bulk.Give()
	v, tried := s.replica.View(), 0
	for _, name := range slices.Sorted(maps.Keys(v.Scenes)) {
		sc, next := v.Scenes[name], redefine(v.Scenes[name])
		if next == nil || tried == previewScenes {
			continue
		}
		recent, err := s.recent(ctx, sc.Key)
		if err != nil {
			return err
		}
		if len(recent) == 0 {
			continue
		}
		trial, err := s.replica.TrialFilter(next, list, differences)
		if err != nil {
			return refusal.Invalid.Errorf("%v", err)
		}
		tried++
		for _, c := range recent {
			limited, cancel := context.WithTimeout(ctx, 2*v.CheckTimeout()) // for the two checks
			p.add(c, sc.Filter.CheckContext(limited, c.Text), trial.CheckContext(limited, c.Text))
			cancel()
		}
	}
	return ctx.Err()
}

// recent returns the newest comments of a scene, of every status.
func (s *Service) recent(ctx context.Context, scene store.SceneKey) (comments []*store.Comment, err error) {
	for _, status := range []model.Status{model.Approved, model.Pending, model.Rejected} {
		err := s.store.Do(ctx, func(t *store.Tx) error {
			some, _, err := t.Comments(store.Selection{
				Status: status, Scenes: []store.SceneKey{scene}, Newest: true, Limit: recentComments,
			})
			comments = append(comments, some...)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return comments, nil
}

// add counts a comment that was judged with and without the change.
func (p *Preview) add(c *store.Comment, before, after wordsieve.Verdict) {
	if before.Fault != "" {
		return
	}
	shifts := &p.Flagged
	shift := Shift{Text: c.Text, Scene: c.Scene, Before: before.Action, After: after.Action, Hits: after.Hits}
	if after.Action < before.Action {
		shifts, shift.Hits = &p.Released, before.Hits
	}
	p.Tried++
	if after.Action != before.Action {
		shifts.Count++
		if shifts.Count <= shownChanges {
			shifts.First = append(shifts.First, shift)
		}
	}
}
