// Package keys creates and revokes keys, finds the caller for a token, and seals the console's sessions.
//
// The API and the console ask it who is calling before they do anything else. It answers from the replica's memory.
package keys

import (
	"context"
	"crypto/cipher"
	"encoding/hex"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/replica"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// The most keys that there can be, revoked ones included, and the most requests a second that one can be given.
const maxKeys, maxRate = 10_000, 10_000_000

// Service manages the keys, and finds the callers that hold them.
type Service struct {
	store         *store.Store
	replica       *replica.Replica
	hasAdminToken bool
	showFirstKey  func(token string)
	seal          atomic.Pointer[cipher.AEAD] // of sessions; nil until the database has been reached
}

// New returns a [Service]. hasAdminToken says that the node has an admin key that is not stored. showFirstKey is
// given the token of a new admin key if there would be none; if it is nil, none is made.
func New(db *store.Store, r *replica.Replica, hasAdminToken bool, showFirstKey func(token string)) *Service {
	return &Service{store: db, replica: r, hasAdminToken: hasAdminToken, showFirstKey: showFirstKey}
}

// Prepare makes what a new database lacks: an admin key, and the secret of sessions. Call it once the replica
// has loaded.
func (s *Service) Prepare(ctx context.Context) error {
	if err := s.ensureAdmin(ctx); err != nil {
		return err
	}
	return s.loadSeal(ctx)
}

// All returns all keys, by name.
func (s *Service) All() (keys []model.Key) {
	for _, key := range s.replica.View().Config.Keys {
		keys = append(keys, key.Key)
	}
	return keys
}

// CreateKey creates a key, and returns it with its token.
func (s *Service) CreateKey(ctx context.Context, c *access.Caller, k model.NewKey) (key model.Key, err error) {
	if err := refusal.CheckName("key", k.Name); err != nil {
		return key, err
	}
	switch {
	case !slices.Contains(access.Use.Roles(), k.Role):
		return key, refusal.Invalid.Errorf("unknown role %.40q: use admin, moderator or application", k.Role)
	case len(k.Scenes) > 0 && k.Role == model.Admin:
		return key, refusal.Invalid.Errorf("an admin key cannot be held to scenes")
	case k.Rate < 0 || k.Rate > maxRate:
		return key, refusal.Invalid.Errorf("a rate is from 0 to 10,000,000")
	}
	_, err = s.replica.Change(ctx, model.KeyChange(c.Name, k.Name, "create"), func(d *replica.Draft) (err error) {
		if findKey(d, k.Name) != nil {
			return refusal.Conflict.Errorf("there is or was a key %q", k.Name)
		}
		for _, name := range k.Scenes {
			if _, ok := d.Stored.Scenes[name]; !ok {
				return refusal.Invalid.Errorf("%v", replica.NoScene(name))
			}
		}
		if err := refusal.CheckRoom("keys", len(d.Stored.Keys), maxKeys); err != nil {
			return err
		}
		key, err = addKey(d, k)
		return err
	})
	return key, err
}

// findKey returns the key that has or had a name, or nil.
func findKey(d *replica.Draft, name string) *store.Key {
	if i := slices.IndexFunc(d.Stored.Keys, func(k store.Key) bool { return k.Name == name }); i >= 0 {
		return &d.Stored.Keys[i]
	}
	return nil
}

// addKey stores a key with a new token.
func addKey(d *replica.Draft, k model.NewKey) (model.Key, error) {
	key := model.Key{NewKey: k, Token: newToken(), Version: d.Version, CreatedAt: d.At}
	hash := access.HashOf(key.Token)
	d.Note = string(k.Role)
	stored := store.Key{Key: key, Hash: hex.EncodeToString(hash[:])}
	for _, name := range k.Scenes {
		stored.SceneKeys = append(stored.SceneKeys, d.Stored.SceneKey(name))
	}
	return key, d.PutKey(stored)
}

func hasAdmin(keys []store.Key) bool {
	return slices.ContainsFunc(keys, func(k store.Key) bool { return k.Role == model.Admin && k.RevokedAt.IsZero() })
}

// RevokeKey ends a key, unless that would leave nobody to make another.
func (s *Service) RevokeKey(ctx context.Context, c *access.Caller, name string) (model.Change, error) {
	return s.replica.Change(ctx, model.KeyChange(c.Name, name, "revoke"), func(d *replica.Draft) error {
		key := findKey(d, name)
		switch {
		case key == nil:
			return refusal.NotFound.Errorf("there is no key %.80q", name)
		case !key.RevokedAt.IsZero():
			return replica.ErrUnchanged
		}
		key.RevokedAt = d.At
		if !s.hasAdminToken && !hasAdmin(d.Stored.Keys) {
			return refusal.Conflict.Errorf("%q is the last admin key; create another first", name)
		}
		return d.PutKey(*key)
	})
}

// ensureAdmin makes an admin key if there is none.
func (s *Service) ensureAdmin(ctx context.Context) error {
	if s.hasAdminToken || s.showFirstKey == nil || hasAdmin(s.replica.View().Config.Keys) {
		return nil
	}
	var key model.Key
	change := model.KeyChange(access.ByService, "admin", "create")
	_, err := s.replica.Change(ctx, change, func(d *replica.Draft) (err error) {
		if hasAdmin(d.Stored.Keys) { // another node was first
			return replica.ErrUnchanged
		}
		for n := 2; findKey(d, d.Name) != nil; n++ {
			d.Name = fmt.Sprint("admin-", n)
		}
		key, err = addKey(d, model.NewKey{Name: d.Name, Role: model.Admin})
		return err
	})
	if key.Token != "" { // even after an error, since the commit may have gone through
		s.showFirstKey(key.Token)
	}
	return err
}
