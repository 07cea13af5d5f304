package store

import (
	"encoding/json"
	"time"

	"github.com/wordsieve/wordsieve/internal/service/model"
)

// Standing is what was last said of an author. It is zero but for the scene and the author if nothing was.
type Standing struct {
	Scene    SceneKey
	Author   string
	Standing model.Standing
	Until    time.Time // zero if it has no end
	SetBy    string
	SetAt    time.Time
}

// Now returns the standing that is in force.
func (s Standing) Now() model.Standing {
	if s.Standing == "" || !s.Until.IsZero() && !s.Until.After(time.Now()) {
		return model.Normal
	}
	return s.Standing
}

// Standing reads an author's.
func (t *Tx) Standing(scene SceneKey, author string) (Standing, error) {
	s := Standing{Scene: scene, Author: author}
	err := t.each(into(&s.Standing, moment{&s.Until}, &s.SetBy, moment{&s.SetAt}),
		"SELECT standing, ends_at, set_by, set_at FROM sieve_authors WHERE scene = ? AND author = ?",
		string(scene), []byte(author))
	return s, err
}

// LockStanding reads an author's standing, and makes other writers of it wait for the end of the transaction.
func (t *Tx) LockStanding(scene SceneKey, author string) (Standing, error) {
	_, err := t.exec("INSERT INTO sieve_authors (scene, author, standing, ends_at, set_by, set_at)"+
		" VALUES (?, ?, '', 0, '', 0) "+t.dialect.replacing("scene, author", "scene"), string(scene), []byte(author))
	if err != nil {
		return Standing{}, err
	}
	return t.Standing(scene, author)
}

// SaveStanding replaces a locked standing.
func (t *Tx) SaveStanding(s Standing) error {
	_, err := t.exec("UPDATE sieve_authors SET standing = ?, ends_at = ?, set_by = ?, set_at = ?"+
		" WHERE scene = ? AND author = ?",
		string(s.Standing), millis(s.Until), s.SetBy, millis(s.SetAt), string(s.Scene), []byte(s.Author))
	return err
}

// AuthorsWithStanding returns the authors after one whose standing is not normal, in the order of their bytes.
func (t *Tx) AuthorsWithStanding(scene SceneKey, after string, limit int) ([]string, error) {
	return column[string](t, "SELECT author FROM sieve_authors WHERE scene = ? AND author > ?"+
		" AND standing NOT IN ('', ?) AND (ends_at = 0 OR ends_at > ?) ORDER BY author LIMIT ?",
		string(scene), []byte(after), string(model.Normal), millis(time.Now()), limit)
}

// CountByStatus counts the newest comments of an author since a time.
func (t *Tx) CountByStatus(scene SceneKey, author string, since time.Time, limit int) (map[model.Status]int, error) {
	counts := map[model.Status]int{}
	return counts, t.each(func(scan scanner) error {
		var status model.Status
		var n int
		err := scan(&status, &n)
		counts[status] = n
		return err
	}, "SELECT status, COUNT(*) FROM (SELECT status FROM "+t.dialect.commentsBy("by_author")+
		" WHERE author = ? AND created_at >= ? AND scene = ? ORDER BY created_at DESC, id DESC LIMIT ?) AS newest"+
		" GROUP BY status", []byte(author), millis(since), string(scene), limit)
}

// ForgetAuthor deletes an author's standing and imported examples, and takes the name out of the log.
func (t *Tx) ForgetAuthor(scene SceneKey, author string) error {
	for _, statement := range []string{
		"DELETE FROM sieve_authors", "DELETE FROM sieve_examples", "UPDATE sieve_decisions SET author = NULL",
	} {
		if _, err := t.exec(statement+" WHERE author = ? AND scene = ?", []byte(author), string(scene)); err != nil {
			return err
		}
	}
	return nil
}

// ForgetQuotes takes every text that a comment has had out of the context of its replies, and of their events.
func (t *Tx) ForgetQuotes(c *Comment) error {
	hashes := []int64{contextHash(c.SceneKey, c.Text), contextHash(c.SceneKey, c.Masked)}
	if c.Edits > 0 {
		err := t.each(func(scan scanner) error {
			var text string
			err := scan(&text)
			hashes = append(hashes, contextHash(c.SceneKey, text))
			return err
		}, "SELECT original FROM sieve_versions WHERE comment_id = ?", c.ID)
		if err != nil {
			return err
		}
	}
	return inBatches(hashes, func(set string, args []any) error {
		ids, err := column[string](t, "SELECT id FROM sieve_comments WHERE context_hash IN "+set+" ORDER BY id",
			args...)
		for i := 0; i < len(ids) && err == nil; i++ {
			err = t.forgetContext(ids[i])
		}
		return err
	})
}

func (t *Tx) forgetContext(id string) error {
	replies, err := t.readComments("sieve_comments WHERE id = ?"+t.dialect.forUpdate, id)
	if err != nil || len(replies) == 0 {
		return err
	}
	kept := details{URL: replies[0].URL, Metadata: replies[0].Metadata}
	if err := t.updateComment(id, "details, context_hash", []any{jsonOrNull(kept), nil}); err != nil {
		return err
	}
	events := map[string]*model.Event{}
	err = t.each(func(scan scanner) error {
		var eventID string
		var body []byte
		if err := scan(&eventID, &body); err != nil {
			return err
		}
		events[eventID] = new(model.Event)
		return json.Unmarshal(body, events[eventID])
	}, "SELECT id, body FROM sieve_outbox WHERE comment_id = ?", id)
	if err != nil {
		return err
	}
	for eventID, event := range events {
		event.Comment.Context = ""
		body, _ := json.Marshal(event) // it has just been read from JSON
		if _, err := t.exec("UPDATE sieve_outbox SET body = ? WHERE id = ?", body, eventID); err != nil {
			return err
		}
	}
	return nil
}
