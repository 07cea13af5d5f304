package client

import (
	"context"
	"net/http"
	"time"
)

// This file has what readers and authors do with a comment once it is stored.

// Metadata is what an application wants moderators and its webhook to know of a comment: up to 32 keys of 64
// characters, with values of 1,000. Fields hold it by a pointer, so that comments can be compared with ==.
type Metadata map[string]string

// CommentQuery chooses comments for readers. It needs a Thread or a Reference.
type CommentQuery struct {
	Thread    string `query:"thread" maxLength:"256"`
	Reference string `query:"reference" maxLength:"256"`
	Scene     string `query:"scene"`
	Status    Status `query:"status" enum:"approved,pending,rejected" doc:"By default all, with placeholders for those that are not approved."`
	Language  string `query:"language" enum:"zh,en" doc:"That of a placeholder. By default the policy's, or else the comment's."`
	Paging
}

// Comments returns a thread as readers may see it, oldest first.
func (c *Client) Comments(ctx context.Context, q CommentQuery) (Page[Comment], error) {
	return get[Page[Comment]](ctx, c, "/v1/comments"+q.query("thread", q.Thread, "reference", q.Reference,
		"scene", q.Scene, "status", string(q.Status), "language", q.Language))
}

// NewText is the body of a request to edit a comment.
type NewText struct {
	Text string `json:"text" doc:"Up to 256 KiB of UTF-8."`
}

// EditComment replaces a comment's text, and judges it again. It is safe to call again after any error.
// The application must have made sure that the author is asking.
func (c *Client) EditComment(ctx context.Context, id, text string) (Comment, error) {
	return call[Comment](ctx, c, http.MethodPatch, path("/v1/comments/%s", id), NewText{text})
}

// NewReport is a reader's complaint about a published comment.
type NewReport struct {
	Reporter string `json:"reporter" minLength:"1" maxLength:"256" doc:"Named as authors are. Each counts once for a comment."`
	Reason   string `json:"reason,omitempty" maxLength:"1000"`
}

// Report passes on a complaint, and returns the comment as readers now see it. A reader's second report of a
// comment changes nothing. If the comment is not published, the error has the status 409.
func (c *Client) Report(ctx context.Context, id string, r NewReport) (Comment, error) {
	return call[Comment](ctx, c, http.MethodPost, path("/v1/comments/%s/reports", id), r)
}

// NewAppeal is the body of a request to appeal.
type NewAppeal struct {
	Reason string `json:"reason,omitempty" maxLength:"1000" doc:"The author's, for moderators."`
}

// Appeal sends a rejected comment back to the moderators. If it is not rejected, or has had its one appeal, or its
// author is blocked, the error has the status 409. The application must have made sure that the author is asking.
func (c *Client) Appeal(ctx context.Context, id, reason string) (Comment, error) {
	return call[Comment](ctx, c, http.MethodPost, path("/v1/comments/%s/appeal", id), NewAppeal{reason})
}

// Appeal is an author's request to look at a rejection again.
type Appeal struct {
	Reason string    `json:"reason,omitempty"`
	At     time.Time `json:"at"`
}

// Report is a complaint as moderators see it.
type Report struct {
	ID string `json:"id"`
	NewReport
	At   time.Time `json:"at"`
	Open bool      `json:"open" doc:"No moderator has decided the comment since."`
}

// Reports returns the reports of a comment, newest first.
func (c *Client) Reports(ctx context.Context, id string, p Paging) (Page[Report], error) {
	return get[Page[Report]](ctx, c, path("/v1/queue/%s/reports", id)+p.query())
}

// CommentVersion is a text that a comment had before it was edited.
type CommentVersion struct {
	Revision  int       `json:"revision" doc:"The last that had this text."`
	Text      string    `json:"text"`
	Status    Status    `json:"status" enum:"approved,pending,rejected" doc:"When it was replaced."`
	WrittenAt time.Time `json:"written_at"`
}

// Versions returns the earlier texts of a comment, newest first and at most 20 on a page.
func (c *Client) Versions(ctx context.Context, id string, p Paging) (Page[CommentVersion], error) {
	return get[Page[CommentVersion]](ctx, c, path("/v1/queue/%s/versions", id)+p.query())
}
