package store

import (
	"time"

	"github.com/wordsieve/wordsieve/internal/service/model"
)

// Failure is a run of failed attempts at one receiver, which the next success ends.
type Failure struct {
	Since time.Time
	Last  model.WebhookAttempt
}

// Failures has those of all receivers, by the hash of their URL.
type Failures map[string]Failure

// Of returns the failure of a URL, which is zero if its last attempt did not fail.
func (f Failures) Of(url string) Failure { return f[receiverOf(url)] }

// NoteAttempt starts or extends the failure of a URL, or ends it.
func (t *Tx) NoteAttempt(url string, a model.WebhookAttempt) (err error) {
	if a.Delivered {
		_, err = t.exec("DELETE FROM sieve_failures WHERE receiver = ?", receiverOf(url))
		return err
	}
	_, err = t.exec("INSERT INTO sieve_failures (receiver, first_at, last_at, status, cause) VALUES (?, ?, ?, ?, ?) "+
		t.dialect.replacing("receiver", "last_at", "status", "cause"),
		receiverOf(url), millis(a.At), millis(a.At), a.Status, []byte(a.Cause))
	return err
}

// Failures returns them all.
func (t *Tx) Failures() (Failures, error) {
	failures := Failures{}
	return failures, t.each(func(scan scanner) error {
		var f Failure
		var receiver string
		var cause []byte
		err := scan(&receiver, moment{&f.Since}, moment{&f.Last.At}, &f.Last.Status, &cause)
		f.Last.Cause = model.WebhookCause(cause)
		failures[receiver] = f
		return err
	}, "SELECT receiver, first_at, last_at, status, cause FROM sieve_failures")
}

// failureDays is how long a failure is kept after its last attempt. No success ends that of a URL that was replaced.
const failureDays = 30

// ExpireFailures deletes those of receivers that have not been tried for a long time.
func (t *Tx) ExpireFailures(now time.Time) error {
	_, err := t.exec("DELETE FROM sieve_failures WHERE last_at < ?", millis(now.AddDate(0, 0, -failureDays)))
	return err
}
