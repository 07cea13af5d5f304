package store

import (
	"cmp"

	"github.com/wordsieve/wordsieve/internal/service/model"
)

// HasReported reports whether a reader has ever reported a comment.
func (t *Tx) HasReported(c *Comment, reporter string) (bool, error) {
	n, err := t.countUpTo(1, "sieve_reports WHERE reporter = ? AND scene = ? AND comment_id = ?",
		[]byte(reporter), string(c.SceneKey), c.ID)
	return n > 0, err
}

// AddReport stores an open report of a locked comment, and counts it there.
func (t *Tx) AddReport(c *Comment, r model.NewReport) error {
	id, _ := NewID()
	_, err := t.exec("INSERT INTO sieve_reports (id, comment_id, scene, reporter, reason, closed_in)"+
		" VALUES (?, ?, ?, ?, ?, 0)", id, c.ID, string(c.SceneKey), []byte(r.Reporter), []byte(r.Reason))
	c.OpenReports++
	return err
}

// CloseReports closes the open reports of a locked comment, in its present revision.
func (t *Tx) CloseReports(c *Comment) error {
	if c.OpenReports == 0 {
		return nil
	}
	c.OpenReports = 0
	_, err := t.exec("UPDATE sieve_reports SET closed_in = ? WHERE comment_id = ? AND closed_in = 0", c.Revision, c.ID)
	return err
}

// ReopenReports opens the reports that were closed in the present revision of a locked comment.
func (t *Tx) ReopenReports(c *Comment) error {
	n, err := t.exec("UPDATE sieve_reports SET closed_in = 0 WHERE comment_id = ? AND closed_in = ?", c.ID, c.Revision)
	c.OpenReports += int(n)
	return err
}

// Reports returns the newest reports of a comment before one, or of all if before is empty.
func (t *Tx) Reports(id, before string, limit int) (reports []model.Report, err error) {
	err = t.each(func(scan scanner) error {
		var r model.Report
		var closedIn int
		err := scan(&r.ID, &r.Reporter, &r.Reason, &closedIn)
		r.Open = closedIn == 0
		r.At, _ = TimeOf(r.ID)
		reports = append(reports, r)
		return err
	}, "SELECT id, reporter, reason, closed_in FROM "+t.dialect.tableBy("sieve_reports", "by_comment")+
		" WHERE comment_id = ? AND id < ? ORDER BY id DESC LIMIT ?", id, cmp.Or(before, afterEveryID), limit)
	return reports, err
}

// ReportedBy returns the ids of some of the comments that a reader has reported in a scene, in order.
func (t *Tx) ReportedBy(scene SceneKey, reporter string) ([]string, error) {
	return column[string](t, "SELECT comment_id FROM sieve_reports WHERE reporter = ? AND scene = ?"+
		" ORDER BY comment_id LIMIT ?", []byte(reporter), string(scene), batchRows)
}

// DeleteReport deletes a reader's report of a locked comment, and counts those that stay open.
func (t *Tx) DeleteReport(c *Comment, reporter string) error {
	_, err := t.exec("DELETE FROM sieve_reports WHERE reporter = ? AND scene = ? AND comment_id = ?",
		[]byte(reporter), string(c.SceneKey), c.ID)
	if err != nil {
		return err
	}
	return t.one(into(&c.OpenReports), "SELECT COUNT(*) FROM sieve_reports WHERE comment_id = ? AND closed_in = 0",
		c.ID)
}
