// Package access says who a caller is and what it may do.
//
// The replica keeps the callers of each version, package keys finds the one for a token, and the other packages of the
// service are handed it.
package access

import (
	"slices"

	"golang.org/x/time/rate"

	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// Permission is a kind of thing to do. A way in asks [Caller.May] before it reads a request.
type Permission uint8

// The permissions.
const (
	Use     Permission = iota + 1 // check texts, and read and delete comments
	Submit                        // submit and edit comments, and pass on reports and appeals
	Monitor                       // read what is about all scenes: metrics, nodes and latency
	Review                        // see and decide comments, and read lists, scenes and statistics
	Manage                        // change lists, scenes, keys and settings
)

// Roles returns the roles that have the permission.
func (p Permission) Roles() []model.Role { return roles[p] }

var roles = map[Permission][]model.Role{
	Use:     {model.Admin, model.Moderator, model.Application},
	Submit:  {model.Admin, model.Application},
	Monitor: {model.Admin, model.Moderator, model.Application},
	Review:  {model.Admin, model.Moderator},
	Manage:  {model.Admin},
}

// Caller is the holder of a key.
type Caller struct {
	model.NewKey
	limiter *rate.Limiter // nil if there is no limit
	// sceneKeys has the key of each of its Scenes, so that it opens no other scene that has had the name.
	sceneKeys []store.SceneKey
}

// The names under which changes are made without a stored key. No key can have them.
const (
	ByService     = "(service)"
	ByEnvironment = "(environment)"
)

// ServiceIn returns the service as a caller that is held to one scene, and so to no later one of its name.
func ServiceIn(scene store.SceneKey) *Caller {
	key := model.NewKey{Name: ByService, Role: model.Moderator, Scenes: []string{scene.Name()}}
	return &Caller{NewKey: key, sceneKeys: []store.SceneKey{scene}}
}

// May returns an error unless the caller has a permission.
func (c *Caller) May(p Permission) error {
	switch {
	case !slices.Contains(p.Roles(), c.Role):
		return refusal.Forbidden.Errorf("a key with the role %s may not do this", c.Role)
	case p == Monitor && len(c.Scenes) > 0:
		return refusal.Forbidden.Errorf("a key that is held to scenes may not do this")
	}
	return nil
}

// Sees reports whether the caller may use a scene, and read its comments.
func (c *Caller) Sees(scene store.SceneKey) bool {
	return len(c.Scenes) == 0 || slices.Contains(c.sceneKeys, scene)
}

// IsHeld reports whether the caller is held to scenes.
func (c *Caller) IsHeld() bool { return len(c.Scenes) > 0 }

// ForbiddenScene refuses the name of a scene that a caller is not held to.
func ForbiddenScene(name string) error {
	return refusal.Forbidden.Errorf("this key may not use the scene %.40q", name)
}

// SceneKeys returns the scenes that the caller is held to, or nil if it sees them all.
func (c *Caller) SceneKeys() []store.SceneKey { return c.sceneKeys }

// Allow counts one request against the caller's rate, and reports whether it is within it.
func (c *Caller) Allow() bool { return c.limiter == nil || c.limiter.Allow() }
