package client

import (
	"cmp"
	"context"
	"net/http"
	"time"

	"github.com/wordsieve/wordsieve"
)

// Status is where a comment stands.
type Status string

// The statuses.
const (
	Approved Status = "approved"
	Pending  Status = "pending"
	Rejected Status = "rejected"
	// AnyStatus stands for them all in a [QueueQuery].
	AnyStatus Status = "any"
)

// Submission is a comment as its author wrote it.
type Submission struct {
	Text           string `json:"text" doc:"Up to 256 KiB of UTF-8."`
	Author         string `json:"author" maxLength:"256"`
	Scene          string `json:"scene,omitempty"`
	IdempotencyKey string `json:"idempotency_key,omitempty" maxLength:"256" doc:"Submitting again with this key and scene returns the first comment."`

	Reference string    `json:"reference,omitempty" maxLength:"256" doc:"The application's own ID for the comment."`
	Thread    string    `json:"thread,omitempty" maxLength:"256"`
	URL       string    `json:"url,omitempty" maxLength:"4000" doc:"Where moderators can see it in its place: http or https."`
	Context   string    `json:"context,omitempty" doc:"The text that it replies to, up to 256 KiB. It is not judged."`
	Metadata  *Metadata `json:"metadata,omitempty" doc:"Up to 32 keys of 64 characters, with values of 1,000."`
}

// Comment is a comment as readers may see it.
type Comment struct {
	ID          string    `json:"id"`
	Scene       string    `json:"scene"`
	Author      string    `json:"author"`
	Status      Status    `json:"status" enum:"approved,pending,rejected"`
	VisibleText string    `json:"visible_text" doc:"The text, masked if need be, or a placeholder unless it is approved."`
	Hint        string    `json:"hint,omitempty" doc:"For the author alone, so only in the answer to a submission or an edit."`
	Reason      string    `json:"reason,omitempty" doc:"The moderator's, for readers."`
	Revision    int       `json:"revision" doc:"1, and one more for each decision, edit, appeal and hiding."`
	CreatedAt   time.Time `json:"created_at"`
	DecidedAt   time.Time `json:"decided_at,omitzero" doc:"When a moderator last decided."`
	// SceneDeleted says that any scene that has the name now is another one.
	SceneDeleted bool `json:"scene_deleted,omitempty" doc:"The scene was deleted. Any that has its name now is another."`

	Reference string    `json:"reference,omitempty"`
	Thread    string    `json:"thread,omitempty"`
	URL       string    `json:"url,omitempty"`
	Context   string    `json:"context,omitempty" doc:"Left out of what is read for readers."`
	Metadata  *Metadata `json:"metadata,omitempty" doc:"Left out of what is read for readers."`
	EditedAt  time.Time `json:"edited_at,omitzero" doc:"When its text was last replaced."`
	Appealed  bool      `json:"appealed,omitempty" doc:"It has had its one appeal."`
}

