package replica

import (
	"context"
	"errors"
	"fmt"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// readNewModels gives an update the files of the models that this node does not have. A model's row never changes.
func (r *Replica) readNewModels(ctx context.Context, u *store.Update) error {
	u.ModelFiles = map[string][]byte{}
	for name, id := range u.Config.Models {
		if sc := r.View().Scenes[name]; sc != nil && sc.ModelID == id {
			continue
		}
		err := r.store.Do(ctx, func(t *store.Tx) (err error) {
			u.ModelFiles[id], err = t.ModelFile(u.Config.SceneKey(name), id)
			return err
		})
		if err != nil && !errors.Is(err, store.ErrNotFound) { // a missing one is refused as an empty file
			return err
		}
	}
	return nil
}

// useModel gives a scene, and its filter, the model that an update names. old is the scene before, or nil.
// If the file has a fault, the model before stays in use.
func (sc *Scene) useModel(old *Scene, u *store.Update) (err error) {
	id := u.Config.Models[sc.Name]
	sc.Model, sc.ModelID = nil, ""
	if old != nil && old.Key == sc.Key && id != "" {
		sc.Model, sc.ModelID = old.Model, old.ModelID
	}
	if id != sc.ModelID {
		next := new(wordsieve.Model)
		err = next.UnmarshalBinary(u.ModelFiles[id])
		if err == nil {
			sc.Model, sc.ModelID = next, id
		}
	}
	if sc.Filter != nil && sc.Learns() {
		sc.Filter = sc.Filter.WithModel(sc.Model)
	}
	if err != nil {
		return fmt.Errorf("its model %.40q: %w", id, err)
	}
	return nil
}
