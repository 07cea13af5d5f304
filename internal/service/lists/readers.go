package lists

import (
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/replica"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// This file says which lists a caller may read. One that is held to scenes reads those that its scenes use now,
// and is told of the rest what it would be told if they did not exist.

// canRead reports whether a caller may read a list in a view.
func canRead(v *replica.View, c *access.Caller, list string) bool {
	if !c.IsHeld() {
		return true
	}
	for _, key := range c.SceneKeys() {
		if sc := v.Scenes[key.Name()]; sc != nil && sc.Key == key && sc.UsesList(list) {
			return true
		}
	}
	return false
}

// checkReader refuses a list that is hidden from a caller.
func (s *Service) checkReader(c *access.Caller, list string) error {
	if !canRead(s.replica.View(), c, list) {
		return replica.NoList(list)
	}
	return nil
}

// hiddenUntil returns the last version of a list's history that is hidden from a caller, or zero. A deleted list
// leaves its history to the next of its name, which may be another tenant's.
func hiddenUntil(t *store.Tx, c *access.Caller, list string) (int64, error) {
	if !c.IsHeld() {
		return 0, nil
	}
	return t.LastDeletion(list)
}

// checkVersion returns [store.ErrNotFound] for a version that is hidden from a caller.
func (s *Service) checkVersion(t *store.Tx, c *access.Caller, version int64) error {
	if !c.IsHeld() {
		return nil
	}
	subject, name, err := t.SubjectOf(version)
	if err != nil {
		return err
	}
	if subject != model.SubjectList || !canRead(s.replica.View(), c, name) {
		return store.ErrNotFound
	}
	hidden, err := hiddenUntil(t, c, name)
	if err == nil && version <= hidden {
		return store.ErrNotFound
	}
	return err
}
