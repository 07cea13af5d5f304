package client

import (
	"context"
	"net/http"
	"time"
)

// Role is what a key may do.
type Role string

// The roles.
const (
	Admin       Role = "admin"       // everything
	Moderator   Role = "moderator"   // check texts, review comments, and read lists, scenes and statistics
	Application Role = "application" // check texts, and submit, edit, read and delete comments
)

// NewKey is the body of a request to create a key.
type NewKey struct {
	Name   string   `json:"name"`
	Role   Role     `json:"role" enum:"admin,moderator,application"`
	Scenes []string `json:"scenes,omitempty" maxItems:"100" doc:"Holds an application or moderator key to these scenes and their comments."`
	Rate   int      `json:"rate,omitempty" minimum:"0" maximum:"10000000" doc:"Requests a second on each node, in place of the node's own limit."`
}

// Key describes a key.
type Key struct {
	NewKey
	Token     string    `json:"token,omitempty" doc:"Only in the answer that creates the key."`
	Version   uint64    `json:"version,omitempty" doc:"The first version that has it, also only in that answer."`
	CreatedAt time.Time `json:"created_at"`
	RevokedAt time.Time `json:"revoked_at,omitzero"`
}

// Keys returns all keys, revoked ones too, by name.
func (c *Client) Keys(ctx context.Context) ([]Key, error) { return all[Key](ctx, c, "/v1/keys") }

// CreateKey creates a key. The service keeps only a hash of its token.
func (c *Client) CreateKey(ctx context.Context, k NewKey) (Key, error) {
	return call[Key](ctx, c, http.MethodPost, "/v1/keys", k)
}

// RevokeKey ends a key for good. Its name stays taken, so that the history is clear.
func (c *Client) RevokeKey(ctx context.Context, name string) (Change, error) {
	return call[Change](ctx, c, http.MethodDelete, path("/v1/keys/%s", name), nil)
}
