package comments

import (
	"context"
	"hash/fnv"
	"slices"
	"time"

	"github.com/wordsieve/wordsieve/internal/scenebuild"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// MaxGroupDecision is the most comments that one decision on a group settles, and that one undo takes back.
const MaxGroupDecision = 10_000

// joinGroup puts a comment in the group of its near-duplicates, and holds it if they are a flood. was is the comment
// before an edit, or nil. Only a few rows are touched, each by its key, however many comments there are.
func joinGroup(t *store.Tx, c *store.Comment, j *judgement, was *store.Comment) error {
	c.Group = ""
	if j.fingerprint == nil {
		return nil
	}
	group, err := findGroup(t, j)
	if err != nil {
		return err
	}
	c.Group = group.ID
	flood := j.scene.Flood
	var isFlood bool
	if was != nil && was.Group == group.ID { // mending a slip makes no further copy, and frees none
		isFlood = was.Hold == model.HoldFlood && group.Settled != model.Approved
	} else if flood != (scenebuild.Flood{}) && !j.fingerprint.Commonplace {
		isFlood = arrive(group, flood)
	}
	if isFlood && c.Status == model.Approved {
		c.Status, c.Hold, c.Hint = model.Pending, model.HoldFlood, ""
	}
	return t.SaveGroup(group)
}

// findGroup locks and returns the group that a text is most like, or else a new one.
func findGroup(t *store.Tx, j *judgement) (*store.CopyGroup, error) {
	scene := fnv.New64a()
	scene.Write([]byte(j.scene.Key))
	var bands []int64
	for _, band := range j.fingerprint.Bands {
		bands = append(bands, int64(band^scene.Sum64()))
	}
	group := &store.CopyGroup{Signature: j.fingerprint.Signature[:]}
	group.ID, _ = store.NewID()
	ids, err := t.LockBands(bands, group.ID)
	isOther := func(id string) bool { return id != group.ID }
	if err != nil || !slices.ContainsFunc(ids, isOther) {
		return group, err
	}
	candidates, err := t.LockGroups(ids)
	if err != nil {
		return nil, err
	}
	best := 0
	for i := range candidates {
		if likeness := j.fingerprint.Likeness(candidates[i].Signature); likeness > best {
			group, best = &candidates[i], likeness
		}
	}
	if slices.ContainsFunc(ids, isOther) {
		err = t.PointBands(bands, group.ID)
	}
	return group, err
}

// arrive notes a further copy in a group, and reports whether it is part of a flood.
func arrive(group *store.CopyGroup, flood scenebuild.Flood) bool {
	now := store.Now()
	recent := slices.DeleteFunc(group.Arrivals, func(at time.Time) bool { return now.Sub(at) >= flood.Within() })
	isFlood := len(recent) >= flood.After
	recent = append(recent, now)
	group.Arrivals = recent[max(0, len(recent)-flood.After):]
	if group.Settled != "" {
		return group.Settled == model.Rejected
	}
	return isFlood
}

// DecideGroup judges a comment, and with it the copies that no moderator has decided.
//
// A rejection takes those that wait and those that were published. An approval takes only those that wait for no
// other reason than this one did, so that a copy cannot slip in a word that the moderator has not seen.
func (s *Service) DecideGroup(
	ctx context.Context, c *access.Caller, id string, d model.Decision,
) (outcome model.GroupOutcome, err error) {
	if d.Status == model.Pending {
		return outcome, refusal.Invalid.Errorf("a group can only be approved or rejected")
	}
	shown, err := s.readComment(ctx, c, id)
	if err != nil {
		return outcome, err
	}
	if d.Revision == 0 && shown.Edits == 0 && !shown.IsDecided() {
		d.Revision = shown.Revision // so that it is this very text, and this group, that is decided
	}
	// Deciding one that is decided so already goes on with the copies that came later, or were past the limit.
	outcome.Revisions = map[string]int{}
	if !shown.IsDecided() || shown.Status != d.Status || shown.OpenReports > 0 {
		decided, err := s.Decide(ctx, c, id, d)
		if err != nil {
			return outcome, err
		}
		outcome.Revisions[id] = decided.Revision
	}
	if shown.Group == "" || shown.IsDecided() && shown.LastChange == store.ByEdit && len(outcome.Revisions) == 0 {
		return outcome, nil
	}
	err = s.store.Write(ctx, func(t *store.Tx) error { return t.SettleGroup(shown.Group, d.Status) })
	if err != nil {
		return outcome, err
	}
	rule := decision{BulkDecision: model.BulkDecision{Status: d.Status, Reason: d.Reason, Note: d.Note}}
	rule.applies = func(other *store.Comment) bool {
		return other.Group == shown.Group && (d.Status == model.Rejected || waitsAsCopyOf(other, shown))
	}
	statuses := []model.Status{model.Pending}
	if d.Status == model.Rejected {
		statuses = append(statuses, model.Approved)
	}
	for _, status := range statuses {
		selection := store.Selection{Group: shown.Group, Status: status}
		outcome.More, err = s.decideSelection(ctx, c, selection, rule, outcome.Revisions, MaxGroupDecision)
		if err != nil || outcome.More {
			break
		}
	}
	return outcome, err
}

// waitsAsCopyOf reports whether all that holds a comment was also seen in another.
func waitsAsCopyOf(c, seen *store.Comment) bool {
	isUnseen := func(cause store.Cause) bool { return !slices.Contains(seen.Causes, cause) }
	heldAlike := c.Hold == "" || c.Hold == model.HoldFlood || c.Hold == model.HoldModel && seen.Suspected
	return heldAlike && c.Fault == "" && c.OpenReports == 0 && !slices.ContainsFunc(c.Causes, isUnseen)
}
