package store

import (
	"context"
	"time"
)

// Update brings a copy of the lists and the config to a version.
type Update struct {
	Head   Head
	Config Config
	// Lists has, by list, the words that changed, or all of them if Whole is set.
	Lists map[string]Words
	Whole bool
	// ModelFiles has, by id, those of the models that the copy lacks.
	ModelFiles map[string][]byte
	// Borrowed says that it is from a snapshot, and not from the database.
	Borrowed bool
	// Faults are the rows that a whole update left out.
	Faults []error
}

// updatePatience is short, so that a node gets past a connection that hangs and still keeps up.
const updatePatience = 3 * time.Second

// sortPatience is for the words of a large change, which the database may sort before it answers.
const sortPatience = 6 * patience

// Since returns what changed after a version. If this database never had that
// version, the update is whole.
func (s *Store) Since(ctx context.Context, from Head) (*Update, error) {
	u := &Update{Lists: map[string]Words{}}
	return u, s.snapshot(ctx, updatePatience, func(t *Tx) (err error) {
		u.Head, err = t.Head()
		if err != nil {
			return err
		}
		u.Config, err = t.Config()
		if err != nil || u.Head == from && from.Version > 0 {
			return err
		}
		if err := t.differencesSince(from, u); err != nil || !u.Whole {
			return err
		}
		t.patience = patience
		for name := range u.Config.Lists {
			rows, err := t.List(name)
			if err != nil {
				return err
			}
			u.Lists[name] = rows.Words
			for _, fault := range rows.Faults {
				u.Faults = append(u.Faults, fault)
			}
		}
		return nil
	})
}

// differencesSince gives u the words that changed after a version, or sets u.Whole if the history cannot say.
func (t *Tx) differencesSince(from Head, u *Update) error {
	u.Whole = true
	if from.Version == 0 {
		return nil
	}
	lists := map[uint64]string{}
	err := t.each(func(scan scanner) error {
		var h Head
		var name string
		var words int
		err := scan(&h.Version, &h.Stamp, &name, &words)
		if words > manyWords && h != from {
			t.patience = sortPatience
		}
		lists[h.Version], u.Whole = name, u.Whole && h != from
		return err
	}, "SELECT version, stamp, name, added + changed + removed FROM sieve_changes WHERE version >= ?",
		int64(from.Version))
	hasGaps := uint64(len(lists)) != u.Head.Version-from.Version+1
	u.Whole = u.Whole || hasGaps
	if err != nil || u.Whole {
		return err
	}
	groups := sharedGroups{}
	return t.each(func(scan scanner) error {
		var d Difference
		var version uint64
		err := scan(&version, &d.Word, &d.Became)
		if u.Lists[lists[version]] == nil {
			u.Lists[lists[version]] = Words{}
		}
		u.Lists[lists[version]][d.Word] = groups.share(d.Became)
		return err
	}, "SELECT version, word, became FROM sieve_differences WHERE version > ? ORDER BY version, n", int64(from.Version))
}
