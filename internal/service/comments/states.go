package comments

import (
	"context"
	"errors"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// State is as much of a comment as tells a page that shows it whether it is out of date.
type State struct {
	Scene, Author         string
	Revision, OpenReports int
	ClaimedBy             string
}

// States returns, by id, the states of those of some comments that exist and that the caller sees.
func (s *Service) States(ctx context.Context, c *access.Caller, ids []string) (map[string]State, error) {
	states := map[string]State{}
	return states, s.store.Do(ctx, func(t *store.Tx) error {
		claimants, err := t.Claimants(ids)
		if err != nil {
			return err
		}
		for _, id := range ids {
			comment, err := t.Comment(id)
			if errors.Is(err, store.ErrNotFound) || err == nil && !c.Sees(comment.SceneKey) {
				continue
			}
			if err != nil {
				return err
			}
			states[id] = State{
				Scene: comment.Scene, Author: comment.Author,
				Revision: comment.Revision, OpenReports: comment.OpenReports, ClaimedBy: claimants[id],
			}
		}
		return nil
	})
}
