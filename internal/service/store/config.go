package store

import (
	"database/sql"
	"encoding/json"

	"github.com/wordsieve/wordsieve/internal/service/model"
)

// Config holds the lists without their words, the scenes, the keys and the settings.
// It is small, and always read whole.
type Config struct {
	Lists    map[string]model.List // without their counts
	Scenes   map[string]string     // JSON, which may have been edited in SQL
	Keys     []Key                 // by name
	Settings string                // JSON
	// SceneKeys has, by name, the keys that are more than the name. A snapshot may have none.
	SceneKeys map[string]SceneKey
	// Models has, by the name of its scene, the id of each model in use. A snapshot has none.
	Models map[string]string `json:"-"`
}

// Key is a key with the SHA-256 of its token, in hex.
type Key struct {
	model.Key
	Hash string
	// SceneKeys are those of the scenes that it was made for. A scene that was given to it in SQL has none.
	SceneKeys []SceneKey
}

// Config reads the lists' names, the scenes, the keys and the settings.
func (t *Tx) Config() (c Config, err error) {
	c = Config{Lists: map[string]model.List{}, Scenes: map[string]string{}, SceneKeys: map[string]SceneKey{}}
	c.Models = map[string]string{}
	if err := t.one(into(&c.Settings), "SELECT settings FROM sieve_state WHERE id = 1"); err != nil {
		return c, err
	}
	err = t.each(func(scan scanner) error {
		var l model.List
		var description sql.NullString
		err := scan(&l.Name, &description, &l.Version, moment{&l.UpdatedAt})
		l.Description = description.String
		c.Lists[l.Name] = l
		return err
	}, "SELECT name, description, version, updated_at FROM sieve_lists")
	if err != nil {
		return c, err
	}
	err = t.each(func(scan scanner) error {
		var definition, modelID string
		name, key, err := scanSceneKey(scan, &definition, &modelID)
		if modelID != "" {
			c.Models[name] = modelID
		}
		c.Scenes[name] = definition
		if string(key) != name {
			c.SceneKeys[name] = key
		}
		return err
	}, "SELECT "+sceneKeyColumns+", definition, COALESCE(model_id, '') FROM sieve_scenes")
	if err != nil {
		return c, err
	}
	err = t.each(func(scan scanner) error {
		var k Key
		var scenes, sceneKeys, rate []byte
		err := scan(&k.Name, &k.Hash, &k.Role, &scenes, &rate, moment{&k.CreatedAt}, moment{&k.RevokedAt}, &sceneKeys)
		if json.Unmarshal(scenes, &k.Scenes) != nil || json.Unmarshal(rate, &k.Rate) != nil ||
			len(sceneKeys) > 0 && json.Unmarshal(sceneKeys, &k.SceneKeys) != nil {
			k.Hash = "" // a key whose bounds cannot be read opens nothing
		}
		c.Keys = append(c.Keys, k)
		return err
	}, "SELECT name, hash, role, scenes, rate, created_at, revoked_at, scene_keys FROM sieve_keys ORDER BY name")
	return c, err
}

// CreateList adds a list, which has any entries that were left under its name.
func (t *Tx) CreateList(l model.NewList) error {
	_, err := t.exec("INSERT INTO sieve_lists (name, description) VALUES (?, ?)", l.Name, []byte(l.Description))
	return err
}

// DeleteList deletes a list and its entries.
func (t *Tx) DeleteList(name string) error {
	_, err := t.exec("DELETE FROM sieve_entries WHERE list = ?", name)
	if err == nil {
		_, err = t.exec("DELETE FROM sieve_lists WHERE name = ?", name)
	}
	return err
}

// PutSettings replaces the settings.
func (t *Tx) PutSettings(settings string) error {
	_, err := t.exec("UPDATE sieve_state SET settings = ? WHERE id = 1", settings)
	return err
}

// PutKey adds a key, or sets when it was revoked.
func (t *Tx) PutKey(k Key) error {
	scenes, err := json.Marshal(append([]string{}, k.Scenes...))
	if err != nil {
		return err
	}
	sceneKeys, err := json.Marshal(append([]SceneKey{}, k.SceneKeys...))
	if err != nil {
		return err
	}
	values := []any{
		k.Name, k.Hash, string(k.Role), string(scenes), k.Rate, millis(k.CreatedAt), millis(k.RevokedAt),
		string(sceneKeys),
	}
	_, err = t.exec("INSERT INTO sieve_keys (name, hash, role, scenes, rate, created_at, revoked_at, scene_keys)"+
		" VALUES ("+repeat("?", len(values))+") "+t.dialect.replacing("name", "revoked_at"), values...)
	return err
}
