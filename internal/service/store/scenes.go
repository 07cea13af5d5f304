package store

import (
	"cmp"
	"errors"
	"slices"
	"strings"
)

// SceneKey tells a scene from every other that has had its name. Comments, events, decisions and
// statistics are stored under it, so deleting a scene touches none of them.
//
// It is the bare name for the first scene that the service makes under a name, and otherwise
// "name#generation". The database picks the generation, so that a row inserted in SQL has one too.
type SceneKey string

const (
	// generationMark is in no scene's name.
	generationMark = "#"
	// afterGenerationMark is the next character, which ends the range of the keys of a name.
	afterGenerationMark = "$"
	// generationText makes text of the column, which in MySQL is a time.
	generationText  = "COALESCE(generation, '')"
	sceneKeyColumns = "name, " + generationText + ", COALESCE(bare_name, '')"
)

// NoScene is the key of none, for a query that is to find nothing.
const NoScene SceneKey = generationMark

// ErrSceneGone says that a scene has been deleted, though another may have its name.
var ErrSceneGone = errors.New("the scene has been deleted")

// Name returns the name that the scene has, or had.
func (k SceneKey) Name() string {
	name, _, _ := strings.Cut(string(k), generationMark)
	return name
}

// row returns the condition that finds the scene in sieve_scenes.
func (k SceneKey) row() (c conditions) {
	name, generation, hasGeneration := strings.Cut(string(k), generationMark)
	if hasGeneration {
		c.add("name = ? AND "+generationText+" = ?", name, generation)
	} else {
		c.add("name = ? AND bare_name = name", name)
	}
	return c
}

// scanSceneKey reads sceneKeyColumns, and then any others.
func scanSceneKey(scan scanner, others ...any) (name string, key SceneKey, err error) {
	var generation, bareName string
	err = scan(append([]any{&name, &generation, &bareName}, others...)...)
	if bareName == name {
		return name, SceneKey(name), err
	}
	return name, SceneKey(name + generationMark + generation), err
}

// SceneKey returns the key of the scene that has a name.
func (c *Config) SceneKey(name string) SceneKey { return cmp.Or(c.SceneKeys[name], SceneKey(name)) }

// HasScene reports whether this very scene is in the config.
func (c *Config) HasScene(key SceneKey) bool {
	_, named := c.Scenes[key.Name()]
	return named && c.SceneKey(key.Name()) == key
}

// SceneKey returns the key of the scene that has a name now, or "" if none has.
func (t *Tx) SceneKey(name string) (key SceneKey, err error) {
	err = t.each(func(scan scanner) (err error) {
		_, key, err = scanSceneKey(scan)
		return err
	}, "SELECT "+sceneKeyColumns+" FROM sieve_scenes WHERE name = ?", name)
	return key, err
}

// deletedScenes returns, for each of some keys, whether its scene has been deleted.
func (t *Tx) deletedScenes(keys []SceneKey) (map[SceneKey]bool, error) {
	deleted := map[SceneKey]bool{}
	var names []string
	for _, key := range keys {
		if !deleted[key] {
			deleted[key] = true
			names = append(names, key.Name())
		}
	}
	return deleted, inBatches(names, func(set string, args []any) error {
		return t.each(func(scan scanner) error {
			_, key, err := scanSceneKey(scan)
			deleted[key] = false
			return err
		}, "SELECT "+sceneKeyColumns+" FROM sieve_scenes WHERE name IN "+set, args...)
	})
}

// MarkDeletedScenes sets the SceneDeleted of comments.
func (t *Tx) MarkDeletedScenes(comments ...*Comment) error {
	keys := make([]SceneKey, len(comments))
	for i, c := range comments {
		keys[i] = c.SceneKey
	}
	deleted, err := t.deletedScenes(keys)
	for _, c := range comments {
		c.SceneDeleted = deleted[c.SceneKey]
	}
	return err
}

