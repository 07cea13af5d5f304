package learning

import (
	"context"
	"errors"
	"slices"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/proposals"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/replica"
	"github.com/wordsieve/wordsieve/learn"
)

// maxProposed of each kind wait for an admin at a time.
const maxProposed = 10

// asService makes proposals in any scene.
var asService = &access.Caller{NewKey: model.NewKey{Name: access.ByService, Role: model.Admin}}

// suggest makes the service's proposals in a scene those that the examples now bear out.
func (s *Service) suggest(ctx context.Context, sc *replica.Scene, examples []example, options learn.Options) error {
	found, err := learn.Suggest(ctx, plain(examples), options)
	if _, tooFew := errors.AsType[*learn.TooFewError](err); tooFew {
		return nil
	}
	if err != nil {
		return err
	}
	entry := model.NewProposal{Scene: sc.Name, Kind: model.ProposeEntry, Category: "suggested", Risk: wordsieve.Medium}
	allow := model.NewProposal{Scene: sc.Name, Kind: model.ProposeAllow}
	entries, entriesErr := s.propose(ctx, entry, found.Entries)
	phrases, phrasesErr := s.propose(ctx, allow, found.Allow)
	if err := errors.Join(entriesErr, phrasesErr); err != nil {
		return err
	}
	query := model.ProposalQuery{Scene: sc.Name, Paging: model.Paging{Limit: proposals.MaxWaiting}}
	waiting, err := s.proposals.Waiting(ctx, asService, query)
	for _, p := range waiting.Items {
		if err == nil && !slices.Contains(entries, p.ID) && !slices.Contains(phrases, p.ID) {
			err = s.proposals.Withdraw(ctx, asService, p.ID) // which leaves a moderator's alone
		}
	}
	return err
}

// propose files the first suggestions that have not been dismissed, each like a pattern, and returns their ids.
func (s *Service) propose(
	ctx context.Context, pattern model.NewProposal, suggestions []learn.Suggestion,
) (ids []string, err error) {
	for _, suggestion := range suggestions {
		if len(ids) == maxProposed {
			break
		}
		pattern.Phrase = suggestion.Phrase
		pattern.Figures = &model.ProposalFigures{Gained: suggestion.Gained, WronglyFlagged: suggestion.Wrong}
		proposal, _, err := s.proposals.Propose(ctx, asService, pattern)
		switch {
		case err == nil:
			ids = append(ids, proposal.ID)
		case !refusal.Conflict.Matches(err): // it was dismissed, or too many wait
			return nil, err
		}
	}
	return ids, nil
}
