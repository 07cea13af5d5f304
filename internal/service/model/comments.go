package model

import (
	"time"

	"github.com/wordsieve/wordsieve"
)

// Unit is what the offsets of hits count. The empty one means code points.
type Unit string

// The units.
const (
	CodePoints Unit = "codepoints"
	UTF16      Unit = "utf16"
	Bytes      Unit = "bytes"
)

// CheckOptions say how texts are checked.
type CheckOptions struct {
	Scene   string
	Offsets Unit
}

// Status is where a comment stands.
type Status string

// The statuses.
const (
	Approved Status = "approved"
	Pending  Status = "pending"
	Rejected Status = "rejected"
	// AnyStatus stands for them all in a query.
	AnyStatus Status = "any"
)

// Submission is a comment as its author wrote it.
type Submission struct {
	Text           string
	Author         string
	Scene          string
	IdempotencyKey string

	Reference string
	Thread    string
	URL       string
	Context   string
	Metadata  *Metadata
}

// Comment is a comment as readers may see it. Its JSON is stored in events.
type Comment struct {
	ID          string    `json:"id"`
	Scene       string    `json:"scene"`
	Author      string    `json:"author"`
	Status      Status    `json:"status"`
	VisibleText string    `json:"visible_text"`
	Hint        string    `json:"hint,omitempty"`
	Reason      string    `json:"reason,omitempty"`
	Revision    int       `json:"revision"`
	CreatedAt   time.Time `json:"created_at"`
	DecidedAt   time.Time `json:"decided_at,omitzero"`
	// SceneDeleted says that any scene that has the name now is another one.
	SceneDeleted bool `json:"scene_deleted,omitempty"`

	Reference string `json:"reference,omitempty"`
	Thread    string `json:"thread,omitempty"`
	URL       string `json:"url,omitempty"`
	// Context and Metadata are not for readers: nobody has judged them.
	Context  string    `json:"context,omitempty"`
	Metadata *Metadata `json:"metadata,omitempty"`
	EditedAt time.Time `json:"edited_at,omitzero"`
	Appealed bool      `json:"appealed,omitempty"`
}

// FullComment is a comment as moderators see it.
type FullComment struct {
	Comment
	Text      string
	Masked    string
	Action    wordsieve.Action
	Category  string
	Hits      []wordsieve.Hit
	Fault     string
	DecidedBy string

	Note        string
	Hold        Hold
	Edits       int
	OpenReports int
	Appeal      *Appeal
	Group       string
	Copies      int
	Suspicion   float64
	Suspected   bool

	// These are filled in only if details are asked for.
	Versions     []CommentVersion
	Reports      []Report
	AuthorRecord *Author
	ClaimedBy    string
	Pieces       []wordsieve.Piece
}

// QueueQuery chooses comments.
type QueueQuery struct {
	Status   Status
	Scene    string
	Category string
	Search   string
	Newest   bool
	Offsets  Unit
	Paging
	// SceneDeleted goes with Scene.
	SceneDeleted bool

	Author    string
	Reference string
	Group     string
	Reported  bool
	Appealed  bool
	Grouped   bool
	Details   bool
	Suspected bool
}

// Decision is a moderator's judgement of a comment.
type Decision struct {
	Status   Status
	Reason   string
	Revision int
	Note     string
	Remask   bool
}

// BulkDecision is one judgement of several comments.
type BulkDecision struct {
	IDs       []string
	Status    Status
	Reason    string
	Revisions map[string]int
	Note      string
	Remask    bool
}

// Outcome is what became of one comment of a [BulkDecision].
type Outcome struct {
	ID      string
	Result  Result
	Detail  string
	Comment *Comment
}

// Result says whether a comment was decided.
type Result string

// The results.
const (
	Decided  Result = "decided"
	Conflict Result = "conflict" // another moderator was first
	NotFound Result = "not_found"
)

// PastDecision is a line of the audit log.
type PastDecision struct {
	ID        string
	At        time.Time
	By        string
	CommentID string
	Scene     string
	Status    string
	// SceneDeleted says that any scene that has the name now is another one.
	SceneDeleted bool
	// Author is set in place of CommentID on a change of standing.
	Author string
}
