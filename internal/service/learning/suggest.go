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

// suggest makes the service's proposals in a scene those that the examples now bear out.
func (s *Service) suggest(ctx context.Context, sc *replica.Scene, examples []example, options learn.Options) error {
	found, err := learn.Suggest(ctx, plain(examples), options)
	if _, tooFew := errors.AsType[*learn.TooFewError](err); tooFew {
		return s.withdrawAllBut(ctx, sc, nil)
	}
	if err != nil {
		return err
	}
	entry := model.NewProposal{Scene: sc.Name, Kind: model.ProposeEntry, Category: "suggested", Risk: wordsieve.Medium}
	allow := model.NewProposal{Scene: sc.Name, Kind: model.ProposeAllow}
	entries, entriesErr := s.propose(ctx, sc, entry, found.Entries)
	phrases, phrasesErr := s.propose(ctx, sc, allow, found.Allow)
	if err := errors.Join(entriesErr, phrasesErr); err != nil {
		return err
	}
	return s.withdrawAllBut(ctx, sc, slices.Concat(entries, phrases))
}

// withdrawAllBut takes back the service's other proposals in a scene. They may quote texts that have been erased.
func (s *Service) withdrawAllBut(ctx context.Context, sc *replica.Scene, keptIDs []string) error {
	asService := access.ServiceIn(sc.Key)
	query := model.ProposalQuery{Scene: sc.Name, Paging: model.Paging{Limit: proposals.MaxWaiting}}
	waiting, err := s.proposals.Waiting(ctx, asService, query)
	for _, p := range waiting.Items {
		if err == nil && !slices.Contains(keptIDs, p.ID) {
			err = s.proposals.Withdraw(ctx, asService, p.ID) // which leaves a moderator's alone
		}
	}
	return err
}

// propose files the first suggestions that have not been dismissed, each like a pattern, and returns their ids.
func (s *Service) propose(
	ctx context.Context, sc *replica.Scene, pattern model.NewProposal, suggestions []learn.Suggestion,
) (ids []string, err error) {
	for _, suggestion := range suggestions {
		if len(ids) == maxProposed {
			break
		}
		pattern.Phrase = suggestion.Phrase
		pattern.Figures = &model.ProposalFigures{Gained: suggestion.Gained, WronglyFlagged: suggestion.Wrong}
		proposal, _, err := s.proposals.Propose(ctx, access.ServiceIn(sc.Key), pattern)
		switch {
		case err == nil:
			ids = append(ids, proposal.ID)
		case !refusal.Conflict.Matches(err): // it was dismissed, or too many wait
			return nil, err
		}
	}
	return ids, nil
}
