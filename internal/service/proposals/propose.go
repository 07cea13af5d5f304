package proposals

import (
	"context"
	"errors"
	"strings"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/lists"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

const (
	// MaxWaiting is how many proposals can wait in a scene: as many as an admin might go through.
	MaxWaiting = 200
	// maxWaitingForService is how many can wait before the service is refused, so that it leaves room for people.
	maxWaitingForService = MaxWaiting / 2
)

// ErrDismissed refuses the service a proposal that an admin has dismissed.
var ErrDismissed = refusal.Conflict.Errorf("this proposal has been dismissed")

func entryOf(n *model.NewProposal) wordsieve.Entry {
	return wordsieve.Entry{Word: n.Phrase, Category: n.Category, Risk: n.Risk}
}

// check refuses a proposal that could never be accepted.
func check(n *model.NewProposal) error {
	switch {
	case n.Kind != model.ProposeAllow && n.Kind != model.ProposeEntry:
		return refusal.Invalid.Errorf("unknown kind %.40q: use allow or entry", n.Kind)
	case n.Kind == model.ProposeAllow && (n.Category != "" || n.Risk != 0):
		return refusal.Invalid.Errorf("an allow phrase has no category and no risk")
	case n.Figures != nil && min(n.Figures.Gained, n.Figures.WronglyFlagged) < 0:
		return refusal.Invalid.Errorf("figures cannot be negative")
	}
	return lists.CheckEdit(model.Edit{Add: model.Enabled(entryOf(n))})
}

// sceneOf returns the scene that a proposal is for, which must be that of its comment.
func (s *Service) sceneOf(ctx context.Context, c *access.Caller, n *model.NewProposal) (store.SceneKey, error) {
	if err := s.replica.Refresh(ctx); err != nil {
		return "", err
	}
	name := n.Scene
	if n.CommentID != "" {
		comment, err := s.comments.Comment(ctx, c, n.CommentID, "")
		switch {
		case err != nil:
			return "", err
		case comment.SceneDeleted:
			return "", refusal.Conflict.Errorf("this comment's scene has been deleted")
		case name != "" && name != comment.Scene:
			return "", refusal.Invalid.Errorf("the comment is in another scene")
		}
		name = comment.Scene
	}
	sc, err := s.replica.View().SceneFor(c, name)
	if err != nil {
		return "", err
	}
	return sc.Key, nil
}

// Propose files a proposal. If the same one waits already it returns that, and isNew is false.
func (s *Service) Propose(
	ctx context.Context, c *access.Caller, n model.NewProposal,
) (proposal model.Proposal, isNew bool, err error) {
	n.Phrase = strings.TrimSpace(n.Phrase)
	if err := check(&n); err != nil {
		return proposal, false, err
	}
	p := &store.Proposal{Proposal: model.Proposal{NewProposal: n, By: c.Name}}
	p.ID, _ = store.NewID()
	p.SceneKey, err = s.sceneOf(ctx, c, &n)
	if err != nil {
		return proposal, false, err
	}
	err = s.store.Write(ctx, func(t *store.Tx) error {
		stored, err := t.SameProposal(p)
		if errors.Is(err, store.ErrNotFound) {
			stored, err = add(t, p)
		}
		if err == nil {
			proposal = stored.Proposal
		}
		return err
	})
	return proposal, proposal.ID == p.ID, err
}

// add stores a proposal if it may be made. It returns the one that waits, which another node may just have added.
func add(t *store.Tx, p *store.Proposal) (*store.Proposal, error) {
	room := MaxWaiting
	if p.By == access.ByService {
		room = maxWaitingForService
		dismissed, err := t.WasDismissed(p)
		if err != nil {
			return nil, err
		}
		if dismissed {
			return nil, ErrDismissed
		}
	}
	waiting, err := t.CountProposals(p.SceneKey)
	if err != nil {
		return nil, err
	}
	if err := refusal.CheckRoom("proposals waiting in a scene", waiting, room); err != nil {
		return nil, err
	}
	if p.CommentID != "" { // the lock keeps a phrase from outliving a comment that is being erased
		_, err := t.LockComment(p.CommentID)
		if errors.Is(err, store.ErrNotFound) {
			return nil, refusal.NotFound.Errorf("there is no comment %.80q", p.CommentID)
		}
		if err != nil {
			return nil, err
		}
	}
	if err := t.AddProposal(p); err != nil {
		return nil, err
	}
	return t.SameProposal(p)
}

// Withdraw deletes a proposal that the caller made, if it still waits.
func (s *Service) Withdraw(ctx context.Context, c *access.Caller, id string) error {
	p, err := s.find(ctx, c, id)
	if refusal.NotFound.Matches(err) {
		return nil
	}
	if err != nil || p.By != c.Name {
		return err
	}
	return s.store.Write(ctx, func(t *store.Tx) error { return t.DeleteProposal(id) })
}
