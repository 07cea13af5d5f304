// Package learning lets each scene learn a model from its own moderators.
//
// A job on every node looks for a scene that is due, and one node takes its round of training: it gathers examples
// (examples.go), trains with package learn, compares the result with the model in use (compare.go), and makes it a
// version like any other (round.go). The replica gives that to the scene's filter on every node. What the lists
// could learn goes to package proposals.
package learning

import (
	"context"
	"log/slog"
	"slices"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/job"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/proposals"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/replica"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// Service trains the scenes' models, and says how they fare.
type Service struct {
	store     *store.Store
	replica   *replica.Replica
	proposals *proposals.Service
	log       *slog.Logger
	requested job.Signal
}

// New returns a [Service] that has not started.
func New(db *store.Store, r *replica.Replica, p *proposals.Service, log *slog.Logger) *Service {
	return &Service{store: db, replica: r, proposals: p, log: log, requested: job.NewSignal()}
}

// The status counts the suspected comments of ShownDays, going by the newest maxCounted.
const (
	ShownDays  = 30
	maxCounted = 20_000
)

// sceneFor returns the scene that a caller names, as it is now.
func (s *Service) sceneFor(ctx context.Context, c *access.Caller, name string) (*replica.Scene, error) {
	if err := s.replica.Refresh(ctx); err != nil {
		return nil, err
	}
	return s.replica.View().SceneFor(c, name)
}

// Status returns what a scene has learned.
func (s *Service) Status(ctx context.Context, c *access.Caller, scene string) (status model.LearningStatus, err error) {
	// This is read first, so that a round which has ended has its model in all that follows.
	var trainings map[store.SceneKey]store.Training
	err = s.store.Do(ctx, func(t *store.Tx) (err error) {
		trainings, err = t.Trainings()
		return err
	})
	if err != nil {
		return status, err
	}
	sc, err := s.sceneFor(ctx, c, scene)
	if err != nil {
		return status, err
	}
	training := trainings[sc.Key]
	status.Training = sc.Learns() && (training.Requested || !training.LeaseEndsAt.IsZero())
	if !training.EndedAt.IsZero() {
		status.LastRound = &training.LastRound.TrainingRound
	}
	err = s.store.Do(ctx, func(t *store.Tx) (err error) {
		models, err := t.Models(sc.Key)
		status.Models = append([]model.LearnedModel{}, models...)
		if err == nil {
			status.Imported, err = t.CountExamples(sc.Key)
		}
		if err == nil {
			status.Days, err = t.SuspectDays(sc.Key, store.Now().Truncate(day).AddDate(0, 0, 1-ShownDays), maxCounted)
		}
		return err
	})
	for i := range status.Models {
		status.Models[i].InUse = status.Models[i].ID == sc.ModelID
	}
	return status, err
}

// Retrain asks for a round of training now, on whichever node is free.
func (s *Service) Retrain(ctx context.Context, c *access.Caller, scene string) (model.LearningStatus, error) {
	sc, err := s.sceneFor(ctx, c, scene)
	if err != nil {
		return model.LearningStatus{}, err
	}
	if !sc.Learns() {
		return model.LearningStatus{},
			refusal.Conflict.Errorf("the scene %q does not learn; give it the mode shadow in learning", sc.Name)
	}
	if err := s.store.Write(ctx, func(t *store.Tx) error { return t.RequestTraining(sc.Key) }); err != nil {
		return model.LearningStatus{}, err
	}
	defer s.requested.Send()
	return s.Status(ctx, c, scene)
}

// Rollback makes a scene use another of its models.
func (s *Service) Rollback(ctx context.Context, c *access.Caller, scene, id string) (model.Change, error) {
	sc, err := s.sceneFor(ctx, c, scene)
	if err != nil {
		return model.Change{}, err
	}
	return s.replica.Change(ctx, model.SceneChange(c.Name, sc.Name, "rollback"), func(d *replica.Draft) error {
		models, err := d.Models(sc.Key)
		isWanted := func(m model.LearnedModel) bool { return m.ID == id }
		switch {
		case err != nil:
			return err
		case !d.Stored.HasScene(sc.Key) || !slices.ContainsFunc(models, isWanted):
			return refusal.NotFound.Errorf("the scene %q has no model %.80q", sc.Name, id)
		case d.Stored.Models[sc.Name] == id:
			return replica.ErrUnchanged
		}
		return useModel(d, sc.Key, id)
	})
}

// ModelNote is the note of a change that gives a scene another model.
const ModelNote = "model"

// useModel makes a draft the change of a scene's model.
func useModel(d *replica.Draft, scene store.SceneKey, id string) error {
	type fields struct {
		Model string `json:"model,omitempty"`
	}
	d.Note = ModelNote
	if err := d.UseModel(scene, id); err != nil {
		return err
	}
	return d.NoteFields(fields{d.Stored.Models[scene.Name()]}, fields{id})
}
