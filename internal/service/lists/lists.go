// Package lists manages the stored word lists: it edits, imports, searches, exports and rolls them back, and picks up
// rows that were changed in SQL.
//
// It reads from the replica, and makes each change as one version through it.
package lists

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/wordsieve/wordsieve/internal/scenebuild"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/job"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/preview"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/replica"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// maxLists is the most lists that there can be.
const maxLists = 10_000

// Service manages the stored lists. An import or export takes a turn of bulk, since it needs much memory.
type Service struct {
	store   *store.Store
	replica *replica.Replica
	preview *preview.Service
	bulk    job.Turns
}

// New returns a [Service] that uses these parts of its node.
func New(db *store.Store, r *replica.Replica, p *preview.Service, bulk job.Turns) *Service {
	return &Service{store: db, replica: r, preview: p, bulk: bulk}
}

// All returns the lists that a caller may read, by name.
func (s *Service) All(c *access.Caller) []model.List {
	v := s.replica.View()
	return slices.DeleteFunc(allLists(v), func(list model.List) bool { return !canRead(v, c, list.Name) })
}

func allLists(v *replica.View) []model.List {
	return slices.SortedFunc(maps.Values(v.Config.Lists), func(a, b model.List) int {
		return cmp.Compare(a.Name, b.Name)
	})
}

// List returns one list.
func (s *Service) List(c *access.Caller, name string) (model.List, error) {
	if err := s.checkReader(c, name); err != nil {
		return model.List{}, err
	}
	return s.find(name)
}

func (s *Service) find(name string) (model.List, error) {
	list, ok := s.replica.View().Config.Lists[name]
	if !ok {
		return list, replica.NoList(name)
	}
	return list, nil
}

// CreateList creates an empty list.
func (s *Service) CreateList(ctx context.Context, c *access.Caller, list model.NewList) (model.List, error) {
	err := cmp.Or(
		refusal.CheckName("list", list.Name),
		refusal.CheckLength("description", list.Description, refusal.MaxRemark),
	)
	if err != nil {
		return model.List{}, err
	}
	creation := model.ListChange(c.Name, list.Name, "create", "")
	change, err := s.replica.Change(ctx, creation, func(d *replica.Draft) error {
		if _, taken := d.Stored.Lists[list.Name]; taken || list.Name == scenebuild.BuiltinList {
			return refusal.Conflict.Errorf("there is a list %q already", list.Name)
		}
		if err := refusal.CheckRoom("lists", len(d.Stored.Lists), maxLists); err != nil {
			return err
		}
		return d.CreateList(list)
	})
	return model.List{
		Name: list.Name, Description: list.Description, Version: change.Version, UpdatedAt: change.At,
	}, err
}

// DeleteList deletes a list that no scene uses. Its words go into the history, so that
// creating it again and rolling it back restores them.
func (s *Service) DeleteList(ctx context.Context, c *access.Caller, name string) (model.Change, error) {
	return s.replica.Change(ctx, model.ListChange(c.Name, name, "delete", ""), func(d *replica.Draft) error {
		for _, sc := range s.replica.View().Scenes {
			if sc.UsesList(name) && name != scenebuild.BuiltinList {
				return refusal.Conflict.Errorf("the scene %q uses the list %q", sc.Name, name)
			}
		}
		words, err := s.allWords(d)
		if err == nil {
			err = s.rewrite(d, words, func(string, store.Group) (store.Group, error) { return "", nil })
		}
		if err != nil && !errors.Is(err, replica.ErrUnchanged) {
			return err
		}
		return d.DeleteList(name)
	})
}
