package store

import (
	"crypto/sha256"
	"database/sql"
	"encoding/binary"
	"encoding/json"
	"errors"
	"strings"
	"time"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/service/model"
)

// This file says how a comment is laid out in its row.

// Comment is a stored comment, without its VisibleText and its details for moderators. Its hits count bytes, and only
// [Tx.MarkDeletedScenes] sets its SceneDeleted.
type Comment struct {
	model.FullComment
	SceneKey SceneKey
	// Language is that of its placeholder.
	Language string
	// Causes are the entries that held or rejected it.
	Causes []Cause
	// LastChange is what made its revision. It is empty at the first, and after a decision.
	LastChange ChangeKind
	// Before is how it stood before its last change, if that was a decision.
	Before *Ruling
}

// ChangeKind is something other than a decision that gives a comment its next revision.
type ChangeKind string

// The kinds of change.
const (
	ByEdit    ChangeKind = "edit"
	ByReports ChangeKind = "reports"
	ByAppeal  ChangeKind = "appeal"
)

// Ruling is the part of a comment that a decision changes.
type Ruling struct {
	Status    model.Status `json:"status"`
	Hold      model.Hold   `json:"hold,omitempty"`
	Reason    string       `json:"reason,omitempty"`
	Note      string       `json:"note,omitempty"`
	DecidedBy string       `json:"decided_by,omitempty"`
	DecidedAt time.Time    `json:"decided_at,omitzero"`
	// Remasked says that the decision which replaced this ruling also masked the text again.
	Remasked bool `json:"remasked,omitempty"`
}

// Ruling returns how c stands.
func (c *Comment) Ruling() *Ruling {
	return &Ruling{
		Status: c.Status, Hold: c.Hold, Reason: c.Reason, Note: c.Note, DecidedBy: c.DecidedBy, DecidedAt: c.DecidedAt,
	}
}

// SetRuling changes how c stands.
func (c *Comment) SetRuling(r *Ruling) {
	c.Status, c.Hold = r.Status, r.Hold
	c.Reason, c.Note = r.Reason, r.Note
	c.DecidedBy, c.DecidedAt = r.DecidedBy, r.DecidedAt
}

// IsDecided reports whether a moderator's decision stands, as against the filter's or none.
func (c *Comment) IsDecided() bool { return c.DecidedBy != "" && c.Status != model.Pending }

// IsJudged reports whether a moderator's decision is about the text that the comment has now.
// Blocking an author rejects all that waits, unread.
func (c *Comment) IsJudged() bool {
	wasEditedSince := c.LastChange == ByEdit || c.EditedAt.After(c.DecidedAt)
	return c.IsDecided() && !wasEditedSince && c.Hold != model.HoldBlocked
}

// Cause is an entry as statistics know it.
type Cause struct {
	Word     string `json:"word"`
	Category string `json:"category,omitempty"`
}

// verdict is the JSON in the column of that name.
type verdict struct {
	Action    *wordsieve.Action `json:"action"`
	Hits      *[]wordsieve.Hit  `json:"hits"`
	Hint      *string           `json:"hint"`
	Fault     *string           `json:"fault"`
	Language  *string           `json:"language"`
	Causes    *[]Cause          `json:"causes"`
	Suspicion *float64          `json:"suspicion"`
}

func (c *Comment) verdict() *verdict {
	return &verdict{&c.Action, &c.Hits, &c.Hint, &c.Fault, &c.Language, &c.Causes, &c.Suspicion}
}

// details is the JSON in the column of that name.
type details struct {
	URL      string          `json:"url,omitempty"`
	Context  string          `json:"context,omitempty"`
	Metadata *model.Metadata `json:"metadata,omitempty"`
}

// moderation is the JSON in the column of that name.
type moderation struct {
	Note        string        `json:"note,omitempty"`
	Hold        model.Hold    `json:"hold,omitempty"`
	Edits       int           `json:"edits,omitempty"`
	OpenReports int           `json:"open_reports,omitempty"`
	Appeal      *model.Appeal `json:"appeal,omitempty"`
	LastChange  ChangeKind    `json:"last_change,omitempty"`
	Before      *Ruling       `json:"before,omitempty"`
}

// jsonOrNull returns the JSON of a struct of strings, numbers and times, or null if it is zero.
func jsonOrNull[T comparable](value T) any {
	var zero T
	if value == zero {
		return nil
	}
	text, _ := json.Marshal(value) // nothing in it can fail
	return string(text)
}

