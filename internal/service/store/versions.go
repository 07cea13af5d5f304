package store

import (
	"cmp"

	"github.com/wordsieve/wordsieve/internal/service/model"
)

// AddVersion keeps the text that a locked comment has, before an edit replaces it.
func (t *Tx) AddVersion(c *Comment) error {
	writtenAt := cmp.Or(c.EditedAt, c.CreatedAt)
	_, err := t.exec("INSERT INTO sieve_versions (comment_id, revision, written_at, status, original)"+
		" VALUES (?, ?, ?, ?, ?)", c.ID, c.Revision, millis(writtenAt), string(c.Status), []byte(c.Text))
	return err
}

// Versions returns the earlier texts of a comment from before a revision, the newest first.
func (t *Tx) Versions(id string, before, limit int) (versions []model.CommentVersion, err error) {
	err = t.each(func(scan scanner) error {
		var v model.CommentVersion
		err := scan(&v.Revision, moment{&v.WrittenAt}, &v.Status, &v.Text)
		versions = append(versions, v)
		return err
	}, "SELECT revision, written_at, status, original FROM sieve_versions"+
		" WHERE comment_id = ? AND revision < ? ORDER BY revision DESC LIMIT ?", id, before, limit)
	return versions, err
}

// FirstText returns the text that a comment was submitted with.
func (t *Tx) FirstText(c *Comment) (text string, err error) {
	text = c.Text
	err = t.each(into(&text), "SELECT original FROM sieve_versions WHERE comment_id = ? ORDER BY revision LIMIT 1",
		c.ID)
	return text, err
}
