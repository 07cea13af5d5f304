package comments

import (
	"context"
	"maps"
	"slices"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// Undo takes back decisions, each named by its comment and the revision that it made. A comment then stands as it did
// before, with its reports or its appeal open again. The outcomes are in the order of the ids.
func (s *Service) Undo(
	ctx context.Context, c *access.Caller, revisions map[string]int,
) (outcomes []model.Outcome, err error) {
	if len(revisions) > MaxGroupDecision {
		return nil, refusal.TooLarge.Errorf("a decision can name at most %d comments", MaxGroupDecision)
	}
	d := decision{BulkDecision: model.BulkDecision{Revisions: revisions}, undo: true}
	wasRemasked := func(c *store.Comment) bool { return c.Before != nil && c.Before.Remasked }
	for d.IDs = range slices.Chunk(slices.Sorted(maps.Keys(revisions)), decisionBatch) {
		d.remasked, err = s.maskAgain(ctx, c, d.IDs, wasRemasked)
		if err != nil {
			return nil, err
		}
		some, err := s.decide(ctx, c, d)
		if err != nil {
			return nil, err
		}
		outcomes = append(outcomes, some...)
	}
	return outcomes, s.unsettleGroups(ctx, c, outcomes)
}

// restoreRuling makes a locked comment stand as it did before its last decision, as its next revision.
func restoreRuling(t *store.Tx, c *store.Comment) error {
	if err := t.ReopenReports(c); err != nil {
		return err
	}
	c.SetRuling(c.Before)
	nextRevision(c, "")
	return nil
}

// unsettleGroups lets the groups of comments whose decisions were undone be counted as floods again.
// It is not part of their transaction, which would then lock groups between comments, and could deadlock.
func (s *Service) unsettleGroups(ctx context.Context, c *access.Caller, outcomes []model.Outcome) error {
	done := map[string]bool{"": true}
	for _, o := range outcomes {
		if o.Result != model.Decided {
			continue
		}
		comment, err := s.readComment(ctx, c, o.ID)
		if err == nil && !done[comment.Group] {
			done[comment.Group] = true
			err = s.store.Write(ctx, func(t *store.Tx) error { return t.SettleGroup(comment.Group, "") })
		}
		if err != nil && !refusal.NotFound.Matches(err) {
			return err
		}
	}
	return nil
}

// maskAgain returns, by id, those of some comments that are wanted, masked by their scenes as these are now.
// It passes over those that are gone, or whose scenes are.
func (s *Service) maskAgain(
	ctx context.Context, c *access.Caller, ids []string, wanted func(*store.Comment) bool,
) (map[string]*store.Comment, error) {
	if err := s.replica.Refresh(ctx); err != nil { // the allow phrase may have been added on another node
		return nil, err
	}
	v, remasked := s.replica.View(), map[string]*store.Comment{}
	for _, id := range ids {
		comment, err := s.readComment(ctx, c, id)
		if refusal.NotFound.Matches(err) {
			continue
		}
		if err != nil {
			return nil, err
		}
		sc := v.Scenes[comment.Scene]
		if sc == nil || sc.Key != comment.SceneKey || !wanted(comment) {
			continue
		}
		judged, err := s.checks.JudgeComment(ctx, v, sc, comment.Text)
		if err != nil {
			return nil, err
		}
		if judged.Verdict.Fault == "" && len(judged.OnceApproved) <= maxMasked {
			comment.Masked = judged.OnceApproved
			remasked[id] = comment
		}
	}
	return remasked, nil
}
