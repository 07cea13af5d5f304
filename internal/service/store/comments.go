package store

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/wordsieve/wordsieve/internal/service/model"
)

// AddComment is [Tx.AddComment] by itself, which spares it the statements of a transaction. Its result is durable.
func (s *Store) AddComment(ctx context.Context, c *Comment, idempotency string) (stored *Comment, err error) {
	err = s.run(ctx, s.write, nil, patience, func(t *Tx) (err error) {
		stored, err = t.AddComment(c, idempotency)
		return err
	})
	return stored, err
}

// AddComment stores c and returns it, unless idempotency is not empty and an earlier comment has it.
// Then it returns that one. If the scene is no longer in the database, the error is [ErrSceneGone].
func (t *Tx) AddComment(c *Comment, idempotency string) (*Comment, error) {
	text, err := c.textValues()
	if err != nil {
		return nil, err
	}
	scene := c.SceneKey.row()
	values := slices.Concat([]any{orNull(idempotency)}, c.originValues(), c.stateValues(), text)
	// Selecting from the scene's row makes one statement both check that it is there and store the comment.
	statement := "INSERT INTO sieve_comments (idempotency, " + commentColumns + ") SELECT " + repeat("?", len(values)) +
		" FROM sieve_scenes" + scene.where() + " " + t.dialect.keepFirst
	for {
		added, err := t.exec(statement, slices.Concat(values, scene.args)...)
		if err != nil || added > 0 {
			return c, err
		}
		err = t.one(into(new(string)), "SELECT name FROM sieve_scenes"+scene.where(), scene.args...)
		if errors.Is(err, ErrNotFound) {
			return nil, ErrSceneGone
		}
		if err != nil {
			return nil, err
		}
		first := new(Comment)
		err = t.one(first.scan, "SELECT "+commentColumns+" FROM sieve_comments WHERE idempotency = ?", idempotency)
		if !errors.Is(err, ErrNotFound) { // or else it was deleted a moment ago, and the key is free
			return first, err
		}
	}
}

// Comment reads one comment.
func (t *Tx) Comment(id string) (*Comment, error) {
	c := new(Comment)
	return c, t.one(c.scan, "SELECT "+commentColumns+" FROM sieve_comments WHERE id = ?", id)
}

// LockComment reads one comment, and makes other writers of it wait for the end of the transaction.
func (t *Tx) LockComment(id string) (*Comment, error) {
	c := new(Comment)
	return c, t.one(c.scan, "SELECT "+commentColumns+" FROM sieve_comments WHERE id = ?"+t.dialect.forUpdate, id)
}

// SaveState stores all that can change in a locked comment, but for its text and its verdict.
func (t *Tx) SaveState(c *Comment) error { return t.updateComment(c.ID, stateColumns, c.stateValues()) }

// SaveText is [Tx.SaveState] with the text and the verdict.
func (t *Tx) SaveText(c *Comment) error {
	text, err := c.textValues()
	if err != nil {
		return err
	}
	return t.updateComment(c.ID, stateColumns+", "+textColumns, append(c.stateValues(), text...))
}

func (t *Tx) updateComment(id, columns string, values []any) error {
	assignments := strings.ReplaceAll(columns, ",", " = ?,") + " = ?"
	_, err := t.exec("UPDATE sieve_comments SET "+assignments+" WHERE id = ?", append(values, id)...)
	return err
}

// DeleteComment deletes a comment, and all that quotes it.
func (t *Tx) DeleteComment(id string) error { return t.deleteComments([]string{id}) }

func (t *Tx) deleteComments(ids []string) error {
	return inBatches(ids, func(set string, args []any) error {
		if _, err := t.exec("DELETE FROM sieve_comments WHERE id IN "+set, args...); err != nil {
			return err
		}
		for _, table := range []string{"sieve_outbox", "sieve_versions", "sieve_reports", "sieve_proposals"} {
			if _, err := t.exec("DELETE FROM "+table+" WHERE comment_id IN "+set, args...); err != nil {
				return err
			}
		}
		return nil
	})
}

// Expire deletes some of the comments that got a status before a time, and reports whether there
// may be more. It leaves those that have open reports, or whose webhooks have yet to be delivered.
func (t *Tx) Expire(status model.Status, before time.Time) (more bool, err error) {
	ids, err := column[string](t, "SELECT id FROM sieve_comments"+
		" WHERE status = ? AND created_at < ? AND decided_at < ? AND edited_at < ? AND COALESCE(attention, '') = ''"+
		" AND NOT EXISTS (SELECT 1 FROM sieve_outbox WHERE comment_id = sieve_comments.id) "+
		"ORDER BY created_at, id LIMIT ?"+t.dialect.forUpdate,
		string(status), millis(before), millis(before), millis(before), batchRows)
	if err != nil {
		return false, err
	}
	return len(ids) == batchRows, t.deleteComments(ids)
}
