package proposals

import (
	"context"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/preview"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// Preview returns a proposal, and what accepting it would do.
func (s *Service) Preview(ctx context.Context, c *access.Caller, id string) (model.Proposal, *preview.Preview, error) {
	p, err := s.find(ctx, c, id)
	if err != nil {
		return model.Proposal{}, nil, err
	}
	var result *preview.Preview
	if p.Kind == model.ProposeAllow {
		result, err = s.scenes.PreviewAllow(ctx, c, p.Scene, p.Phrase)
	} else {
		result, err = s.scenes.PreviewEntry(ctx, c, p.Scene, entryOf(&p.NewProposal))
	}
	return p.Proposal, result, err
}

// Accept adds a proposal's phrase to its scene, and masks its comment again. The proposal is deleted last, so
// it still waits if a step fails.
func (s *Service) Accept(ctx context.Context, c *access.Caller, id string) (change model.Change, err error) {
	p, err := s.find(ctx, c, id)
	if err != nil {
		return change, err
	}
	if p.Kind == model.ProposeAllow {
		change, err = s.scenes.Allow(ctx, c, p.Scene, p.Phrase)
	} else {
		change, err = s.scenes.AddEntry(ctx, c, p.Scene, entryOf(&p.NewProposal))
	}
	if err == nil && p.CommentID != "" {
		err = s.comments.Remask(ctx, c, p.CommentID)
	}
	if err != nil {
		return change, err
	}
	return change, s.store.Write(ctx, func(t *store.Tx) error { return t.DeleteProposal(id) })
}

// Dismiss turns a proposal down, and returns it.
func (s *Service) Dismiss(ctx context.Context, c *access.Caller, id string) (model.Proposal, error) {
	p, err := s.find(ctx, c, id)
	if err != nil {
		return model.Proposal{}, err
	}
	return p.Proposal, s.store.Write(ctx, func(t *store.Tx) error { return t.DismissProposal(p) })
}
