package comments

import (
	"context"
	"time"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/checks"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// claimFor is how long a claim lasts unless it is made again. A moderator who leaves holds a comment no longer.
const claimFor = time.Minute

// Claim gives the caller the first of some comments that no other moderator has, in place of any it had.
// A claim is only advice: it keeps nobody from deciding. With no ids, it only gives up the caller's claim.
func (s *Service) Claim(ctx context.Context, c *access.Caller, ids []string) (claims model.Claims, err error) {
	if len(ids) > checks.MaxBatch {
		return claims, refusal.TooLarge.Errorf("a claim can name at most %d comments", checks.MaxBatch)
	}
	var claimants map[string]string
	err = s.store.Do(ctx, func(t *store.Tx) (err error) {
		claimants, err = t.Claimants(ids)
		return err
	})
	if err != nil {
		return claims, err
	}
	claims.Others = map[string]string{}
	for _, id := range ids {
		isTaken := claimants[id] != "" && claimants[id] != c.Name
		if !isTaken && claims.Claimed != "" {
			continue
		}
		claimant, err := s.claimant(ctx, c, id, claimants[id], isTaken)
		switch {
		case refusal.NotFound.Matches(err):
		case err != nil:
			return claims, err
		case claimant == c.Name:
			claims.Claimed = id
		default:
			claims.Others[id] = claimant
		}
	}
	return claims, s.store.Write(ctx, func(t *store.Tx) error { return t.ReleaseClaims(c.Name, claims.Claimed) })
}

// claimant returns who has a comment that the caller sees, after trying to claim it unless it is known to be taken.
// Each try is a transaction of its own, so that no moderator ever holds two locks.
func (s *Service) claimant(ctx context.Context, c *access.Caller, id, known string, isTaken bool) (string, error) {
	if _, err := s.readComment(ctx, c, id); err != nil || isTaken {
		return known, err
	}
	err := s.store.Write(ctx, func(t *store.Tx) (err error) {
		known, err = t.Claim(id, c.Name, store.Now().Add(claimFor))
		return err
	})
	return known, err
}