// readJSON is [json.Unmarshal], and takes null for a zero value.
func readJSON(data []byte, into any) error {
	if len(data) == 0 {
		return nil
	}
	return json.Unmarshal(data, into)
}

// The values of the column attention.
const (
	Reported = "reported"
	Appealed = "appealed"
)

func (c *Comment) attention() string {
	switch {
	case c.OpenReports > 0:
		return Reported
	case c.Hold == model.HoldAppeal:
		return Appealed
	}
	return ""
}

// contextHash returns what is stored to find the replies to a text, or 0 for no text.
func contextHash(scene SceneKey, text string) int64 {
	text = strings.TrimSpace(text)
	if text == "" {
		return 0
	}
	hash := sha256.Sum256([]byte(string(scene) + "\x00" + text))
	return int64(binary.BigEndian.Uint64(hash[:]))
}

// The columns of a comment, in three parts that are written at different times. Each has a method for its values.
const (
	originColumns = "id, scene, created_at, author, reference, thread, details, context_hash"
	stateColumns  = "status, revision, decided_at, decided_by, reason, moderation, attention, group_id"
	textColumns   = "category, verdict, original, masked, edited_at, suspected"

	commentColumns = originColumns + ", " + stateColumns + ", " + textColumns
)

func (c *Comment) originValues() []any {
	return []any{
		c.ID, string(c.SceneKey), millis(c.CreatedAt), []byte(c.Author), bytesOrNull(c.Reference),
		bytesOrNull(c.Thread), jsonOrNull(details{c.URL, c.Context, c.Metadata}),
		orNull(contextHash(c.SceneKey, c.Context)),
	}
}

func (c *Comment) stateValues() []any {
	m := moderation{c.Note, c.Hold, c.Edits, c.OpenReports, c.Appeal, c.LastChange, c.Before}
	return []any{
		string(c.Status), c.Revision, millis(c.DecidedAt), c.DecidedBy, []byte(c.Reason), jsonOrNull(m),
		orNull(c.attention()), orNull(c.Group),
	}
}

func (c *Comment) textValues() ([]any, error) {
	verdict, err := json.Marshal(c.verdict())
	var masked any // null if nothing is masked
	if c.Masked != c.Text {
		masked = []byte(c.Masked)
	}
	var suspected any
	if c.Suspected {
		suspected = 1
	}
	return []any{c.Category, string(verdict), []byte(c.Text), masked, millis(c.EditedAt), suspected}, err
}

// scan reads commentColumns.
func (c *Comment) scan(scan scanner) error {
	var detailsJSON, moderationJSON, verdictJSON []byte
	var reference, thread, group, masked, suspected, unused sql.NullString
	err := scan(
		&c.ID, &c.SceneKey, moment{&c.CreatedAt}, &c.Author, &reference, &thread, &detailsJSON, &unused,
		&c.Status, &c.Revision, moment{&c.DecidedAt}, &c.DecidedBy, &c.Reason, &moderationJSON, &unused, &group,
		&c.Category, &verdictJSON, &c.Text, &masked, moment{&c.EditedAt}, &suspected,
	)
	if err != nil {
		return err
	}
	c.Scene = c.SceneKey.Name()
	c.Reference, c.Thread, c.Group = reference.String, thread.String, group.String
	c.Suspected = suspected.Valid
	c.Masked = c.Text
	if masked.Valid {
		c.Masked = masked.String
	}
	var d details
	var m moderation
	err = errors.Join(readJSON(detailsJSON, &d), readJSON(moderationJSON, &m), readJSON(verdictJSON, c.verdict()))
	c.URL, c.Context, c.Metadata = d.URL, d.Context, d.Metadata
	c.Note, c.Hold, c.Edits, c.OpenReports = m.Note, m.Hold, m.Edits, m.OpenReports
	c.Appeal, c.Appealed = m.Appeal, m.Appeal != nil
	c.LastChange, c.Before = m.LastChange, m.Before
	return err
}

// readComments returns the comments that a query finds. rest is all of it after FROM.
func (t *Tx) readComments(rest string, args ...any) (comments []*Comment, err error) {
	err = t.each(func(scan scanner) error {
		c := new(Comment)
		comments = append(comments, c)
		return c.scan(scan)
	}, "SELECT "+commentColumns+" FROM "+rest, args...)
	return comments, err
}
