package client

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"time"
)

// Change is one version: a change to a list, a scene, a key or the settings. All
// changes share one sequence of versions. A request that changed nothing is
// answered with the current version and the operation "none".
type Change struct {
	Version   uint64    `json:"version"`
	At        time.Time `json:"at"`
	By        string    `json:"by" doc:"The name of the key, or (service)."`
	Subject   string    `json:"subject" doc:"list, scene, key or settings."`
	Name      string    `json:"name"`
	Operation string    `json:"operation" doc:"create, edit, import, rollback, sql, delete, revoke or none."`
	Note      string    `json:"note,omitempty"`
	Counts
}

// Counts are the words that a change to a list touched.
type Counts struct {
	Added   int `json:"added"`
	Changed int `json:"changed"`
	Removed int `json:"removed"`
}

// Difference is what a change did to one word.
type Difference struct {
	Word   string  `json:"word"`
	Before []Entry `json:"before" nullable:"false"`
	After  []Entry `json:"after" nullable:"false"`
}

// FieldChange is what a change did to one field of a scene or the settings. It holds no secret: that of a
// webhook reads "(hidden)", and its URL ends after the host, so Before and After can look the same.
type FieldChange struct {
	Field  string          `json:"field" doc:"Its path, such as policy.review_at."`
	Before json.RawMessage `json:"before,omitempty" doc:"Absent if the field was not set."`
	After  json.RawMessage `json:"after,omitempty" doc:"Absent if the field is no longer set."`
}

// HistoryQuery chooses changes.
type HistoryQuery struct {
	List string `query:"list" doc:"Only the changes to this list. Without it, an admin key is needed."`
	Paging
	By      string `query:"by" doc:"Only those made with the key of this name."`
	Subject string `query:"subject" enum:"list,scene,key,settings"`
	Name    string `query:"name" doc:"Only those to a list, scene or key of this name."`
}

// Rollback is the body of a request to roll a list back.
type Rollback struct {
	Version uint64 `json:"version" minimum:"1" doc:"The list becomes what it was at this version."`
	Note    string `json:"note,omitempty" maxLength:"1000"`
}

// ReloadReport says what a reload found.
type ReloadReport struct {
	Version  uint64   `json:"version"`
	Changes  []Change `json:"changes" nullable:"false" doc:"One for each list whose rows were changed in SQL, and one for all else."`
	Problems []string `json:"problems" nullable:"false" doc:"Rows that cannot be used. What they replaced stays in use."`
}

// History returns changes, newest first.
func (c *Client) History(ctx context.Context, q HistoryQuery) (Page[Change], error) {
	filters := q.query("list", q.List, "by", q.By, "subject", q.Subject, "name", q.Name)
	return get[Page[Change]](ctx, c, "/v1/changes"+filters)
}

// Differences returns what one version did to the words of a list.
func (c *Client) Differences(ctx context.Context, version uint64, p Paging) (Page[Difference], error) {
	return get[Page[Difference]](ctx, c, fmt.Sprintf("/v1/changes/%d/words", version)+p.query())
}

// FieldChanges returns what one version did to a scene or the settings. It needs an admin key.
func (c *Client) FieldChanges(ctx context.Context, version uint64) ([]FieldChange, error) {
	return all[FieldChange](ctx, c, fmt.Sprintf("/v1/changes/%d/fields", version))
}

// Rollback undoes a list's changes since a version, as a new version.
func (c *Client) Rollback(ctx context.Context, list string, r Rollback) (Change, error) {
	return call[Change](ctx, c, http.MethodPost, path("/v1/lists/%s/rollback", list), r)
}

// Reload picks up the rows that were changed directly in SQL.
func (c *Client) Reload(ctx context.Context) (ReloadReport, error) {
	return call[ReloadReport](ctx, c, http.MethodPost, "/v1/reload", nil)
}
