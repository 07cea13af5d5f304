package lists

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/replica"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// numberAfter reads the cursor of a page that goes by numbers, or returns first for the first page.
func numberAfter(p model.Paging, first int64) (int64, error) {
	if p.After == "" {
		return first, nil
	}
	n, err := strconv.ParseInt(p.After, 10, 64)
	if err != nil {
		return 0, refusal.ErrCursor
	}
	return n, nil
}

// History returns changes, newest first. Only admins may see those to keys, scenes and settings.
func (s *Service) History(
	ctx context.Context, c *access.Caller, q model.HistoryQuery,
) (page model.Page[model.Change], err error) {
	before, err := numberAfter(q.Paging, math.MaxInt64)
	if err == nil && q.List == "" {
		err = c.May(access.Manage)
	}
	if err == nil {
		err = s.checkReader(c, q.List)
	}
	if err != nil {
		return page, err
	}
	limit := q.Size()
	err = s.store.Do(ctx, func(t *store.Tx) error {
		hidden, err := hiddenUntil(t, c, q.List)
		if err != nil {
			return err
		}
		page.Items, err = t.Changes(q, hidden, before, limit+1)
		return err
	})
	if len(page.Items) > limit {
		page.Items, page.Next = page.Items[:limit], fmt.Sprint(page.Items[limit-1].Version)
	}
	return page, err
}

// Differences returns what one version did to the words of a list.
func (s *Service) Differences(
	ctx context.Context, c *access.Caller, version int64, p model.Paging,
) (page model.Page[model.Difference], err error) {
	first, err := numberAfter(p, 0)
	if err != nil || first < 0 || first > math.MaxInt32 {
		return page, refusal.ErrCursor
	}
	limit := p.Size()
	var stored []store.Difference
	err = s.store.Do(ctx, func(t *store.Tx) (err error) {
		if err := s.checkVersion(t, c, version); err != nil {
			return err
		}
		stored, err = t.Differences(version, first, limit+1)
		return err
	})
	if errors.Is(err, store.ErrNotFound) {
		return page, refusal.NotFound.Errorf("there is no version %d", version)
	}
	if len(stored) > limit {
		stored, page.Next = stored[:limit], fmt.Sprint(first+int64(limit))
	}
	page.Items = store.Describe(stored)
	return page, err
}

// becomeAs returns the rule that gives each word the entries that it has in words.
func becomeAs(words store.Words) wordRule {
	return func(word string, _ store.Group) (store.Group, error) { return words[word], nil }
}

// Rollback makes a list what it was at a version, as a new version.
func (s *Service) Rollback(ctx context.Context, c *access.Caller, list string, r model.Rollback) (model.Change, error) {
	note := cmp.Or(r.Note, fmt.Sprint("to version ", r.Version))
	return s.replica.Change(ctx, model.ListChange(c.Name, list, "rollback", note), func(d *replica.Draft) error {
		if r.Version == 0 || r.Version >= d.Version {
			return refusal.Invalid.Errorf("there is no version %d; the newest is %d", r.Version, d.Version-1)
		}
		was, err := d.Undo(list, r.Version)
		if err != nil {
			return err
		}
		return s.rewrite(d, was, becomeAs(was))
	})
}
