package client

import (
	"context"
	"net/http"
)

// This file has what helps moderators through the queue.

// Hold says what, other than its hits, keeps a comment from readers.
type Hold string

// The holds.
const (
	HoldFlood   Hold = "flood"   // it is a further copy of a text
	HoldWatched Hold = "watched" // its author is watched
	HoldBlocked Hold = "blocked" // its author is blocked
	HoldReports Hold = "reports" // readers' reports have hidden it
	HoldAppeal  Hold = "appeal"  // its author has appealed against its rejection
	HoldModel   Hold = "model"   // the scene's model suspects it
)

// GroupOutcome is what a decision on a group did.
type GroupOutcome struct {
	Revisions map[string]int `json:"revisions" doc:"The new revision of each comment that was decided, by id."`
	More      bool           `json:"more,omitempty" doc:"It stopped at 10,000 comments. Send it again for the rest."`
}

// DecideGroup judges a comment, and with it the copies that no moderator has decided. A rejection also takes those
// that were published. An approval leaves those that wait for a reason that this comment does not have.
func (c *Client) DecideGroup(ctx context.Context, id string, d Decision) (GroupOutcome, error) {
	return call[GroupOutcome](ctx, c, http.MethodPost, path("/v1/comments/%s/group-decision", id), d)
}

// Undo is the body of a request to take decisions back.
type Undo struct {
	Revisions map[string]int `json:"revisions" maxProperties:"10000" doc:"By id, the revision that the decision made."`
}

// Undo takes back decisions, each named by its comment's id and the revision that it made. A comment then stands
// as it did before, with its reports or its appeal open again.
func (c *Client) Undo(ctx context.Context, revisions map[string]int) ([]Outcome, error) {
	page, err := call[Page[Outcome]](ctx, c, http.MethodPost, "/v1/decisions/undo", Undo{revisions})
	return page.Items, err
}

// NewClaim is the body of a request to claim a comment.
type NewClaim struct {
	IDs []string `json:"ids,omitempty" maxItems:"1000" doc:"In the order that they are wanted. None gives up the key's claim."`
}

// Claims says who is looking at which of some comments.
type Claims struct {
	Claimed string            `json:"claimed,omitempty" doc:"The id that this key now has for a minute, if any was free."`
	Others  map[string]string `json:"others" doc:"By id, the other keys that have some."`
}

// Claim gives this key, for a minute, the first of some comments that no other has. It ends the key's earlier claim.
// A claim is only advice, and keeps nobody from deciding.
func (c *Client) Claim(ctx context.Context, ids ...string) (Claims, error) {
	return call[Claims](ctx, c, http.MethodPost, "/v1/claims", NewClaim{ids})
}

// QueueCounts says how much waits for a moderator. Each count stops at 10,000.
type QueueCounts struct {
	Pending  int `json:"pending"`
	Reported int `json:"reported" doc:"Comments with open reports, whatever their status."`
	Appealed int `json:"appealed" doc:"They are pending too."`
}

// QueueCounts returns how much waits in a scene, or if that is empty in all that the key sees.
func (c *Client) QueueCounts(ctx context.Context, scene string) (QueueCounts, error) {
	return get[QueueCounts](ctx, c, "/v1/stats/queue"+query("scene", scene))
}

// DecisionQuery chooses lines of the audit log.
type DecisionQuery struct {
	By        string `query:"by" doc:"The name of a key."`
	Scene     string `query:"scene"`
	CommentID string `query:"comment_id"`
	Status    string `query:"status" doc:"A status, deleted, or a standing."`
	Paging
}

// FindDecisions is [Client.Decisions] for only some of them.
func (c *Client) FindDecisions(ctx context.Context, q DecisionQuery) (Page[PastDecision], error) {
	return get[Page[PastDecision]](ctx, c,
		"/v1/decisions"+q.query("by", q.By, "scene", q.Scene, "comment_id", q.CommentID, "status", q.Status))
}