// FullComment is a comment as moderators see it.
type FullComment struct {
	Comment
	Text      string           `json:"text" doc:"As it was written."`
	Masked    string           `json:"masked" doc:"What readers get if it is approved."`
	Action    wordsieve.Action `json:"action" doc:"The verdict when it was submitted or edited."`
	Category  string           `json:"category" doc:"That of the hit that decided the verdict."`
	Hits      []wordsieve.Hit  `json:"hits" nullable:"false" doc:"Up to 200, the gravest among them."`
	Fault     string           `json:"fault,omitempty" doc:"Why the check did not finish."`
	DecidedBy string           `json:"decided_by,omitempty"`

	Note        string  `json:"note,omitempty" doc:"A moderator's, for other moderators."`
	Hold        Hold    `json:"hold,omitempty" doc:"What keeps it from readers beside its hits: flood, watched, blocked, reports, appeal or model."`
	Edits       int     `json:"edits,omitempty"`
	OpenReports int     `json:"open_reports,omitempty"`
	Appeal      *Appeal `json:"appeal,omitempty"`
	Group       string  `json:"group,omitempty" doc:"Shared by near-duplicates."`
	Copies      int     `json:"copies,omitempty" doc:"With grouped or details: how many of its group have its status, itself included, up to 10,000."`
	Suspicion   float64 `json:"suspicion,omitempty" doc:"The score of the model that the scene had, from 0 to 1."`
	Suspected   bool    `json:"suspected,omitempty" doc:"The model suspected it, and the lists would have let it through."`

	// The details. A page of the queue has them only if it is asked for them.
	Versions     []CommentVersion  `json:"versions,omitempty" doc:"The newest 5 earlier texts."`
	Reports      []Report          `json:"reports,omitempty" doc:"The newest 10."`
	AuthorRecord *Author           `json:"author_record,omitempty"`
	ClaimedBy    string            `json:"claimed_by,omitempty" doc:"The key that is looking at it."`
	Pieces       []wordsieve.Piece `json:"pieces,omitempty" doc:"If it was suspected: what weighs most with the scene's present model."`
}

// QueueQuery chooses comments.
type QueueQuery struct {
	Status   Status `query:"status" enum:"approved,pending,rejected,any" doc:"By default pending, or any with reported, suspected or reference."`
	Scene    string `query:"scene" doc:"The scene that has this name, or if none has, the deleted ones that had it."`
	Category string `query:"category"`
	Search   string `query:"search" maxLength:"256" doc:"Part of the text or the author, in any case. A page looks through 20,000 comments at most, so it can be empty and have a next."`
	Newest   bool   `query:"newest" doc:"Newest first."`
	Offsets  Unit   `query:"offsets" enum:"codepoints,utf16,bytes"`
	Paging
	// SceneDeleted goes with Scene.
	SceneDeleted bool `query:"scene_deleted" doc:"With scene: the deleted scenes that had the name."`

	Author    string `query:"author" maxLength:"256" doc:"Matched exactly."`
	Reference string `query:"reference" maxLength:"256" doc:"Matched exactly."`
	Group     string `query:"group" maxLength:"64"`
	Reported  bool   `query:"reported" doc:"Only those with open reports. It implies details."`
	Appealed  bool   `query:"appealed" doc:"Only those with an open appeal."`
	Grouped   bool   `query:"grouped" doc:"Only the first of each group of near-duplicates, unless more than status and scene narrows the query."`
	Details   bool   `query:"details" doc:"Add versions, reports, author_record, copies, claimed_by and pieces."`
	Suspected bool   `query:"suspected" doc:"Only those that the model held, or in shadow would have. It needs a scene."`
}

// Decision is a moderator's judgement of a comment.
type Decision struct {
	Status   Status `json:"status" enum:"approved,rejected,pending" doc:"pending takes a decision back, and needs the revision."`
	Reason   string `json:"reason,omitempty" maxLength:"1000"`
	Revision int    `json:"revision,omitempty" minimum:"0" doc:"Decide only if the comment is at this revision. It is needed to change a moderator's decision, and to approve an edited comment."`
	Note     string `json:"note,omitempty" maxLength:"1000" doc:"Only for moderators, unlike the reason."`
	Remask   bool   `json:"remask,omitempty" doc:"Mask the text again by the scene as it is now, such as after a new allow phrase."`
}

// BulkDecision is one judgement of several comments.
type BulkDecision struct {
	IDs       []string       `json:"ids" maxItems:"1000"`
	Status    Status         `json:"status" enum:"approved,rejected,pending"`
	Reason    string         `json:"reason,omitempty" maxLength:"1000"`
	Revisions map[string]int `json:"revisions,omitempty" doc:"By id, as in a single decision."`
	Note      string         `json:"note,omitempty" maxLength:"1000"`
	Remask    bool           `json:"remask,omitempty"`
}