// QueuedScenes returns the keys under which to look for the comments of a name: that of the scene that has
// it, or else, or if deleted is set, those of the deleted scenes that had it.
func (t *Tx) QueuedScenes(name string, deleted bool) ([]SceneKey, error) {
	current, err := t.SceneKey(name)
	if err != nil || current != "" && !deleted {
		return []SceneKey{current}, err
	}
	keys := []SceneKey{SceneKey(name)}
	for _, status := range statuses {
		// One step through the index finds each key, however many comments it has.
		for last := name + generationMark; ; {
			err := t.one(into(&last), "SELECT scene FROM "+t.dialect.commentsBy("by_scene")+
				" WHERE status = ? AND scene > ? AND scene < ? ORDER BY scene LIMIT 1",
				string(status), last, name+afterGenerationMark)
			if errors.Is(err, ErrNotFound) {
				break
			}
			if err != nil {
				return nil, err
			}
			keys = append(keys, SceneKey(last))
		}
	}
	slices.Sort(keys)
	return slices.DeleteFunc(slices.Compact(keys), func(key SceneKey) bool { return key == current }), nil
}

// DeletedScenesNamed returns the keys of the deleted scenes that are known to have had a name.
func (t *Tx) DeletedScenesNamed(name string) ([]SceneKey, error) {
	current, err := t.SceneKey(name)
	if err != nil {
		return nil, err
	}
	used, err := column[SceneKey](t, "SELECT scene FROM sieve_used_scenes WHERE scene = ? OR scene > ? AND scene < ?",
		name, name+generationMark, name+afterGenerationMark)
	if err != nil {
		return nil, err
	}
	queued, err := t.QueuedScenes(name, true) // those that were deleted in SQL show only in their comments
	isCovered := func(key SceneKey) bool { return key == SceneKey(name) || slices.Contains(used, key) }
	used = append(used, slices.DeleteFunc(queued, isCovered)...)
	return slices.DeleteFunc(used, func(key SceneKey) bool { return key == current }), err
}

// limitToScene adds a condition for the scene that has a name, or else for the deleted ones that had it.
func (t *Tx) limitToScene(c *conditions, name string) error {
	if name == "" {
		return nil
	}
	current, err := t.SceneKey(name)
	if current != "" {
		c.add("scene = ?", string(current))
	} else {
		c.add("(scene = ? OR scene > ? AND scene < ?)", name, name+generationMark, name+afterGenerationMark)
	}
	return err
}

// PutScene replaces a scene's definition, or adds a scene with a key that none has had. The caller has [Tx.Lock].
func (t *Tx) PutScene(name, definition string) error {
	current, err := t.SceneKey(name)
	if err != nil {
		return err
	}
	if current != "" {
		_, err = t.exec("UPDATE sieve_scenes SET definition = ? WHERE name = ?", definition, name)
		return err
	}
	var bareName any // null if the name has been used
	err = t.one(into(new(string)), "SELECT scene FROM sieve_used_scenes WHERE scene = ?", name)
	if errors.Is(err, ErrNotFound) {
		bareName = name
		_, err = t.exec("INSERT INTO sieve_used_scenes (scene) VALUES (?)", name)
	}
	if err != nil {
		return err
	}
	_, err = t.exec("INSERT INTO sieve_scenes (name, definition, bare_name) VALUES (?, ?, ?)",
		name, definition, bareName)
	return err
}

// DeleteScene deletes a scene, and notes whether its events go on to the webhook of the settings.
func (t *Tx) DeleteScene(key SceneKey, settingsWebhook bool) error {
	_, err := t.exec("INSERT INTO sieve_used_scenes (scene, settings_webhook) VALUES (?, ?) "+
		t.dialect.replacing("scene", "settings_webhook"), string(key), settingsWebhook)
	if err == nil {
		_, err = t.exec("DELETE FROM sieve_scenes WHERE name = ?", key.Name())
	}
	if err == nil {
		_, err = t.exec("DELETE FROM sieve_proposals WHERE scene = ?", string(key))
	}
	return err
}

// KeptSettingsWebhook returns what [Tx.DeleteScene] noted. It is false for a scene that was deleted in SQL.
func (t *Tx) KeptSettingsWebhook(key SceneKey) (kept bool, err error) {
	err = t.each(into(&kept), "SELECT settings_webhook FROM sieve_used_scenes WHERE scene = ?", string(key))
	return kept, err
}
