// Package proposals keeps the allow phrases and entries that wait for an admin, who accepts or dismisses each.
//
// A moderator proposes one, usually from a comment that was a false alarm. So can the service itself, as a caller
// named [access.ByService]. It gets less room, and cannot repeat what was dismissed.
package proposals

import (
	"context"
	"errors"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/comments"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/replica"
	"github.com/wordsieve/wordsieve/internal/service/scenes"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// Service manages the proposals.
type Service struct {
	store    *store.Store
	replica  *replica.Replica
	scenes   *scenes.Service
	comments *comments.Service
}

// New returns a [Service] that uses these parts of its node.
func New(db *store.Store, r *replica.Replica, sc *scenes.Service, c *comments.Service) *Service {
	return &Service{store: db, replica: r, scenes: sc, comments: c}
}

// sceneKeys returns the scene of a name, or else all that exist and that the caller sees.
func (s *Service) sceneKeys(c *access.Caller, name string) (keys []store.SceneKey, err error) {
	v := s.replica.View()
	if name != "" {
		sc, err := v.SceneFor(c, name)
		if err != nil {
			return nil, err
		}
		return []store.SceneKey{sc.Key}, nil
	}
	keys = append(keys, store.NoScene) // so that a caller with no scene gets none, and not all
	for _, sc := range v.Scenes {
		if c.Sees(sc.Key) {
			keys = append(keys, sc.Key)
		}
	}
	return keys, nil
}

// Waiting returns a page of proposals, oldest first.
func (s *Service) Waiting(
	ctx context.Context, c *access.Caller, q model.ProposalQuery,
) (page model.Page[model.Proposal], err error) {
	if _, isID := store.TimeOf(q.After); !isID && q.After != "" {
		return page, refusal.ErrCursor
	}
	keys, err := s.sceneKeys(c, q.Scene)
	if err != nil {
		return page, err
	}
	err = s.store.Do(ctx, func(t *store.Tx) (err error) {
		page.Items, err = t.Proposals(keys, q.After, q.Size()+1)
		return err
	})
	return model.PageOf(page.Items, q.Size(), func(p model.Proposal) string { return p.ID }), err
}

// Count returns how many proposals wait in the caller's scenes.
func (s *Service) Count(ctx context.Context, c *access.Caller) (n int, err error) {
	keys, err := s.sceneKeys(c, "")
	if err != nil {
		return 0, err
	}
	err = s.store.Do(ctx, func(t *store.Tx) (err error) {
		n, err = t.CountProposals(keys...)
		return err
	})
	return n, err
}

// find returns a proposal that waits in a scene which exists, and which the caller sees.
func (s *Service) find(ctx context.Context, c *access.Caller, id string) (p *store.Proposal, err error) {
	if err := s.replica.Refresh(ctx); err != nil {
		return nil, err
	}
	err = s.store.Do(ctx, func(t *store.Tx) (err error) {
		p, err = t.Proposal(id)
		return err
	})
	isHidden := err == nil && (!c.Sees(p.SceneKey) || !s.replica.View().Config.HasScene(p.SceneKey))
	if isHidden || errors.Is(err, store.ErrNotFound) {
		return nil, refusal.NotFound.Errorf("there is no proposal %.80q", id)
	}
	return p, err
}
