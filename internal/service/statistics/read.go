package statistics

import (
	"context"
	"slices"
	"time"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// What a query means that names no period, or no limit.
const defaultDays, defaultRows = 7, 1000

// readCounts completes a period, and reads statistics that include this node's newest.
func (s *Service) readCounts(ctx context.Context, c *access.Caller, p *model.Period, read func(*store.Tx) error) error {
	if p.Scene != "" && c.IsHeld() && !slices.Contains(c.Scenes, p.Scene) {
		return access.ForbiddenScene(p.Scene)
	}
	if p.To.IsZero() {
		p.To = time.Now()
	}
	if p.From.IsZero() {
		p.From = p.To.AddDate(0, 0, -defaultDays)
	}
	if !p.From.Before(p.To) {
		return refusal.Invalid.Errorf("from must be before to")
	}
	if err := s.writeCounts(ctx); err != nil {
		return err
	}
	return s.store.Do(ctx, read)
}

// Hits adds up the hits of entries in the caller's scenes, and how moderators judged them.
func (s *Service) Hits(
	ctx context.Context, c *access.Caller, q model.HitQuery,
) (counts []model.HitCount, err error) {
	if q.Limit <= 0 {
		q.Limit = defaultRows
	}
	err = s.readCounts(ctx, c, &q.Period, func(t *store.Tx) (err error) {
		counts, err = t.Hits(q, c.SceneKeys())
		return err
	})
	return counts, err
}

// Verdicts adds up the verdicts of the caller's scenes.
func (s *Service) Verdicts(
	ctx context.Context, c *access.Caller, p model.Period,
) (counts []model.VerdictCount, err error) {
	err = s.readCounts(ctx, c, &p, func(t *store.Tx) (err error) {
		counts, err = t.Verdicts(p, c.SceneKeys())
		return err
	})
	return counts, err
}

// Latency counts the checks of all nodes and scenes by how long they took.
// texts[n] is how many took under 2^n microseconds, and at least half that.
func (s *Service) Latency(ctx context.Context, c *access.Caller, p model.Period) (texts map[int64]int64, err error) {
	if err := c.May(access.Monitor); err != nil {
		return nil, err
	}
	err = s.readCounts(ctx, c, &p, func(t *store.Tx) (err error) {
		texts, err = t.Latency(p)
		return err
	})
	return texts, err
}
