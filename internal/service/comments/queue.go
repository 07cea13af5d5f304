package comments

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/checks"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/store"
	"github.com/wordsieve/wordsieve/internal/verdictjson"
)

// MaxCounted is where counts of waiting comments and of copies stop.
const MaxCounted = store.MaxCounted

// The details of a comment have its newest few versions and reports. Pages of their own have the rest.
const shownVersions, shownReports = 5, 10

// forModerators returns a comment with its original, and with the offsets of its hits in a unit.
func forModerators(c *store.Comment, unit verdictjson.Unit) model.FullComment {
	full := c.FullComment
	full.Comment = forApplication(c)
	unit.Recount(full.Text, full.Hits)
	for i := range full.Pieces {
		p := &full.Pieces[i]
		asHit := []wordsieve.Hit{{Text: p.Text, Start: p.Start, End: p.End}}
		unit.Recount(full.Text, asHit)
		p.Start, p.End = asHit[0].Start, asHit[0].End
	}
	return full
}

// isCursor reports whether a page can start after this: it is an id, or is empty for the first page.
func isCursor(after string) bool {
	_, isID := store.TimeOf(after)
	return isID || after == ""
}

// selectionOf returns what a query chooses, but for its scenes.
func selectionOf(q model.QueueQuery) (store.Selection, error) {
	s := store.Selection{
		Status: cmp.Or(q.Status, model.Pending), Category: q.Category, Author: q.Author, Reference: q.Reference,
		Group: q.Group, Search: q.Search, Newest: q.Newest, After: q.After, Limit: q.Size(),
		Suspected: q.Suspected,
	}
	switch {
	case !isCursor(q.After):
		return s, refusal.ErrCursor
	case q.SceneDeleted && q.Scene == "":
		return s, refusal.Invalid.Errorf("scene_deleted needs the name of a scene in scene")
	case q.Suspected && q.Scene == "":
		return s, refusal.Invalid.Errorf("suspected needs the name of a scene in scene")
	case q.Reported && q.Appealed:
		return s, refusal.Invalid.Errorf("reported and appealed do not go together")
	case q.Reported:
		s.Attention = store.Reported
	case q.Appealed:
		s.Attention = store.Appealed
	}
	if q.Status == model.AnyStatus || q.Status == "" && (q.Reported || q.Suspected || q.Reference != "") {
		s.Status = ""
	}
	// A narrower query could leave out the comment that stands for a group, and with it all the rest.
	isNarrowed := q.Category+q.Author+q.Reference+q.Group+q.Search+s.Attention != "" || q.Suspected
	s.OnePerGroup = q.Grouped && s.Status != "" && !isNarrowed
	return s, nil
}

// scenesFor returns the scenes in which a caller's query looks. Nil stands for all.
func scenesFor(t *store.Tx, c *access.Caller, name string, deleted bool) ([]store.SceneKey, error) {
	if name == "" {
		return c.SceneKeys(), nil
	}
	scenes, err := t.QueuedScenes(name, deleted)
	if err != nil {
		return nil, err
	}
	if len(c.SceneKeys()) == 0 {
		if len(scenes) == 0 {
			return []store.SceneKey{store.NoScene}, nil
		}
		return scenes, nil
	}
	scenes = slices.DeleteFunc(scenes, func(scene store.SceneKey) bool { return !c.Sees(scene) })
	if len(scenes) == 0 {
		return nil, access.ForbiddenScene(name)
	}
	return scenes, nil
}

// Queue returns a page of comments for a moderator.
func (s *Service) Queue(
	ctx context.Context, c *access.Caller, q model.QueueQuery,
) (page model.Page[model.FullComment], err error) {
	selection, err := selectionOf(q)
	if err != nil {
		return page, err
	}
	return s.readQueue(ctx, c, q, selection)
}

// UndecidedQueue is [Service.Queue] without the comments that a moderator has decided.
func (s *Service) UndecidedQueue(
	ctx context.Context, c *access.Caller, q model.QueueQuery,
) (page model.Page[model.FullComment], err error) {
	selection, err := selectionOf(q)
	if err != nil {
		return page, err
	}
	selection.Undecided = true
	return s.readQueue(ctx, c, q, selection)
}

func (s *Service) readQueue(
	ctx context.Context, c *access.Caller, q model.QueueQuery, selection store.Selection,
) (page model.Page[model.FullComment], err error) {
	unit, err := checks.UnitOf(q.Offsets)
	if err != nil {
		return page, err
	}
	err = s.store.Do(ctx, func(t *store.Tx) (err error) {
		selection.Scenes, err = scenesFor(t, c, q.Scene, q.SceneDeleted)
		if err != nil {
			return err
		}
		var comments []*store.Comment
		comments, page.Next, err = t.Comments(selection)
		if err == nil {
			err = t.MarkDeletedScenes(comments...)
		}
		if err == nil && (q.Details || q.Grouped) {
			err = countCopies(t, comments)
		}
		if err == nil && (q.Details || q.Reported) {
			err = s.addDetails(t, comments)
		}
		for _, comment := range comments {
			page.Items = append(page.Items, forModerators(comment, unit))
		}
		return err
	})
	return page, err
}

