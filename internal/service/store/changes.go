package store

import (
	"encoding/json"
	"math/rand/v2"

	"github.com/wordsieve/wordsieve/internal/service/model"
)

// Head is a version. Stamp is random, so that it tells the version from the one of the
// same number in another database, or in this one before a backup was restored.
type Head struct {
	Version uint64
	Stamp   int64
}

// Difference is what a change did to one word.
type Difference struct {
	Word        string
	Was, Became Group
}

const selectHead = "SELECT version, stamp FROM sieve_state WHERE id = 1"

// Head returns the newest version.
func (t *Tx) Head() (h Head, err error) {
	err = t.one(into(&h.Version, &h.Stamp), selectHead)
	return h, err
}

// Lock returns the newest version, and makes all other changes wait for the end of
// the transaction. So versions have no gaps, and are committed in order.
func (t *Tx) Lock() (h Head, err error) {
	err = t.one(into(&h.Version, &h.Stamp), selectHead+t.dialect.forUpdate)
	return h, err
}

// Record stores a change, whose version is the one after that of [Tx.Lock].
func (t *Tx) Record(c *model.Change, differences []Difference) error {
	version, stamp := int64(c.Version), rand.Int64()
	_, err := t.exec("UPDATE sieve_state SET version = ?, stamp = ? WHERE id = 1", version, stamp)
	if err == nil {
		values := []any{
			stamp, version, millis(c.At), c.By, c.Subject, c.Name, c.Operation, []byte(c.Note),
			c.Added, c.Changed, c.Removed,
		}
		insert := "INSERT INTO sieve_changes (stamp, " + changeColumns + ") VALUES (" + repeat("?", len(values)) + ")"
		_, err = t.exec(insert, values...)
	}
	if err == nil && c.Subject == model.SubjectList {
		_, err = t.exec("UPDATE sieve_lists SET version = ?, updated_at = ? WHERE name = ?",
			version, millis(c.At), c.Name)
	}
	if err != nil {
		return err
	}
	return t.insert("INSERT INTO sieve_differences (version, n, word, was, became)", "", len(differences),
		func(i int) []any {
			d := &differences[i]
			return []any{version, i, d.Word, string(d.Was), string(d.Became)}
		})
}

const changeColumns = "version, made_at, made_by, subject, name, action, note, added, changed, removed"

// Changes returns the newest changes between two versions that fit a query. It does not read the query's paging.
func (t *Tx) Changes(q model.HistoryQuery, after, before int64, limit int) (changes []model.Change, err error) {
	var c conditions
	c.add("version > ? AND version < ?", after, before)
	if q.List != "" {
		c.add("subject = ? AND name = ?", model.SubjectList, q.List)
	}
	c.equal("made_by", q.By)
	c.equal("subject", q.Subject)
	c.equal("name", q.Name)
	err = t.each(func(scan scanner) error {
		changes = append(changes, model.Change{})
		c := &changes[len(changes)-1]
		return scan(&c.Version, moment{&c.At}, &c.By, &c.Subject, &c.Name, &c.Operation, &c.Note,
			&c.Added, &c.Changed, &c.Removed)
	}, "SELECT "+changeColumns+" FROM sieve_changes"+c.where()+" ORDER BY version DESC LIMIT ?",
		append(c.args, limit)...)
	return changes, err
}

// SubjectOf returns what a version changed, or [ErrNotFound].
func (t *Tx) SubjectOf(version int64) (subject, name string, err error) {
	err = t.one(into(&subject, &name), "SELECT subject, name FROM sieve_changes WHERE version = ?", version)
	return subject, name, err
}

// LastDeletion returns the version that last deleted a list of this name, or zero.
func (t *Tx) LastDeletion(list string) (version int64, err error) {
	err = t.one(into(&version), "SELECT COALESCE(MAX(version), 0) FROM sieve_changes"+
		" WHERE subject = ? AND name = ? AND action = 'delete'", model.SubjectList, list)
	return version, err
}

// Differences returns those of one version, from the one numbered first on.
func (t *Tx) Differences(version, first int64, limit int) (differences []Difference, err error) {
	if err := t.one(into(&version), "SELECT version FROM sieve_changes WHERE version = ?", version); err != nil {
		return nil, err
	}
	err = t.each(func(scan scanner) error {
		differences = append(differences, Difference{})
		d := &differences[len(differences)-1]
		return scan(&d.Word, &d.Was, &d.Became)
	}, "SELECT word, was, became FROM sieve_differences WHERE version = ? AND n >= ? ORDER BY n LIMIT ?",
		version, first, limit)
	return differences, err
}

// RecordFields stores what a version did to a scene or the settings.
func (t *Tx) RecordFields(version uint64, changes []model.FieldChange) error {
	text, err := json.Marshal(changes)
	if err == nil {
		_, err = t.exec("INSERT INTO sieve_field_changes (version, changes) VALUES (?, ?)",
			int64(version), string(text))
	}
	return err
}

// FieldChanges returns what [Tx.RecordFields] stored, if anything, or [ErrNotFound] if there is no such version.
func (t *Tx) FieldChanges(version int64) (changes []model.FieldChange, err error) {
	var text []byte
	err = t.one(into(&text), "SELECT f.changes FROM sieve_changes c"+
		" LEFT JOIN sieve_field_changes f ON f.version = c.version WHERE c.version = ?", version)
	if err == nil && len(text) > 0 {
		err = json.Unmarshal(text, &changes)
	}
	return changes, err
}

// Undo returns the words of a list that changed after a version, as they were then.
func (t *Tx) Undo(list string, version uint64) (Words, error) {
	was, first, groups := Words{}, map[string]uint64{}, sharedGroups{}
	return was, t.each(func(scan scanner) error {
		var d Difference
		var v uint64
		err := scan(&v, &d.Word, &d.Was)
		if earliest, ok := first[d.Word]; !ok || v < earliest {
			first[d.Word], was[d.Word] = v, groups.share(d.Was)
		}
		return err
	}, "SELECT d.version, d.word, d.was FROM sieve_changes c JOIN sieve_differences d ON d.version = c.version"+
		" WHERE c.subject = ? AND c.name = ? AND c.version > ?", model.SubjectList, list, int64(version))
}

// sharedGroups keeps one copy of each group.
type sharedGroups map[Group]Group

func (s sharedGroups) share(g Group) Group {
	if _, ok := s[g]; !ok {
		s[g] = g
	}
	return s[g]
}
