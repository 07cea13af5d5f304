package store

import (
	"testing"
	"time"
)

// A round that nobody asked for may end without training, so it must not take the place of one that was asked for.
func TestALeaseDoesNotSwallowALaterRequest(t *testing.T) {
	const scene SceneKey = "default"
	var stale, fresh bool
	err := newSQLite(t).Write(t.Context(), func(tx *Tx) (err error) {
		if err := tx.RequestTraining(scene); err != nil {
			return err
		}
		until := Now().Add(time.Minute)
		stale, err = tx.LeaseTraining(scene, Training{}, "stale", until)
		if err == nil {
			fresh, err = tx.LeaseTraining(scene, Training{Requested: true}, "fresh", until)
		}
		return err
	})
	if err != nil || stale || !fresh {
		t.Errorf("leased before reading the request: %t, and after: %t: %v", stale, fresh, err)
	}
}