// Outcome is what became of one comment of a [BulkDecision].
type Outcome struct {
	ID      string   `json:"id"`
	Result  Result   `json:"result" enum:"decided,conflict,not_found"`
	Detail  string   `json:"detail,omitempty" doc:"Why it was not decided."`
	Comment *Comment `json:"comment,omitempty" doc:"As it now stands."`
}

// Result says whether a comment was decided.
type Result string

// The results.
const (
	Decided  Result = "decided"
	Conflict Result = "conflict" // another moderator was first
	NotFound Result = "not_found"
)

// Submit checks a comment and stores it. When it returns the comment is durable.
// Give it an IdempotencyKey, and it is safe to call again after any error.
func (c *Client) Submit(ctx context.Context, s Submission) (Comment, error) {
	return call[Comment](ctx, c, http.MethodPost, "/v1/comments", s)
}

// Comment returns a comment for readers. The language is that of a placeholder:
// "zh", "en", or empty for that of the scene's policy or else of the comment.
func (c *Client) Comment(ctx context.Context, id, language string) (Comment, error) {
	return get[Comment](ctx, c, path("/v1/comments/%s", id)+query("language", language))
}

// DeleteComment deletes a comment for good.
func (c *Client) DeleteComment(ctx context.Context, id string) error {
	_, err := call[struct{}](ctx, c, http.MethodDelete, path("/v1/comments/%s", id), nil)
	return err
}

// Queue returns comments for moderators, oldest first.
func (c *Client) Queue(ctx context.Context, q QueueQuery) (Page[FullComment], error) {
	return get[Page[FullComment]](ctx, c, "/v1/queue"+q.query("status", string(q.Status), "scene", q.Scene,
		"scene_deleted", truth(q.SceneDeleted), "author", q.Author, "reference", q.Reference, "group", q.Group,
		"reported", truth(q.Reported), "appealed", truth(q.Appealed), "grouped", truth(q.Grouped),
		"details", truth(q.Details), "suspected", truth(q.Suspected),
		"category", q.Category, "search", q.Search, "newest", truth(q.Newest), "offsets",
		string(cmp.Or(q.Offsets, Bytes))))
}

// FullComment returns one comment for moderators, with offsets in bytes.
func (c *Client) FullComment(ctx context.Context, id string) (FullComment, error) {
	return get[FullComment](ctx, c, path("/v1/queue/%s", id)+query("offsets", string(Bytes)))
}

// Decide judges a comment. If another moderator was first, the error has the status 409.
func (c *Client) Decide(ctx context.Context, id string, d Decision) (Comment, error) {
	return call[Comment](ctx, c, http.MethodPost, path("/v1/comments/%s/decision", id), d)
}

// DecideAll judges up to 1,000 comments, and returns an outcome for each id in order.
func (c *Client) DecideAll(ctx context.Context, d BulkDecision) ([]Outcome, error) {
	page, err := call[Page[Outcome]](ctx, c, http.MethodPost, "/v1/decisions", d)
	return page.Items, err
}

// PastDecision is a line of the audit log.
type PastDecision struct {
	ID        string    `json:"id"`
	At        time.Time `json:"at"`
	By        string    `json:"by"`
	CommentID string    `json:"comment_id"`
	Scene     string    `json:"scene"`
	Status    string    `json:"status" doc:"What the comment became: a status, or deleted. With author, a standing."`
	// SceneDeleted says that any scene that has the name now is another one.
	SceneDeleted bool `json:"scene_deleted,omitempty" doc:"The scene was deleted. Any that has its name now is another."`
	// Author is set in place of CommentID on a change of standing, until the author is erased.
	Author string `json:"author,omitempty"`
}

// Decisions returns who decided or deleted which comments, newest first.
func (c *Client) Decisions(ctx context.Context, p Paging) (Page[PastDecision], error) {
	return get[Page[PastDecision]](ctx, c, "/v1/decisions"+p.query())
}
