package client

import (
	"context"
	"net/http"
	"net/url"
	"strings"
	"time"
)

// Standing is what a scene thinks of an author.
type Standing string

// The standings.
const (
	Normal  Standing = "normal"
	Trusted Standing = "trusted" // never held for review
	Watched Standing = "watched" // always held
	Blocked Standing = "blocked" // always rejected
)

// NewStanding asks for an author's standing to be changed.
type NewStanding struct {
	Standing      Standing  `json:"standing" enum:"normal,trusted,watched,blocked"`
	Until         time.Time `json:"until,omitzero" doc:"When it becomes normal again. By default never."`
	RejectWaiting bool      `json:"reject_waiting,omitempty" doc:"With blocked: also reject the author's pending comments."`
}

// Author is an author's standing in a scene, and what became of their newest 100 comments.
type Author struct {
	Author   string    `json:"author"`
	Scene    string    `json:"scene"`
	Standing Standing  `json:"standing" enum:"normal,trusted,watched,blocked"`
	Until    time.Time `json:"until,omitzero"`
	SetBy    string    `json:"set_by,omitempty" doc:"The name of a key, or (service) if the scene's watch set it."`

	Approved      int     `json:"approved"`
	Pending       int     `json:"pending"`
	Rejected      int     `json:"rejected"`
	RejectedShare float64 `json:"rejected_share" doc:"Of those that are approved or rejected, from 0 to 1."`
}

// Erasure counts what was erased of an author.
type Erasure struct {
	Comments int `json:"comments"`
	Reports  int `json:"reports" doc:"Those that the author made of other comments."`
}

// authorPath escapes dots too, since the names . and .. would otherwise be steps in the path.
func authorPath(scene, author string) string {
	return path("/v1/scenes/%s/authors/", scene) + strings.ReplaceAll(url.PathEscape(author), ".", "%2E")
}

// Author returns an author's standing and record.
func (c *Client) Author(ctx context.Context, scene, author string) (Author, error) {
	return get[Author](ctx, c, authorPath(scene, author))
}

// Authors returns a scene's trusted, watched and blocked authors, by name.
func (c *Client) Authors(ctx context.Context, scene string, p Paging) (Page[Author], error) {
	return get[Page[Author]](ctx, c, path("/v1/scenes/%s/authors", scene)+p.query())
}

// SetStanding changes an author's standing. It holds on every node at once.
func (c *Client) SetStanding(ctx context.Context, scene, author string, s NewStanding) (Author, error) {
	return call[Author](ctx, c, http.MethodPut, authorPath(scene, author), s)
}

// EraseAuthor deletes an author's comments and all that quotes them, their reports and their standing.
// It is safe to call again after any error.
func (c *Client) EraseAuthor(ctx context.Context, scene, author string) (Erasure, error) {
	return call[Erasure](ctx, c, http.MethodDelete, authorPath(scene, author), nil)
}
