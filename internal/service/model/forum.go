package model

import "time"

// Metadata is what an application wants moderators and its webhook to know of a comment.
type Metadata map[string]string

// Hold says what, other than its hits, keeps a comment from readers.
type Hold string

// The holds.
const (
	HoldFlood   Hold = "flood"
	HoldWatched Hold = "watched"
	HoldBlocked Hold = "blocked"
	HoldReports Hold = "reports"
	HoldAppeal  Hold = "appeal"
	HoldModel   Hold = "model"
)

// CommentQuery chooses comments for readers.
type CommentQuery struct {
	Thread    string
	Reference string
	Scene     string
	Status    Status
	Language  string
	Paging
}

// CommentVersion is a text that a comment had before it was edited.
type CommentVersion struct {
	Revision  int
	Text      string
	Status    Status
	WrittenAt time.Time
}

// NewReport is a reader's complaint about a published comment.
type NewReport struct {
	Reporter string
	Reason   string
}

// Report is a complaint as it is stored.
type Report struct {
	ID string
	NewReport
	At   time.Time
	Open bool
}

// Appeal is an author's request to look at a rejection again. Its JSON is stored.
type Appeal struct {
	Reason string    `json:"reason,omitempty"`
	At     time.Time `json:"at"`
}

// GroupOutcome is what a decision on a group did.
type GroupOutcome struct {
	Revisions map[string]int
	More      bool
}

// Claims says who is looking at which of some comments.
type Claims struct {
	Claimed string
	Others  map[string]string
}

// QueueCounts says how much waits for a moderator.
type QueueCounts struct {
	Pending  int
	Reported int
	Appealed int
}

// DecisionQuery chooses lines of the audit log.
type DecisionQuery struct {
	By        string
	Scene     string
	CommentID string
	Status    string
	Paging
}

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
	Standing      Standing
	Until         time.Time
	RejectWaiting bool
}

// Author is an author's standing in a scene, and what became of their newest comments.
type Author struct {
	Author   string
	Scene    string
	Standing Standing
	Until    time.Time
	SetBy    string

	Approved      int
	Pending       int
	Rejected      int
	RejectedShare float64
}

// Erasure counts what was erased of an author.
type Erasure struct {
	Comments int
	Reports  int
}
