package client

import (
	"context"
	"net/http"
	"time"

	"github.com/wordsieve/wordsieve"
)

// ProposalKind says what a proposed phrase is to become.
type ProposalKind string

// The kinds.
const (
	ProposeAllow ProposalKind = "allow" // an allow phrase
	ProposeEntry ProposalKind = "entry"
)

// NewProposal asks an admin to add an allow phrase or an entry to one scene.
type NewProposal struct {
	Kind     ProposalKind     `json:"kind" enum:"allow,entry"`
	Phrase   string           `json:"phrase"`
	Category string           `json:"category,omitempty" doc:"Only for an entry."`
	Risk     wordsieve.Risk   `json:"risk,omitzero" doc:"Only for an entry."`
	Figures  *ProposalFigures `json:"figures,omitempty"`

	Scene     string `json:"scene,omitempty" doc:"By default that of the comment, or else the default scene."`
	CommentID string `json:"comment_id,omitempty" doc:"The comment that the phrase comes from."`
}

// ProposalFigures say how a proposal fared on texts whose right verdict is known.
type ProposalFigures struct {
	Gained         int `json:"gained" doc:"Texts that get the right verdict only with it."`
	WronglyFlagged int `json:"wrongly_flagged" doc:"Innocent texts that are flagged only with it."`
}

// Proposal is one that waits for an admin.
type Proposal struct {
	ID string `json:"id"`
	NewProposal
	By string    `json:"by" doc:"The name of a key, or (service)."`
	At time.Time `json:"at"`
}

// ProposalQuery chooses proposals.
type ProposalQuery struct {
	Scene string `query:"scene"`
	Paging
}

// Propose files a proposal. If the same one waits already, it returns that.
func (c *Client) Propose(ctx context.Context, p NewProposal) (Proposal, error) {
	return call[Proposal](ctx, c, http.MethodPost, "/v1/proposals", p)
}

// Proposals returns the proposals that wait, oldest first.
func (c *Client) Proposals(ctx context.Context, q ProposalQuery) (Page[Proposal], error) {
	return get[Page[Proposal]](ctx, c, "/v1/proposals"+q.query("scene", q.Scene))
}

// AcceptProposal adds a proposal's phrase to a list that only its scene uses, and masks its comment again.
func (c *Client) AcceptProposal(ctx context.Context, id string) (Change, error) {
	return call[Change](ctx, c, http.MethodPost, path("/v1/proposals/%s/accept", id), nil)
}

// DismissProposal turns a proposal down, and returns it. The service never makes that one again, but a moderator may.
func (c *Client) DismissProposal(ctx context.Context, id string) (Proposal, error) {
	return call[Proposal](ctx, c, http.MethodPost, path("/v1/proposals/%s/dismiss", id), nil)
}
