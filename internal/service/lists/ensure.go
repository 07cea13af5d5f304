package lists

import (
	"context"
	"maps"
	"slices"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/replica"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// Addition is what [Service.Ensure] really changed in a list, which is all that [Service.Retract] takes back.
type Addition struct {
	List string
	// Added has the words that the list lacked, and Enabled those that it had switched off.
	Added, Enabled []string
}

// planEnsure returns the words of some entries, and the rule that adds each or else switches on what the list has.
func planEnsure(entries []wordsieve.Entry) (store.Words, wordRule, error) {
	touched, add, err := planEdit(model.Edit{Add: model.Enabled(entries...)})
	switches := switcher{}
	return touched, func(word string, has store.Group) (store.Group, error) {
		if has == "" {
			return add(word, has)
		}
		on, _ := switches.both(has)
		return on, nil
	}, err
}

// Ensure puts entries in force in a list. A word that the list has already keeps its own entries.
func (s *Service) Ensure(
	ctx context.Context, c *access.Caller, list string, entries []wordsieve.Entry,
) (Addition, error) {
	touched, become, err := planEnsure(entries)
	if err != nil {
		return Addition{}, err
	}
	var had store.Words // of the words that change
	_, err = s.replica.Change(ctx, model.ListChange(c.Name, list, "edit", ""), func(d *replica.Draft) error {
		had = store.Words{}
		return s.rewrite(d, touched, func(word string, has store.Group) (store.Group, error) {
			next, err := become(word, has)
			if next != has {
				had[word] = has
			}
			return next, err
		})
	})
	addition := Addition{List: list}
	for _, word := range slices.Sorted(maps.Keys(had)) {
		if had[word] == "" {
			addition.Added = append(addition.Added, word)
		} else {
			addition.Enabled = append(addition.Enabled, word)
		}
	}
	return addition, err
}

// EnsureDifferences returns what [Service.Ensure] would change in a list, which need not exist yet.
func (s *Service) EnsureDifferences(list string, entries []wordsieve.Entry) ([]store.Difference, error) {
	touched, become, err := planEnsure(entries)
	if err != nil {
		return nil, err
	}
	var differences []store.Difference
	s.replica.ReadLists(func(lists map[string]store.Words) {
		known := lists[list]
		differences, err = compare(slices.Sorted(maps.Keys(touched)), &store.Rows{Words: known}, known, become)
	})
	return differences, err
}

// Retract takes an addition back. It passes over the words that have been removed since.
func (s *Service) Retract(ctx context.Context, c *access.Caller, a Addition) error {
	touched, _, err := planEdit(model.Edit{Remove: a.Added, Disable: a.Enabled})
	if err != nil {
		return err
	}
	switches := switcher{}
	_, err = s.replica.Change(ctx, model.ListChange(c.Name, a.List, "edit", ""), func(d *replica.Draft) error {
		return s.rewrite(d, touched, func(word string, has store.Group) (store.Group, error) {
			if has == "" || slices.Contains(a.Added, word) {
				return "", nil
			}
			_, off := switches.both(has)
			return off, nil
		})
	})
	return err
}
