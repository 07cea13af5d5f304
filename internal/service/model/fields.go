package model

import (
	"bytes"
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strings"
)

// FieldChange is what a change did to one field of a scene or the settings. It holds no secret: that of a
// webhook reads "(hidden)", and its URL ends after the host, so Before and After can look the same.
type FieldChange struct {
	Field  string          `json:"field"`
	Before json.RawMessage `json:"before,omitempty"`
	After  json.RawMessage `json:"after,omitempty"`
}

// CompareFields returns how two scenes, or two settings, differ.
func CompareFields(before, after any) (changes []FieldChange, err error) {
	was, errBefore := fieldsOf(before)
	became, errAfter := fieldsOf(after)
	if err := cmp.Or(errBefore, errAfter); err != nil {
		return nil, err
	}
	all := maps.Clone(was)
	maps.Copy(all, became)
	delete(all, "name") // which the change itself has
	for _, field := range slices.Sorted(maps.Keys(all)) {
		if !bytes.Equal(was[field], became[field]) {
			changes = append(changes, FieldChange{
				Field: field, Before: withoutSecret(field, was[field]), After: withoutSecret(field, became[field]),
			})
		}
	}
	return changes, nil
}

// fieldsOf returns the JSON of each field that is not an object, by its path.
func fieldsOf(value any) (map[string]json.RawMessage, error) {
	fields := map[string]json.RawMessage{}
	var add func(path []string, text json.RawMessage)
	add = func(path []string, text json.RawMessage) {
		var members map[string]json.RawMessage
		if json.Unmarshal(text, &members) != nil || members == nil {
			fields[strings.Join(path, ".")] = text
		}
		for name, member := range members {
			add(append(slices.Clip(path), name), member)
		}
	}
	text, err := json.Marshal(value)
	add(nil, text)
	return fields, err
}

// withoutSecret hides a webhook's secret, and the parts of its URL that may be one.
func withoutSecret(field string, value json.RawMessage) json.RawMessage {
	if value == nil || field != "webhook.secret" && field != "webhook.url" {
		return value
	}
	shown := hidden
	var address string
	if field == "webhook.url" && json.Unmarshal(value, &address) == nil {
		shown = ReceiverName(address)
	}
	text, _ := json.Marshal(shown) // every string has JSON
	return text
}
