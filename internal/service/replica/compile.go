package replica

import (
	"fmt"
	"maps"
	"slices"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/engine/detect"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// maxEdit is the number of changed words past which building afresh is quicker.
const maxEdit = 2000

// update brings the filter up to the lists, which already have the update.
func (sc *Scene) update(lists map[string]store.Words, u *store.Update) (err error) {
	changed, editable := sc.changedWords(u)
	if !editable {
		sc.live, err = newLiveOrEmpty(sc.gather(lists))
	} else if len(changed) > 0 {
		// A Live removes by word, so the word's entries in the scene's other lists are added again.
		_, err = sc.live.Update(sc.entries(lists, changed), slices.Collect(maps.Keys(changed)))
	}
	if err != nil {
		sc.live = nil
		return fmt.Errorf("building it: %w", err)
	}
	sc.Filter = sc.live.Filter()
	return nil
}

// changedWords returns the scene's words that an update touches, or false if the filter is to be built afresh.
func (sc *Scene) changedWords(u *store.Update) (changed store.Words, editable bool) {
	allowChanged := slices.ContainsFunc(sc.AllowLists, func(name string) bool { return len(u.Lists[name]) > 0 })
	if sc.live == nil || u.Whole || allowChanged {
		return nil, false
	}
	changed = store.Words{}
	for _, name := range sc.Lists {
		if len(changed)+len(u.Lists[name]) > maxEdit {
			return nil, false
		}
		maps.Copy(changed, u.Lists[name])
	}
	return changed, true
}

// TrialFilter builds the filter that a scene would have after some differences to a list. It changes nothing.
func (r *Replica) TrialFilter(sc *Scene, list string, differences []store.Difference) (*wordsieve.Filter, error) {
	var entries []wordsieve.Entry
	var options []wordsieve.Option
	r.ReadLists(func(current map[string]store.Words) {
		lists := maps.Clone(current)
		if len(differences) > 0 {
			lists[list] = store.Words{} // it may be a list that is yet to be made
			maps.Copy(lists[list], current[list])
			for _, d := range differences {
				lists[list][d.Word] = d.Became
			}
		}
		entries, options = sc.gather(lists)
	})
	live, err := newLiveOrEmpty(entries, options)
	if err != nil {
		return nil, err
	}
	if current := r.View().Scenes[sc.Name]; current != nil && sc.Learns() {
		return live.Filter().WithModel(current.Model), nil
	}
	return live.Filter(), nil
}

// newLiveOrEmpty builds a filter that may have no entries, since a new list has none.
func newLiveOrEmpty(entries []wordsieve.Entry, options []wordsieve.Option) (*wordsieve.Live, error) {
	if len(entries) == 0 {
		return wordsieve.NewEmptyLive(options...)
	}
	return wordsieve.NewLive(entries, options...)
}

// gather returns all that the scene's filter is made of.
func (sc *Scene) gather(lists map[string]store.Words) ([]wordsieve.Entry, []wordsieve.Option) {
	allow := sc.OwnAllow()
	var decoder store.Decoder
	for _, name := range sc.AllowLists {
		for word, group := range lists[name] {
			if slices.ContainsFunc(decoder.Append(nil, word, group), isPhrase) {
				allow = append(allow, word)
			}
		}
	}
	return sc.entries(lists, nil), append(slices.Clip(sc.options), wordsieve.WithAllow(allow...))
}

// isPhrase reports whether an entry counts in an allow list. A rule would excuse too much without its conditions.
func isPhrase(e model.Entry) bool {
	hasConditions := len(e.With)+len(e.WithAny)+len(e.Unless)+len(e.WordGroups) > 0
	return !e.Disabled && e.Kind == wordsieve.Literal && e.Gap == 0 && !hasConditions &&
		store.CheckEntry(wordsieve.Entry{Word: e.Word}) == nil
}

// entries returns the scene's entries that are switched on: those with one of some words, or all for nil.
func (sc *Scene) entries(lists map[string]store.Words, only store.Words) (entries []wordsieve.Entry) {
	if only == nil {
		entries = make([]wordsieve.Entry, 0, sc.countWords(lists))
	}
	for _, fixed := range sc.fixed {
		for i := range fixed {
			if _, wanted := only[fixed[i].Word]; wanted || only == nil {
				entries = append(entries, fixed[i])
			}
		}
	}
	var decoder store.Decoder
	var group []model.Entry
	for _, use := range sc.storedUses {
		list, words, first := lists[use.List], only, len(entries)
		if only == nil {
			words = list
		}
		for word := range words {
			group = decoder.Append(group[:0], word, list[word])
			for i := range group {
				if !group[i].Disabled {
					entries = append(entries, group[i].Entry)
				}
			}
		}
		use.Adjust(entries[first:])
	}
	return entries
}

func (sc *Scene) countWords(lists map[string]store.Words) (n int) {
	for _, fixed := range sc.fixed {
		n += len(fixed)
	}
	for _, use := range sc.storedUses {
		n += len(lists[use.List])
	}
	return n
}

// SceneWarning is [scenebuild.Definition.WarningFor] by the lists as this node has them.
func (r *Replica) SceneWarning(sc *Scene) string {
	return sc.WarningFor(func() (entries []wordsieve.Entry) {
		r.ReadLists(func(lists map[string]store.Words) {
			samples := map[string]store.Words{}
			for _, use := range sc.storedUses {
				samples[use.List] = sampleOfCategories(lists[use.List])
			}
			entries = sc.entries(samples, nil)
		})
		return entries
	})
}

// sampleOfCategories returns few words of a list, which may have millions, that have all its categories between them.
func sampleOfCategories(list store.Words) store.Words {
	sample, seen := store.Words{}, map[store.Group]bool{}
	for word, group := range list {
		if !seen[group] {
			seen[group], sample[word] = true, group
		}
	}
	for _, name := range detect.Names() { // the category of a detector can be its word, which is not in its group
		sample[name] = list[name]
	}
	return sample
}
