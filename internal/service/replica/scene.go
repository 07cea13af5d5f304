package replica

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/scenebuild"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// Scene is a scene with its filter at one version.
type Scene struct {
	model.Scene
	Key      store.SceneKey
	Filter   *wordsieve.Filter
	Counters *SceneCounters
	// Model is nil if the scene has learned none. Its filter has it only while the scene learns.
	Model   *wordsieve.Model
	ModelID string

	storedJSON string
	options    []wordsieve.Option
	// fixed has the entries that come from no stored list. Parts of the built-in list are shared with other scenes.
	fixed      [][]wordsieve.Entry
	storedUses []scenebuild.ListUse
	live       *wordsieve.Live // nil until it is built, and after a failure
}

// NewScene checks all of a scene but that its lists exist. The result has no filter yet.
func NewScene(spec model.Scene) (*Scene, error) {
	if err := cmp.Or(spec.Validate(), model.CheckWebhook(spec.Webhook)); err != nil {
		return nil, err
	}
	for _, e := range spec.Entries {
		if err := store.CheckLabels(e); err != nil {
			return nil, err
		}
	}
	options, err := spec.Options()
	if err != nil {
		return nil, err
	}
	sc := &Scene{Scene: spec, options: options}
	for _, use := range spec.ListUses() {
		if err := store.CheckLabels(wordsieve.Entry{Word: use.List, Category: use.Category}); err != nil {
			return nil, fmt.Errorf("list_options: %w", err)
		}
		if !use.IsBuiltin() {
			sc.storedUses = append(sc.storedUses, use)
			continue
		}
		entries, err := BuiltinEntries(&use, spec.Without)
		if err != nil {
			return nil, err
		}
		sc.fixed = append(sc.fixed, entries)
	}
	sc.fixed = append(sc.fixed, spec.OwnEntries())
	return sc, nil
}

// builtins has the entries of each part of the built-in list that has been used, of which there are few.
var builtins sync.Map

// BuiltinEntries returns the adjusted entries of a use of the built-in list, less those of some words.
// They may be shared, and must not be changed.
func BuiltinEntries(use *scenebuild.ListUse, without []string) ([]wordsieve.Entry, error) {
	if len(without) > 0 { // such choices are without number, so they are not kept
		entries, err := use.BuiltinEntries(without)
		use.Adjust(entries)
		return entries, err
	}
	set := func(names []string) string {
		return strings.Join(slices.Compact(slices.Sorted(slices.Values(names))), "\x00")
	}
	key := [2]string{set(use.Languages), set(use.Categories)}
	cached, ok := builtins.Load(key)
	if !ok {
		entries, err := use.BuiltinEntries(nil)
		if err != nil {
			return nil, err
		}
		cached, _ = builtins.LoadOrStore(key, entries)
	}
	entries := cached.([]wordsieve.Entry)
	if use.Adjusts() {
		entries = slices.Clone(entries)
		use.Adjust(entries)
	}
	return entries, nil
}

// ParseScene reads and checks a stored definition.
func ParseScene(name, definition string) (*Scene, error) {
	var spec model.Scene
	if err := cmp.Or(refusal.CheckName("scene", name), model.DecodeStrictly(definition, &spec)); err != nil {
		return nil, err
	}
	spec.Name = name
	return NewScene(spec)
}

// redefine returns the next version of sc, which may be nil, for [Scene.update] to
// complete. If the definition has a fault the old one stays, if there is one.
func (sc *Scene) redefine(name string, config *store.Config, m *metrics) (*Scene, error) {
	key, definition := config.SceneKey(name), config.Scenes[name]
	if sc != nil && sc.Key != key { // it was deleted, and another has its name
		sc = nil
	}
	if sc != nil && sc.storedJSON == definition {
		return new(*sc), nil
	}
	next, err := ParseScene(name, definition)
	switch {
	case err == nil:
		next.Key, next.storedJSON, next.Counters = key, definition, m.scene(name)
		return next, nil
	case sc == nil:
		return nil, err
	}
	return new(*sc), err
}

// MissingList returns an error if a scene names a list that a config does not have.
func MissingList(spec *model.Scene, config store.Config) error {
	for i, name := range slices.Concat(spec.Lists, spec.AllowLists) {
		if _, ok := config.Lists[name]; !ok && (name != scenebuild.BuiltinList || i >= len(spec.Lists)) {
			return refusal.Invalid.Errorf("there is no stored list %.80q", name)
		}
	}
	return nil
}
