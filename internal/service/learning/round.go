package learning

import (
	"context"
	"errors"
	"maps"
	"runtime"
	"slices"
	"time"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/job"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/replica"
	"github.com/wordsieve/wordsieve/internal/service/store"
	"github.com/wordsieve/wordsieve/learn"
)

const (
	lookEvery = 5 * time.Second
	// leaseFor is the longest that a round may take. If its node dies, another takes over after this time.
	leaseFor = 15 * time.Minute
	// keptModels is how many a scene can go back through, with the one in use.
	keptModels = 5
	// Training has one in coreShare of the cores, and at least one, so that checks stay quick.
	coreShare = 4
)

// Run trains until ctx is done.
func (s *Service) Run(ctx context.Context) {
	job.Run(ctx, s.log, job.Job{Name: "train", Every: lookEvery, Wake: s.requested, Do: s.trainDue})
}

// trainDue takes the round of each scene that is due, one after another, and clears up after deleted scenes.
func (s *Service) trainDue(ctx context.Context) error {
	if !s.replica.Ready() || !s.store.Up() {
		return nil
	}
	var trainings map[store.SceneKey]store.Training
	err := s.store.Do(ctx, func(t *store.Tx) (err error) {
		trainings, err = t.Trainings()
		return err
	})
	if err == nil && len(trainings) > 0 {
		err = s.replica.Refresh(ctx) // after those were read, so that none is of a scene that is still unknown here
	}
	if err != nil {
		return err
	}
	v := s.replica.View()
	for scene := range trainings {
		if !v.Config.HasScene(scene) {
			err = errors.Join(err, s.untilNoMore(ctx,
				func(t *store.Tx) (bool, error) { return t.ForgetLearning(scene) }))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(v.Scenes)) {
		sc := s.replica.View().Scenes[name] // the round before may have taken long
		if sc != nil && isDue(sc, trainings[sc.Key]) {
			err = errors.Join(err, s.takeRound(ctx, sc, trainings[sc.Key]))
		}
	}
	return err
}

func isDue(sc *replica.Scene, t store.Training) bool {
	wasAbandoned := !t.LeaseEndsAt.IsZero()
	isFree := t.LeaseEndsAt.Before(time.Now())
	return sc.Learns() && isFree && (t.Requested || wasAbandoned || time.Since(t.EndedAt) >= sc.Learning.Every())
}

// round is one attempt at a new model, on the node that holds its lease.
type round struct {
	*Service
	scene  *replica.Scene
	lease  string
	before store.Training
	store.StoredRound
}

// takeRound trains a scene, unless another node is first.
func (s *Service) takeRound(ctx context.Context, sc *replica.Scene, before store.Training) error {
	r := &round{Service: s, scene: sc, before: before}
	r.lease, _ = store.NewID()
	var isOurs bool
	err := s.store.Write(ctx, func(t *store.Tx) (err error) {
		isOurs, err = t.LeaseTraining(sc.Key, before, r.lease, store.Now().Add(leaseFor))
		return err
	})
	if err != nil || !isOurs {
		return err
	}
	limited, cancel := context.WithTimeout(ctx, leaseFor)
	defer cancel()
	err = r.train(limited)
	if ctx.Err() != nil {
		return job.Finish(ctx, func(ctx context.Context) error {
			return s.store.Write(ctx, func(t *store.Tx) error { return t.AbandonTraining(sc.Key, r.lease) })
		})
	}
	if err != nil {
		r.Outcome, r.Detail, r.Digest = model.RoundFailed, refusal.Public(err).Error(), ""
	}
	r.At = store.Now()
	if r.Outcome != model.RoundUnchanged {
		s.log.Info("a round of training has ended", "scene", sc.Name, "outcome", r.Outcome,
			"harmful", r.Harmful, "clean", r.Clean)
	}
	return errors.Join(err, s.store.Write(ctx, func(t *store.Tx) error {
		return t.EndTraining(sc.Key, r.lease, r.StoredRound)
	}))
}

// train gives the round its outcome.
func (r *round) train(ctx context.Context) error {
	started := store.Now()
	examples, err := r.gather(ctx, r.scene)
	if err != nil {
		return err
	}
	for _, e := range examples {
		if e.Harmful {
			r.Harmful++
		}
	}
	r.Clean = len(examples) - r.Harmful
	r.Digest = digestOf(r.scene, examples)
	// A round that was asked for always trains, since the lists may have changed, and their hits are features.
	if last := r.before.LastRound; r.Digest == last.Digest && last.Outcome != model.RoundTooFew && !r.before.Requested {
		r.Outcome = model.RoundUnchanged
		return nil
	}
	options := learn.Options{
		FalseAlarms: r.scene.Learning.FalseAlarms, Filter: r.scene.Filter.WithModel(nil),
		Cores: max(1, runtime.GOMAXPROCS(0)/coreShare),
	}
	next, report, err := learn.Train(ctx, plain(examples), options)
	if _, tooFew := errors.AsType[*learn.TooFewError](err); tooFew {
		r.Outcome, r.Detail = model.RoundTooFew, err.Error()
		return r.withdrawAllBut(ctx, r.scene, nil)
	}
	if err != nil {
		return err
	}
	isNoWorse, err := r.compare(ctx, next, examples, options)
	r.Outcome = model.RoundWorse
	if err == nil && isNoWorse {
		r.Outcome = model.RoundReplaced
		err = r.install(ctx, next, model.LearnedModel{TrainedAt: started, Report: report})
	}
	if err != nil {
		return err
	}
	if err := r.suggest(ctx, r.scene, examples, options); err != nil { // the model stands without them
		r.log.Warn("entries could not be suggested", "scene", r.scene.Name, "error", err)
	}
	return nil
}

// compare reports whether a new model may replace the one in use.
func (r *round) compare(
	ctx context.Context, next *wordsieve.Model, examples []example, options learn.Options,
) (bool, error) {
	if r.scene.Model == nil {
		return true, nil
	}
	c := comparison{
		old: r.scene.Model, next: next, published: r.scene.Learning.Published(), examples: examples, options: options,
	}
	err := r.store.Do(ctx, func(t *store.Tx) error {
		models, err := t.Models(r.scene.Key)
		for _, m := range models {
			if m.ID == r.scene.ModelID {
				c.oldTrainedAt = m.TrainedAt
			}
		}
		return err
	})
	if err != nil {
		return false, err
	}
	return c.isNoWorse(ctx, &r.TrainingRound)
}

var errOvertaken = refusal.Conflict.Errorf("the scene or its model was changed during the round")

// install stores a model, and makes the scene use it as the next version.
func (r *round) install(ctx context.Context, next *wordsieve.Model, summary model.LearnedModel) error {
	file, err := next.MarshalBinary()
	if err != nil {
		return err
	}
	summary.ID, _ = store.NewID()
	scene := r.scene.Key
	change := model.SceneChange(access.ByService, r.scene.Name, "edit")
	_, err = r.replica.Change(ctx, change, func(d *replica.Draft) error {
		isOurs, err := d.HoldsLease(scene, r.lease)
		if err != nil {
			return err
		}
		// An admin may have rolled back meanwhile, and the comparison was not with that model.
		now := r.replica.View().Scenes[r.scene.Name]
		if !isOurs || now == nil || now.Key != scene || now.ModelID != r.scene.ModelID {
			return errOvertaken
		}
		if err := d.AddModel(scene, summary, file); err != nil {
			return err
		}
		models, err := d.Models(scene)
		for i := keptModels; i < len(models) && err == nil; i++ {
			if models[i].ID != r.scene.ModelID { // which an admin may want back
				err = d.DeleteModel(models[i].ID)
			}
		}
		if err != nil {
			return err
		}
		return useModel(d, scene, summary.ID)
	})
	return err
}
