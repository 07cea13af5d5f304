// Package retention deletes the comments, decisions and statistics that are older than the settings allow.
//
// It is one background job on the store, which every node runs but a worker.
package retention

import (
	"cmp"
	"context"
	"log/slog"
	"time"

	"github.com/wordsieve/wordsieve/internal/scenebuild"
	"github.com/wordsieve/wordsieve/internal/service/job"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/replica"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// Service deletes what is past its time.
type Service struct {
	store     *store.Store
	replica   *replica.Replica
	log       *slog.Logger
	lastRound time.Time
}

// New returns a [Service] that has not started.
func New(db *store.Store, r *replica.Replica, log *slog.Logger) *Service {
	return &Service{store: db, replica: r, log: log}
}

// Run deletes until ctx is done.
func (s *Service) Run(ctx context.Context) {
	job.Run(ctx, s.log, job.Job{Name: "expire", Every: time.Second, Do: s.expire})
}

// lifetimes says how long things are kept.
type lifetimes struct {
	comments             time.Duration // zero for ever
	statsDays, auditDays int
}

func (s *Service) lifetimes() lifetimes {
	settings := s.replica.View().Settings.WithDefaults()
	return lifetimes{
		comments:  time.Duration(settings.CommentTTLSeconds) * time.Second,
		statsDays: settings.StatsTTLDays,
		auditDays: settings.AuditTTLDays,
	}
}

// roundEvery is the time between two rounds of deleting, unless comments are kept for less than that.
const roundEvery = time.Minute

// expire makes a round of deleting if one is due. The round stops if the lifetimes are changed meanwhile.
func (s *Service) expire(ctx context.Context) error {
	now := time.Now()
	period := min(roundEvery, cmp.Or(s.lifetimes().comments, roundEvery))
	if !s.replica.Ready() || !s.store.Up() || now.Sub(s.lastRound) < period {
		return nil
	}
	// What is deleted is gone for good, so it goes only by the newest settings.
	if err := s.replica.Refresh(ctx); err != nil || s.replica.View().SettingsUnsure {
		return err
	}
	s.lastRound = now
	kept := s.lifetimes()
	for _, deleteSome := range kept.steps(now) {
		for more := true; more && s.lifetimes() == kept; {
			err := s.store.Write(ctx, func(t *store.Tx) (err error) {
				more, err = deleteSome(t)
				return err
			})
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// step deletes a few rows, so that its transaction is short and other writes get their turn.
type step func(*store.Tx) (more bool, err error)

// steps returns the work of one round.
// It leaves pending and reported comments alone: they wait for their moderator however long it takes.
func (l lifetimes) steps(now time.Time) []step {
	steps := []step{
		func(t *store.Tx) (bool, error) { return t.ExpireCounts(now.AddDate(0, 0, -l.statsDays)) },
		func(t *store.Tx) (bool, error) { return t.ExpireDecisions(now.AddDate(0, 0, -l.auditDays)) },
		func(t *store.Tx) (bool, error) { return false, t.ExpireRests(now) },
		func(t *store.Tx) (bool, error) { return false, t.ExpireFailures(now) },
		func(t *store.Tx) (bool, error) { return false, t.ExpireClaims(now) },
		func(t *store.Tx) (bool, error) { return t.ExpireGroups(now.Add(-scenebuild.MaxFloodWindow)) },
		func(t *store.Tx) (bool, error) { return t.ExpireBands(now.Add(-scenebuild.MaxFloodWindow)) },
	}
	if l.comments > 0 {
		for _, status := range []model.Status{model.Approved, model.Rejected} {
			steps = append(steps, func(t *store.Tx) (bool, error) { return t.Expire(status, now.Add(-l.comments)) })
		}
	}
	return steps
}