// countCopies sets the Copies of comments.
func countCopies(t *store.Tx, comments []*store.Comment) (err error) {
	type sameStatus struct {
		group  string
		status model.Status
	}
	counts := map[sameStatus]int{}
	for _, c := range comments {
		key := sameStatus{c.Group, c.Status}
		if c.Group != "" && counts[key] == 0 {
			counts[key], err = t.CountComments(store.Selection{Group: c.Group, Status: c.Status})
			if err != nil {
				return err
			}
		}
		c.Copies = counts[key]
	}
	return nil
}

// addDetails gives comments their versions, reports, authors' records, claims and pieces.
func (s *Service) addDetails(t *store.Tx, comments []*store.Comment) error {
	ids := make([]string, len(comments))
	for i, c := range comments {
		ids[i] = c.ID
	}
	claimants, err := t.Claimants(ids)
	if err != nil {
		return err
	}
	records := map[sceneAuthor]*model.Author{}
	for _, c := range comments {
		c.ClaimedBy = claimants[c.ID]
		if sc := s.replica.View().Scenes[c.Scene]; c.Suspected && sc != nil && sc.Key == c.SceneKey {
			c.Pieces = sc.Filter.Pieces(c.Text[:min(len(c.Text), checks.MaxExplained)])
		}
		if c.Edits > 0 {
			c.Versions, err = t.Versions(c.ID, math.MaxInt32, shownVersions)
		}
		if err == nil && (c.OpenReports > 0 || c.Revision > 1) { // only a later revision can have closed one
			c.Reports, err = t.Reports(c.ID, "", shownReports)
		}
		who := authorOf(c)
		if err == nil && c.Author != "" && records[who] == nil {
			records[who], err = recordOf(t, who)
		}
		if err != nil {
			return err
		}
		c.AuthorRecord = records[who]
	}
	return nil
}

// FullComment returns one comment with its original and its details.
func (s *Service) FullComment(
	ctx context.Context, c *access.Caller, id string, offsets model.Unit,
) (model.FullComment, error) {
	unit, err := checks.UnitOf(offsets)
	if err != nil {
		return model.FullComment{}, err
	}
	comment, err := s.readComment(ctx, c, id)
	if err != nil {
		return model.FullComment{}, err
	}
	err = s.store.Do(ctx, func(t *store.Tx) error {
		if err := countCopies(t, []*store.Comment{comment}); err != nil {
			return err
		}
		return s.addDetails(t, []*store.Comment{comment})
	})
	return forModerators(comment, unit), err
}

// Counts returns how much waits for a moderator in a scene, or else in all that the caller sees.
func (s *Service) Counts(ctx context.Context, c *access.Caller, scene string) (n model.QueueCounts, err error) {
	err = s.store.Do(ctx, func(t *store.Tx) error {
		scenes, err := scenesFor(t, c, scene, false)
		if err != nil {
			return err
		}
		for count, selection := range map[*int]store.Selection{
			&n.Pending:  {Scenes: scenes, Status: model.Pending},
			&n.Reported: {Scenes: scenes, Attention: store.Reported},
			&n.Appealed: {Scenes: scenes, Attention: store.Appealed},
		} {
			*count, err = t.CountComments(selection)
			if err != nil {
				return err
			}
		}
		return nil
	})
	return n, err
}

// Pending returns how many comments wait in the caller's scenes, and since when.
func (s *Service) Pending(ctx context.Context, c *access.Caller) (b store.Backlog, err error) {
	err = s.store.Do(ctx, func(t *store.Tx) (err error) {
		b, err = t.Pending(c.SceneKeys()...)
		return err
	})
	return b, err
}

// Decisions returns who decided or deleted which comments, and who gave which standings, newest first.
func (s *Service) Decisions(
	ctx context.Context, q model.DecisionQuery,
) (page model.Page[model.PastDecision], err error) {
	if !isCursor(q.After) {
		return page, refusal.ErrCursor
	}
	limit := q.Size()
	q.Limit = limit + 1
	err = s.store.Do(ctx, func(t *store.Tx) (err error) {
		page.Items, err = t.Decisions(q)
		return err
	})
	return model.PageOf(page.Items, limit, func(d model.PastDecision) string { return d.ID }), err
}
