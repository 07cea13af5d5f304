package scenes

import (
	"context"
	"fmt"
	"slices"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/scenebuild"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/lists"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/preview"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/replica"
)

// Allow adds allow phrases to one scene, and to no other.
func (s *Service) Allow(ctx context.Context, c *access.Caller, scene string, phrases ...string) (model.Change, error) {
	edit := model.Edit{Add: model.Enabled(wordsieve.Words(phrases...)...)}
	if err := lists.CheckEdit(edit); err != nil {
		return model.Change{}, err
	}
	list, err := s.ownList(ctx, c, scene, allowLists)
	if err != nil {
		return model.Change{}, err
	}
	return s.lists.Edit(ctx, c, list, edit)
}

// AllowRetractably is [Service.Allow], but leaves alone the phrases that are in force, and says which it added.
func (s *Service) AllowRetractably(
	ctx context.Context, c *access.Caller, scene string, phrases ...string,
) (lists.Addition, error) {
	entries := wordsieve.Words(phrases...)
	if err := lists.CheckEdit(model.Edit{Add: model.Enabled(entries...)}); err != nil {
		return lists.Addition{}, err
	}
	list, err := s.ownList(ctx, c, scene, allowLists)
	if err != nil {
		return lists.Addition{}, err
	}
	return s.lists.Ensure(ctx, c, list, entries)
}

// PreviewAllow says what adding allow phrases to one scene would do.
func (s *Service) PreviewAllow(
	ctx context.Context, c *access.Caller, scene string, phrases ...string,
) (*preview.Preview, error) {
	return s.previewOwn(ctx, c, scene, allowLists, wordsieve.Words(phrases...))
}

// PreviewEntry says what adding an entry to one scene would do.
func (s *Service) PreviewEntry(
	ctx context.Context, c *access.Caller, scene string, e wordsieve.Entry,
) (*preview.Preview, error) {
	return s.previewOwn(ctx, c, scene, entryLists, []wordsieve.Entry{e})
}

func (s *Service) previewOwn(
	ctx context.Context, c *access.Caller, scene string, kind listKind, entries []wordsieve.Entry,
) (*preview.Preview, error) {
	spec, err := s.Scene(c, scene)
	if err != nil {
		return nil, err
	}
	list, exists := kind.ownName(s.replica.View(), &spec)
	if !exists {
		kind.addTo(&spec, list)
	}
	differences, err := s.lists.EnsureDifferences(list, entries)
	if err != nil {
		return nil, err
	}
	spec.Webhook = model.Webhook{} // which has no bearing on verdicts
	next, err := replica.NewScene(spec)
	if err != nil {
		return nil, refusal.Invalid.Errorf("%v", err)
	}
	return s.preview.OfOwnList(ctx, next, list, differences)
}

// listKind is one of the two ways in which a scene uses lists.
type listKind struct {
	suffix string // of the name of a new list
	field  func(*model.Scene) *[]string
}

var (
	allowLists = listKind{"allow", func(spec *model.Scene) *[]string { return &spec.AllowLists }}
	entryLists = listKind{"words", func(spec *model.Scene) *[]string { return &spec.Lists }}
)

func (k listKind) addTo(spec *model.Scene, list string) {
	*k.field(spec) = append(slices.Clip(*k.field(spec)), list)
}

// ownName returns the first of a scene's lists of this kind that no other scene uses, or else a name for a new one.
func (k listKind) ownName(v *replica.View, spec *model.Scene) (name string, exists bool) {
	for _, name := range *k.field(spec) {
		if name != scenebuild.BuiltinList && !usedBeside(v, spec.Name, name) {
			return name, true
		}
	}
	name = fmt.Sprintf("%.50s-%s", spec.Name, k.suffix)
	for n := 2; v.Config.Lists[name].Name != ""; n++ {
		name = fmt.Sprintf("%.50s-%s-%d", spec.Name, k.suffix, n)
	}
	return name, false
}

// ownList returns a list of a scene that no other scene uses. If there is none, the scene gets a new one.
func (s *Service) ownList(ctx context.Context, c *access.Caller, scene string, kind listKind) (string, error) {
	if err := s.replica.Refresh(ctx); err != nil {
		return "", err
	}
	spec, err := s.Scene(c, scene)
	if err != nil {
		return "", err
	}
	name, exists := kind.ownName(s.replica.View(), &spec)
	if exists {
		return name, nil
	}
	if _, err := s.lists.CreateList(ctx, c, model.NewList{Name: name}); err != nil {
		return "", err
	}
	_, err = s.changeScene(ctx, c, spec.Name, "", func(current model.Scene, exists bool) (model.Scene, error) {
		if !exists {
			return current, replica.NoScene(spec.Name)
		}
		kind.addTo(&current, name)
		return current, nil
	})
	return name, err
}

// usedBeside reports whether any scene but one uses a list.
func usedBeside(v *replica.View, scene, list string) bool {
	for name, other := range v.Scenes {
		if name != scene && other.UsesList(list) {
			return true
		}
	}
	return false
}

// AddEntry adds an entry to one scene, and to no other. Unlike an edit, it never replaces one.
func (s *Service) AddEntry(
	ctx context.Context, c *access.Caller, scene string, e wordsieve.Entry,
) (model.Change, error) {
	if err := lists.CheckEdit(model.Edit{Add: model.Enabled(e)}); err != nil {
		return model.Change{}, err
	}
	list, err := s.ownList(ctx, c, scene, entryLists)
	if err != nil {
		return model.Change{}, err
	}
	return s.lists.AddNew(ctx, c, list, e)
}
