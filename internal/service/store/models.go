package store

import (
	"encoding/json"
	"errors"
	"slices"
	"time"

	"github.com/wordsieve/wordsieve/internal/service/model"
)

// AddModel stores a model of a scene.
func (t *Tx) AddModel(scene SceneKey, m model.LearnedModel, file []byte) error {
	summary, err := json.Marshal(m)
	if err == nil {
		_, err = t.exec("INSERT INTO sieve_models (id, scene, summary, file) VALUES (?, ?, ?, ?)",
			m.ID, string(scene), string(summary), file)
	}
	return err
}

// Models describes those of a scene, the newest first.
func (t *Tx) Models(scene SceneKey) (models []model.LearnedModel, err error) {
	err = t.each(func(scan scanner) error {
		var m model.LearnedModel
		var summary []byte
		if err := scan(&m.ID, &summary); err != nil {
			return err
		}
		err := json.Unmarshal(summary, &m)
		models = append(models, m)
		return err
	}, "SELECT id, summary FROM sieve_models WHERE scene = ? ORDER BY id DESC", string(scene))
	return models, err
}

// ModelFile reads the file of one of a scene's models.
func (t *Tx) ModelFile(scene SceneKey, id string) (file []byte, err error) {
	err = t.one(into(&file), "SELECT file FROM sieve_models WHERE id = ? AND scene = ?", id, string(scene))
	return file, err
}

// DeleteModel deletes one that is not in use.
func (t *Tx) DeleteModel(id string) error {
	_, err := t.exec("DELETE FROM sieve_models WHERE id = ?", id)
	return err
}

// UseModel makes a scene use a model. The caller has [Tx.Lock].
func (t *Tx) UseModel(scene SceneKey, id string) error {
	_, err := t.exec("UPDATE sieve_scenes SET model_id = ? WHERE name = ?", id, scene.Name())
	return err
}

// Training is where a scene's rounds of training stand. It is zero before the first.
type Training struct {
	Requested bool
	// LeaseEndsAt is until when a node has the round under way to itself.
	LeaseEndsAt time.Time
	EndedAt     time.Time
	LastRound   StoredRound
}

// StoredRound is a round, with a hash of all that it was given.
type StoredRound struct {
	model.TrainingRound
	Digest string `json:"digest,omitempty"`
}

// Trainings returns that of each scene which has one.
func (t *Tx) Trainings() (map[SceneKey]Training, error) {
	all := map[SceneKey]Training{}
	return all, t.each(func(scan scanner) error {
		var scene SceneKey
		var training Training
		var round []byte
		err := scan(&scene, &training.Requested, moment{&training.LeaseEndsAt}, moment{&training.EndedAt}, &round)
		err = errors.Join(err, readJSON(round, &training.LastRound))
		all[scene] = training
		return err
	}, "SELECT scene, requested, lease_ends_at, ended_at, last_round FROM sieve_training")
}

// AddTraining gives a scene its row, unless it has one.
func (t *Tx) AddTraining(scene SceneKey) error {
	_, err := t.exec("INSERT INTO sieve_training (scene, requested, lease, lease_ends_at, ended_at, last_round)"+
		" VALUES (?, ?, '', 0, 0, '{}') "+t.dialect.replacing("scene", "scene"), string(scene), false)
	return err
}

// RequestTraining asks for a round.
func (t *Tx) RequestTraining(scene SceneKey) error {
	err := t.AddTraining(scene)
	if err == nil {
		_, err = t.exec("UPDATE sieve_training SET requested = ? WHERE scene = ?", true, string(scene))
	}
	return err
}

// LeaseTraining starts a round, unless one has been asked for, started or ended since its Training was read.
func (t *Tx) LeaseTraining(scene SceneKey, read Training, lease string, until time.Time) (bool, error) {
	if err := t.AddTraining(scene); err != nil {
		return false, err
	}
	n, err := t.exec("UPDATE sieve_training SET requested = ?, lease = ?, lease_ends_at = ?"+
		" WHERE scene = ? AND lease_ends_at = ? AND ended_at = ? AND requested = ?",
		false, lease, millis(until), string(scene), millis(read.LeaseEndsAt), millis(read.EndedAt), read.Requested)
	return n > 0, err
}

// HoldsLease reports whether no other node has taken a round over, and makes any that tries wait.
func (t *Tx) HoldsLease(scene SceneKey, lease string) (bool, error) {
	leases, err := column[string](t, "SELECT lease FROM sieve_training WHERE scene = ?"+t.dialect.forUpdate,
		string(scene))
	return len(leases) == 1 && leases[0] == lease, err
}

// EndTraining ends a round, if the lease still holds.
func (t *Tx) EndTraining(scene SceneKey, lease string, round StoredRound) error {
	_, err := t.exec("UPDATE sieve_training SET lease = '', lease_ends_at = 0, ended_at = ?, last_round = ?"+
		" WHERE scene = ? AND lease = ?", millis(round.At), jsonOrNull(round), string(scene), lease)
	return err
}

// AbandonTraining hands a round on to whichever node is free.
func (t *Tx) AbandonTraining(scene SceneKey, lease string) error {
	_, err := t.exec("UPDATE sieve_training SET lease = '', lease_ends_at = 0, requested = ?"+
		" WHERE scene = ? AND lease = ?", true, string(scene), lease)
	return err
}

// ForgetLearning deletes some of what a scene has learned and learns from, and reports whether there may be more.
func (t *Tx) ForgetLearning(scene SceneKey) (more bool, err error) {
	more, err = t.DeleteExamples(scene)
	for _, table := range []string{"sieve_models", "sieve_training"} {
		if err == nil && !more {
			_, err = t.exec("DELETE FROM "+table+" WHERE scene = ?", string(scene))
		}
	}
	return more, err
}

// SuspectDays counts the newest suspected comments of a scene since a time, by day in UTC, the oldest first.
// It leaves out those whose status says nothing of their text: rejected with their author, or edited after a decision.
func (t *Tx) SuspectDays(scene SceneKey, since time.Time, limit int) ([]model.SuspectDay, error) {
	days := []model.SuspectDay{}
	err := t.each(func(scan scanner) error {
		var c Comment
		var moderationJSON []byte
		var m moderation
		err := scan(moment{&c.CreatedAt}, &c.Status, &c.DecidedBy, moment{&c.DecidedAt}, moment{&c.EditedAt},
			&moderationJSON)
		if err := errors.Join(err, readJSON(moderationJSON, &m)); err != nil {
			return err
		}
		c.Hold, c.LastChange = m.Hold, m.LastChange
		if c.IsDecided() && !c.IsJudged() {
			return nil
		}
		day := c.CreatedAt.UTC().Truncate(24 * time.Hour)
		if len(days) == 0 || !days[len(days)-1].Day.Equal(day) {
			days = append(days, model.SuspectDay{Day: day})
		}
		switch d := &days[len(days)-1]; {
		case !c.IsDecided():
			d.Undecided++
		case c.Status == model.Rejected:
			d.Agreed++
		default:
			d.Disagreed++
		}
		return nil
	}, "SELECT created_at, status, decided_by, decided_at, edited_at, moderation FROM "+
		t.dialect.commentsBy("by_suspicion")+
		" WHERE suspected = 1 AND scene = ? AND created_at >= ? ORDER BY created_at DESC, id DESC LIMIT ?",
		string(scene), millis(since), limit)
	slices.Reverse(days)
	return days, err
}
