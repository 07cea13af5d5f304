package model

import (
	"time"

	"github.com/wordsieve/wordsieve"
)

// ProposalKind says what a proposed phrase is to become.
type ProposalKind string

// The kinds.
const (
	ProposeAllow ProposalKind = "allow"
	ProposeEntry ProposalKind = "entry"
)

// NewProposal asks an admin to add an allow phrase or an entry to one scene.
type NewProposal struct {
	Kind   ProposalKind `json:"kind"`
	Phrase string       `json:"phrase"`
	// Category and Risk are those of an entry.
	Category string           `json:"category,omitempty"`
	Risk     wordsieve.Risk   `json:"risk,omitzero"`
	Figures  *ProposalFigures `json:"figures,omitempty"`

	Scene string `json:"-"`
	// CommentID names the comment that the phrase comes from, if there is one.
	CommentID string `json:"-"`
}

// ProposalFigures say how a proposal fared on texts whose right verdict is known.
type ProposalFigures struct {
	Gained         int `json:"gained"`
	WronglyFlagged int `json:"wrongly_flagged"`
}

// Proposal is one that waits for an admin. Its JSON is stored, beside columns for the fields that it leaves out.
type Proposal struct {
	ID string `json:"-"`
	NewProposal
	By string    `json:"by"`
	At time.Time `json:"-"`
}

// ProposalQuery chooses proposals.
type ProposalQuery struct {
	Scene string
	Paging
}
