package replica

import (
	"maps"
	"slices"
	"time"

	"github.com/wordsieve/wordsieve/internal/scenebuild"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// View is one version, as requests use it. It never changes.
type View struct {
	Head     store.Head
	Config   store.Config // with the counts of its lists
	Settings model.Settings
	Scenes   map[string]*Scene
	Callers  map[access.TokenHash]*access.Caller
	// Faults are those in the config, which an operator must have written in SQL.
	Faults []error
	// UnsureScenes and SettingsUnsure say whose row has a fault, so that its webhook is not known.
	UnsureScenes   map[string]bool
	SettingsUnsure bool
	// Borrowed says that it is from a snapshot, which has no webhooks.
	Borrowed bool

	replaced chan struct{} // closed once there is a later view
}

// ErrWebhooksUnknown keeps an admin from reading something without its webhook, and then saving it so.
var ErrWebhooksUnknown = refusal.Unavailable.Errorf("this node has only the snapshot, which has no webhooks; try again")

// NoScene refuses the name of a scene that there is not.
func NoScene(name string) error { return refusal.NotFound.Errorf("there is no scene %.80q", name) }

// SceneFor returns the scene that a caller names, or means by naming none.
func (v *View) SceneFor(c *access.Caller, name string) (*Scene, error) {
	if name == "" {
		name = scenebuild.DefaultName
		if len(c.Scenes) == 1 {
			name = c.Scenes[0]
		}
	}
	switch sc := v.Scenes[name]; {
	case !c.Sees(v.Config.SceneKey(name)):
		return nil, access.ForbiddenScene(name)
	case sc == nil:
		return nil, NoScene(name)
	default:
		return sc, nil
	}
}

// CheckTimeout returns the time that the check of one text may take.
func (v *View) CheckTimeout() time.Duration {
	return time.Duration(v.Settings.WithDefaults().CheckTimeoutMS) * time.Millisecond
}

// is reports whether v has all of a version.
func (v *View) is(head store.Head) bool { return v.Head == head && !v.Borrowed }

// differs reports whether a config is not that of v, as far as a snapshot lets it tell.
func (v *View) differs(c store.Config) bool {
	sameKey := func(a, b store.Key) bool {
		return a.Name == b.Name && a.Hash == b.Hash && a.Role == b.Role && a.Rate == b.Rate &&
			a.RevokedAt.Equal(b.RevokedAt) && slices.Equal(a.Scenes, b.Scenes) &&
			(v.Borrowed || slices.Equal(a.SceneKeys, b.SceneKeys))
	}
	sameListNames := maps.EqualFunc(v.Config.Lists, c.Lists, func(_, _ model.List) bool { return true })
	if !sameListNames || !slices.EqualFunc(v.Config.Keys, c.Keys, sameKey) {
		return true
	}
	if v.Borrowed { // its scenes and settings lack their webhooks
		return false
	}
	return v.Config.Settings != c.Settings || !maps.Equal(v.Config.Scenes, c.Scenes) ||
		!maps.Equal(v.Config.SceneKeys, c.SceneKeys) || !maps.Equal(v.Config.Models, c.Models)
}
