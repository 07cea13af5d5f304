package store

import (
	"encoding/binary"
	"slices"
	"time"

	"github.com/wordsieve/wordsieve/internal/service/model"
)

// CopyGroup is a group of comments with nearly the same text.
type CopyGroup struct {
	ID string
	// Signature is that of its first text.
	Signature []byte
	// Arrivals has the times of its last few comments, the oldest first.
	Arrivals []time.Time
	// Settled is the status that a moderator gave the whole group, if one did.
	Settled model.Status
}

// LockBands makes other writers of some bands wait for the end of the transaction, so that two copies that come at
// once end in one group. A band that is new leads to the group fresh. It returns the group of each.
func (t *Tx) LockBands(bands []int64, fresh string) (groups []string, err error) {
	bands = slices.Compact(slices.Sorted(slices.Values(bands))) // taking locks in order rules out a deadlock
	now := millis(Now())
	err = t.insert("INSERT INTO sieve_bands (band, group_id, seen_at)", t.dialect.replacing("band", "seen_at"),
		len(bands), func(i int) []any { return []any{bands[i], fresh, now} })
	if err != nil {
		return nil, err
	}
	err = inBatches(bands, func(set string, args []any) (err error) {
		groups, err = column[string](t, "SELECT group_id FROM sieve_bands WHERE band IN "+set, args...)
		return err
	})
	return groups, err
}

// PointBands makes locked bands lead to a group.
func (t *Tx) PointBands(bands []int64, group string) error {
	return inBatches(bands, func(set string, args []any) error {
		_, err := t.exec("UPDATE sieve_bands SET group_id = ? WHERE band IN "+set, append([]any{group}, args...)...)
		return err
	})
}

const arrivalBytes = 8

// LockGroups reads those of some groups that exist, and makes their other writers wait.
func (t *Tx) LockGroups(ids []string) (groups []CopyGroup, err error) {
	err = inBatches(ids, func(set string, args []any) error {
		return t.each(func(scan scanner) error {
			var g CopyGroup
			var arrivals []byte
			err := scan(&g.ID, &g.Signature, &arrivals, &g.Settled)
			for ; len(arrivals) >= arrivalBytes; arrivals = arrivals[arrivalBytes:] {
				g.Arrivals = append(g.Arrivals, time.UnixMilli(int64(binary.BigEndian.Uint64(arrivals))))
			}
			groups = append(groups, g)
			return err
		}, "SELECT id, signature, arrivals, settled FROM sieve_groups WHERE id IN "+set+" ORDER BY id"+
			t.dialect.forUpdate, args...)
	})
	return groups, err
}

// SaveGroup stores a new group, or the arrivals of a locked one.
func (t *Tx) SaveGroup(g *CopyGroup) error {
	arrivals := []byte{}
	for _, at := range g.Arrivals {
		arrivals = binary.BigEndian.AppendUint64(arrivals, uint64(millis(at)))
	}
	_, err := t.exec("INSERT INTO sieve_groups (id, signature, arrivals, settled, seen_at) VALUES (?, ?, ?, '', ?) "+
		t.dialect.replacing("id", "arrivals", "seen_at"), g.ID, g.Signature, arrivals, millis(Now()))
	return err
}

// SettleGroup sets the Settled of a group.
func (t *Tx) SettleGroup(id string, status model.Status) error {
	_, err := t.exec("UPDATE sieve_groups SET settled = ? WHERE id = ?", string(status), id)
	return err
}

// ExpireGroups deletes some of the groups that have had no comment since a time, and reports whether there may
// be more. Their comments keep the id, so they can still be decided together.
func (t *Tx) ExpireGroups(before time.Time) (more bool, err error) {
	return expireUnseen[string](t, "sieve_groups", "id", before)
}

// ExpireBands is [Tx.ExpireGroups] for bands.
func (t *Tx) ExpireBands(before time.Time) (more bool, err error) {
	return expireUnseen[int64](t, "sieve_bands", "band", before)
}

func expireUnseen[Key string | int64](t *Tx, table, key string, before time.Time) (more bool, err error) {
	keys, err := column[Key](t, "SELECT "+key+" FROM "+table+" WHERE seen_at < ? ORDER BY seen_at LIMIT ?",
		millis(before), batchRows)
	if err != nil {
		return false, err
	}
	slices.Sort(keys)
	return len(keys) == batchRows, inBatches(keys, func(set string, args []any) error {
		_, err := t.exec("DELETE FROM "+table+" WHERE "+key+" IN "+set+" AND seen_at + 0 < ?", // + 0: not by its index
			append(args, millis(before))...)
		return err
	})
}
