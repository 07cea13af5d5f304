package store

import (
	"cmp"
	"fmt"
	"time"

	"github.com/wordsieve/wordsieve/internal/service/model"
)

// AddDecision notes who gave a comment a status, or deleted it.
func (t *Tx) AddDecision(c *Comment, outcome, by string) error {
	id, _ := NewID()
	_, err := t.exec("INSERT INTO sieve_decisions (id, comment_id, scene, outcome, made_by) VALUES (?, ?, ?, ?, ?)",
		id, c.ID, string(c.SceneKey), outcome, by)
	return err
}

// AddStandingDecision notes who gave an author a standing.
func (t *Tx) AddStandingDecision(s Standing) error {
	id, _ := NewID()
	_, err := t.exec("INSERT INTO sieve_decisions (id, comment_id, scene, outcome, made_by, author)"+
		" VALUES (?, '', ?, ?, ?, ?)", id, string(s.Scene), string(s.Standing), s.SetBy, []byte(s.Author))
	return err
}

// afterEveryID sorts after all ids, which are hexadecimal.
const afterEveryID = "g"

// Decisions returns the newest decisions that fit a query, which has a limit.
func (t *Tx) Decisions(q model.DecisionQuery) (decisions []model.PastDecision, err error) {
	var c conditions
	c.add("id < ?", cmp.Or(q.After, afterEveryID))
	c.equal("comment_id", q.CommentID)
	c.equal("made_by", q.By)
	c.equal("outcome", q.Status)
	if err := t.limitToScene(&c, q.Scene); err != nil {
		return nil, err
	}
	table := "sieve_decisions"
	switch {
	case q.CommentID != "":
		table = t.dialect.tableBy(table, "by_comment")
	case q.By != "":
		table = t.dialect.tableBy(table, "by_maker")
	}
	var scenes []SceneKey
	err = t.each(func(scan scanner) error {
		var d model.PastDecision
		var scene SceneKey
		var author []byte
		err := scan(&d.ID, &d.CommentID, &scene, &d.Status, &d.By, &author)
		scenes = append(scenes, scene)
		d.Author = string(author)
		d.At, _ = TimeOf(d.ID)
		decisions = append(decisions, d)
		return err
	}, "SELECT id, comment_id, scene, outcome, made_by, author FROM "+table+c.where()+" ORDER BY id DESC LIMIT ?",
		append(c.args, q.Limit)...)
	if err != nil {
		return nil, err
	}
	deleted, err := t.deletedScenes(scenes)
	for i, scene := range scenes {
		decisions[i].Scene, decisions[i].SceneDeleted = scene.Name(), deleted[scene]
	}
	return decisions, err
}

// ExpireDecisions deletes some of those before a time, and reports whether there may be more.
func (t *Tx) ExpireDecisions(before time.Time) (more bool, err error) {
	ms := max(millis(before), 0)
	idPrefix := fmt.Sprintf("%08x-%04x", ms>>16, ms&0xFFFF) // an id starts with its time in 48 bits
	var last string
	found := 0
	err = t.each(func(scan scanner) error {
		found++
		return scan(&last)
	}, "SELECT id FROM sieve_decisions WHERE id < ? ORDER BY id LIMIT ?", idPrefix, batchRows)
	if err == nil && found > 0 {
		_, err = t.exec("DELETE FROM sieve_decisions WHERE id <= ?", last)
	}
	return found == batchRows, err
}
