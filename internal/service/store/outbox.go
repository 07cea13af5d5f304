package store

import (
	"database/sql"
	"time"
)

// Event is a webhook that has yet to be delivered.
type Event struct {
	ID, Comment string
	Scene       SceneKey
	Body        []byte
	Attempts    int // with the one under way
}

// AddEvent stores an event that is due at once.
func (t *Tx) AddEvent(e Event) error {
	_, err := t.exec("INSERT INTO sieve_outbox (id, comment_id, scene, attempts, due_at, body)"+
		" VALUES (?, ?, ?, 0, 0, ?)",
		e.ID, e.Comment, string(e.Scene), e.Body)
	return err
}

// DueEvents returns the events that have been due longest, without their bodies.
func (t *Tx) DueEvents(now time.Time, limit int) (events []Event, err error) {
	err = t.each(func(scan scanner) error {
		events = append(events, Event{})
		e := &events[len(events)-1]
		return scan(&e.ID, &e.Scene, &e.Attempts)
	}, "SELECT id, scene, attempts FROM sieve_outbox WHERE due_at <= ? ORDER BY due_at LIMIT ?", millis(now), limit)
	return events, err
}

// ClaimEvent keeps a due event from other nodes until a time, and reads its body.
// It returns [ErrNotFound] if another node was first.
func (t *Tx) ClaimEvent(e *Event, until time.Time) error {
	n, err := t.exec("UPDATE sieve_outbox SET attempts = attempts + 1, due_at = ? WHERE id = ? AND attempts = ?",
		millis(until), e.ID, e.Attempts)
	if err != nil {
		return err
	}
	if n == 0 {
		return ErrNotFound
	}
	e.Attempts++
	return t.one(into(&e.Body), "SELECT body FROM sieve_outbox WHERE id = ?", e.ID)
}

// PostponeEvent ends a claim, if it still holds.
func (t *Tx) PostponeEvent(e *Event, until time.Time) error {
	_, err := t.exec("UPDATE sieve_outbox SET due_at = ? WHERE id = ? AND attempts = ?",
		millis(until), e.ID, e.Attempts)
	return err
}

// DeleteEvent deletes an event.
func (t *Tx) DeleteEvent(e *Event) error {
	_, err := t.exec("DELETE FROM sieve_outbox WHERE id = ?", e.ID)
	return err
}

// DeleteEventsOfScene deletes some of the events of a scene, and returns how many.
func (t *Tx) DeleteEventsOfScene(scene SceneKey) (int, error) {
	ids, err := t.someEvents(scene, "due_at <= ?", onHold)
	if err != nil {
		return 0, err
	}
	return len(ids), t.forEvents("DELETE FROM sieve_outbox", ids)
}

// someEvents returns the ids of up to batchRows events of a scene, by a condition on when they are due.
func (t *Tx) someEvents(scene SceneKey, condition string, due int64) (ids []string, err error) {
	err = t.each(func(scan scanner) error {
		ids = append(ids, "")
		return scan(&ids[len(ids)-1])
	}, "SELECT id FROM sieve_outbox WHERE scene = ? AND "+condition+" LIMIT ?", string(scene), due, batchRows)
	return ids, err
}

// forEvents runs a statement, which has no WHERE, on some events.
func (t *Tx) forEvents(statement string, ids []string) error {
	return inBatches(ids, func(set string, args []any) error {
		_, err := t.exec(statement+" WHERE id IN "+set, args...)
		return err
	})
}

// Undelivered returns the events that wait.
func (t *Tx) Undelivered() (b Backlog, err error) {
	var first sql.NullString
	err = t.one(into(&b.Length, &first), "SELECT COUNT(*), MIN(id) FROM sieve_outbox")
	b.Oldest, _ = TimeOf(first.String)
	return b, err
}

// UndeliveredByScene counts the events that wait in each scene.
func (t *Tx) UndeliveredByScene() (map[SceneKey]int, error) {
	counts := map[SceneKey]int{}
	return counts, t.each(func(scan scanner) error {
		var scene SceneKey
		var n int
		err := scan(&scene, &n)
		counts[scene] = n
		return err
	}, "SELECT scene, COUNT(*) FROM sieve_outbox GROUP BY scene")
}
