package store

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/wordsieve/wordsieve/internal/service/model"
)

// This file has what a scene learns from: imported examples, and the ways to its comments.

// AddExamples stores imported examples. One that is stored already gets the new label.
func (t *Tx) AddExamples(scene SceneKey, examples []model.Example) error {
	byDigest := map[string]model.Example{}
	for _, e := range examples {
		sum := sha256.Sum256(fmt.Appendf(nil, "%q %q %s", scene, e.Author, e.Text))
		byDigest[hex.EncodeToString(sum[:])] = e
	}
	digests := slices.Sorted(maps.Keys(byDigest))
	return t.insert("INSERT INTO sieve_examples (digest, scene, harmful, author, original)",
		t.dialect.replacing("digest", "harmful"), len(digests), func(i int) []any {
			e := byDigest[digests[i]]
			return []any{digests[i], string(scene), e.Harmful, []byte(e.Author), []byte(e.Text)}
		})
}

// CountExamples returns how many a scene has imported.
func (t *Tx) CountExamples(scene SceneKey) (n int, err error) {
	err = t.one(into(&n), "SELECT COUNT(*) FROM sieve_examples WHERE scene = ?", string(scene))
	return n, err
}

// Examples returns some of a scene's imported examples after a cursor, in no meaningful order, and the next cursor.
func (t *Tx) Examples(scene SceneKey, after string) (examples []model.Example, next string, err error) {
	err = t.each(func(scan scanner) error {
		var e model.Example
		err := scan(&next, &e.Harmful, &e.Author, &e.Text)
		examples = append(examples, e)
		return err
	}, "SELECT digest, harmful, author, original FROM sieve_examples WHERE scene = ? AND digest > ?"+
		" ORDER BY digest LIMIT ?", string(scene), after, batchRows)
	return examples, next, err
}

// DeleteExamples deletes some of a scene's imported examples, and reports whether there may be more.
func (t *Tx) DeleteExamples(scene SceneKey) (more bool, err error) {
	digests, err := column[string](t, "SELECT digest FROM sieve_examples WHERE scene = ? ORDER BY digest LIMIT ?",
		string(scene), batchRows)
	if err != nil {
		return false, err
	}
	return len(digests) == batchRows, inBatches(digests, func(set string, args []any) error {
		_, err := t.exec("DELETE FROM sieve_examples WHERE digest IN "+set, args...)
		return err
	})
}

// commentsAtOnce keeps one read of the longest comments to some tens of megabytes.
const commentsAtOnce = 100

// DecidedComments returns the comments of a scene's newest decisions before a cursor, the last decided first, and
// the next cursor. That is empty at the end. A comment that was decided twice comes twice.
func (t *Tx) DecidedComments(scene SceneKey, before string) (comments []*Comment, next string, err error) {
	var ids []string
	err = t.each(func(scan scanner) error {
		ids = append(ids, "")
		return scan(&next, &ids[len(ids)-1])
	}, "SELECT id, comment_id FROM "+t.dialect.tableBy("sieve_decisions", "by_scene")+
		" WHERE scene = ? AND id < ? ORDER BY id DESC LIMIT ?", string(scene), cmp.Or(before, afterEveryID),
		commentsAtOnce)
	if err != nil {
		return nil, "", err
	}
	err = inBatches(ids, func(set string, args []any) (err error) {
		comments, err = t.readComments("sieve_comments WHERE id IN "+set, args...)
		return err
	})
	slices.SortFunc(comments, func(a, b *Comment) int {
		return cmp.Or(b.DecidedAt.Compare(a.DecidedAt), cmp.Compare(b.ID, a.ID))
	})
	return comments, next, err
}

// CursorAt returns the After of a page that has, if it is for the newest first, the comments from before a time.
func CursorAt(at time.Time) string {
	ms := max(millis(at), 0)
	return fmt.Sprintf("%08x-%04x-7000-8000-000000000000", ms>>16, ms&0xFFFF) // the least id of that millisecond
}
