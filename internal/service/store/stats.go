package store

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strings"
	"time"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/service/model"
)

// Slot is one hour of one scene.
type Slot struct {
	Hour  int64 // since 1970
	Scene SceneKey
}

const hourSeconds = 3600

// entryHashBytes is how much of a hash stands for a word and its category in the key of sieve_hits.
const entryHashBytes = 12

// HourOf returns the [Slot.Hour] of a time.
func HourOf(t time.Time) int64 { return t.Unix() / hourSeconds }

// EntrySlot is one hour of one entry in one scene.
type EntrySlot struct {
	Slot
	Cause
}

// EntryCounts are those of [model.HitCount].
type EntryCounts struct{ Hits, Reviewed, Overturned int64 }

// VerdictSlot is one hour of one action in one scene.
type VerdictSlot struct {
	Slot
	Action wordsieve.Action
}

// Counts are additions to the statistics.
type Counts struct {
	Entries  map[EntrySlot]EntryCounts
	Verdicts map[VerdictSlot]int64
	Latency  map[LatencySlot]int64
}

// LatencySlot is one hour of the checks that took under 2^Bucket microseconds, and at least half that.
type LatencySlot struct{ Hour, Bucket int64 }

// AddCounts adds to the statistics. Every node takes the rows in the same order, so none deadlock.
func (t *Tx) AddCounts(c Counts) error {
	var entries, verdicts, latency [][]any
	for slot, n := range c.Entries {
		hash := sha256.Sum256([]byte(slot.Word + "\x00" + slot.Category))
		entries = append(entries, []any{
			slot.Hour, string(slot.Scene), hex.EncodeToString(hash[:entryHashBytes]), slot.Word, slot.Category,
			n.Hits, n.Reviewed, n.Overturned,
		})
	}
	for slot, n := range c.Verdicts {
		verdicts = append(verdicts, []any{slot.Hour, string(slot.Scene), slot.Action.String(), n})
	}
	for slot, n := range c.Latency {
		latency = append(latency, []any{slot.Hour, slot.Bucket, n})
	}
	add := func(table, key, others string, rows [][]any, counts ...string) error {
		slices.SortFunc(rows, func(a, b []any) int { return slices.CompareFunc(a, b, compareValues) })
		return t.insert("INSERT INTO "+table+" ("+key+others+", "+strings.Join(counts, ", ")+")",
			t.dialect.adding(table, key, counts...),
			len(rows), func(i int) []any { return rows[i] })
	}
	err := add("sieve_hits", "hour, scene, entry", ", word, category", entries, "hits", "reviewed", "overturned")
	if err != nil {
		return err
	}
	if err := add("sieve_latency", "hour, bucket", "", latency, "texts"); err != nil {
		return err
	}
	return add("sieve_verdicts", "hour, scene, action", "", verdicts, "texts")
}

func compareValues(a, b any) int {
	if text, ok := a.(string); ok {
		return cmp.Compare(text, b.(string))
	}
	return cmp.Compare(a.(int64), b.(int64))
}

// Latency adds up the checks of all scenes, by bucket. The period has both its ends.
func (t *Tx) Latency(p model.Period) (texts map[int64]int64, err error) {
	c, _ := period(p)
	texts = map[int64]int64{}
	return texts, t.each(func(scan scanner) error {
		var bucket, n int64
		err := scan(&bucket, &n)
		texts[bucket] = n
		return err
	}, "SELECT bucket, SUM(texts) FROM sieve_latency"+c.where()+" GROUP BY bucket", c.args...)
}

// period returns the conditions on the hours of p, which has both its ends, and the first hour of a row's interval.
func period(p model.Period) (c conditions, interval string) {
	c.add("hour >= ? AND hour <= ?", HourOf(p.From), HourOf(p.To.Add(-1)))
	return c, map[string]string{"hour": "hour", "day": "hour - hour % 24", "": "hour * 0"}[p.Interval]
}

func timeOfHour(hour int64) time.Time {
	if hour == 0 {
		return time.Time{}
	}
	return time.Unix(hour*hourSeconds, 0).UTC()
}

// Hits adds up hits, the newest interval first. The query has both its ends and a limit.
// Unless within is empty, only those scenes count.
func (t *Tx) Hits(q model.HitQuery, within []SceneKey) (counts []model.HitCount, err error) {
	c, interval := period(q.Period)
	c.inScenes(within)
	if err := t.limitToScene(&c, q.Scene); err != nil {
		return nil, err
	}
	c.equal("category", q.Category)
	c.equal("word", q.Word)
	group, names := "entry", "'', MIN(category), MIN(word)"
	switch q.By {
	case "category":
		group, names = "category", "'', category, ''"
	case "scene":
		group, names = "scene", "scene, '', ''"
	}
	const byHits, byOverturned = "5 DESC", "7 DESC, 6 DESC, 5 DESC" // by the numbers of the columns below
	order := byHits
	if q.Sort == "overturned" {
		order = byOverturned
	}
	var scenes []SceneKey
	err = t.each(func(scan scanner) error {
		var n model.HitCount
		var hour int64
		var scene SceneKey
		err := scan(&hour, &scene, &n.Category, &n.Word, &n.Hits, &n.Reviewed, &n.Overturned)
		scenes = append(scenes, scene)
		n.Time = timeOfHour(hour)
		counts = append(counts, n)
		return err
	}, "SELECT "+interval+", "+names+", SUM(hits), SUM(reviewed), SUM(overturned) FROM sieve_hits"+c.where()+
		" GROUP BY 1, "+group+" ORDER BY 1 DESC, "+order+", "+group+" LIMIT ?", append(c.args, q.Limit)...)
	if err != nil || q.By != "scene" {
		return counts, err
	}
	deleted, err := t.deletedScenes(scenes)
	for i, scene := range scenes {
		counts[i].Scene, counts[i].SceneDeleted = scene.Name(), deleted[scene]
	}
	return counts, err
}

// Verdicts adds up verdicts, the newest interval first. The period has both its ends.
// Unless within is empty, only those scenes count.
func (t *Tx) Verdicts(p model.Period, within []SceneKey) (counts []model.VerdictCount, err error) {
	c, interval := period(p)
	c.inScenes(within)
	if err := t.limitToScene(&c, p.Scene); err != nil {
		return nil, err
	}
	err = t.each(func(scan scanner) error {
		var n model.VerdictCount
		var hour int64
		var action []byte
		err := cmp.Or(scan(&hour, &action, &n.Texts), n.Action.UnmarshalText(action))
		n.Time = timeOfHour(hour)
		counts = append(counts, n)
		return err
	}, "SELECT "+interval+", action, SUM(texts) FROM sieve_verdicts"+c.where()+
		" GROUP BY 1, action ORDER BY 1 DESC, action", c.args...)
	return counts, err
}

// ExpireCounts deletes the oldest hour of statistics if it is before a time, and reports whether it did.
func (t *Tx) ExpireCounts(before time.Time) (more bool, err error) {
	for _, table := range []string{"sieve_hits", "sieve_latency", "sieve_verdicts"} {
		var oldest int64
		if err := t.one(into(&oldest), "SELECT COALESCE(MIN(hour), 0) FROM "+table); err != nil {
			return false, err
		}
		if oldest > 0 && oldest < HourOf(before) {
			if _, err := t.exec("DELETE FROM "+table+" WHERE hour = ?", oldest); err != nil {
				return false, err
			}
			more = true
		}
	}
	return more, nil
}
