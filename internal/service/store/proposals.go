package store

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"

	"github.com/wordsieve/wordsieve/internal/service/model"
)

// Proposal is a row of sieve_proposals that waits.
//
// A dismissal is a row of its own, with another digest and neither a phrase nor a comment. So it quotes nobody, and
// outlasts both the comment and any later proposal of the same phrase.
type Proposal struct {
	model.Proposal
	SceneKey SceneKey
}

// digest is the same for all proposals of one kind and phrase in a scene.
func (p *Proposal) digest(dismissed bool) string {
	sum := sha256.Sum256(fmt.Appendf(nil, "%q %q %q %t", p.SceneKey, p.Kind, p.Phrase, dismissed))
	return hex.EncodeToString(sum[:])
}

// addProposalRow does nothing if there is a row with the digest.
func (t *Tx) addProposalRow(p *Proposal, commentID string, dismissed bool, details []byte) error {
	id, _ := NewID()
	if !dismissed {
		id = p.ID
	}
	_, err := t.exec("INSERT INTO sieve_proposals (id, digest, scene, comment_id, dismissed, details)"+
		" VALUES (?, ?, ?, ?, ?, ?) "+t.dialect.replacing("digest", "digest"),
		id, p.digest(dismissed), string(p.SceneKey), commentID, dismissed, string(details))
	return err
}

// AddProposal stores a proposal, unless the same one waits.
func (t *Tx) AddProposal(p *Proposal) error {
	details, err := json.Marshal(p.Proposal)
	if err != nil {
		return err
	}
	return t.addProposalRow(p, p.CommentID, false, details)
}

// DismissProposal deletes a proposal, and remembers that it was dismissed.
func (t *Tx) DismissProposal(p *Proposal) error {
	if err := t.DeleteProposal(p.ID); err != nil {
		return err
	}
	return t.addProposalRow(p, "", true, []byte("{}"))
}

// WasDismissed reports whether the same proposal has ever been dismissed.
func (t *Tx) WasDismissed(p *Proposal) (bool, error) {
	n, err := t.countUpTo(1, "sieve_proposals WHERE digest = ?", p.digest(true))
	return n > 0, err
}

// DeleteProposal deletes a proposal, and leaves no trace of it.
func (t *Tx) DeleteProposal(id string) error {
	_, err := t.exec("DELETE FROM sieve_proposals WHERE id = ?", id)
	return err
}

const selectProposals = "SELECT id, scene, comment_id, details FROM sieve_proposals"

func (p *Proposal) read(scan scanner) error {
	var details []byte
	if err := scan(&p.ID, &p.SceneKey, &p.CommentID, &details); err != nil {
		return err
	}
	p.Scene = p.SceneKey.Name()
	p.At, _ = TimeOf(p.ID)
	return json.Unmarshal(details, &p.Proposal)
}

// Proposal returns a proposal that waits, or [ErrNotFound].
func (t *Tx) Proposal(id string) (*Proposal, error) {
	p := new(Proposal)
	return p, t.one(p.read, selectProposals+" WHERE id = ? AND dismissed = ?", id, false)
}

// SameProposal returns the waiting proposal that has another's scene, kind and phrase, or [ErrNotFound].
func (t *Tx) SameProposal(other *Proposal) (*Proposal, error) {
	p := new(Proposal)
	return p, t.one(p.read, selectProposals+" WHERE digest = ?", other.digest(false))
}

func waitingIn(scenes []SceneKey) (c conditions) {
	c.inScenes(scenes)
	c.add("dismissed = ?", false)
	return c
}

// Proposals returns the oldest proposals after an id that wait in one or more scenes.
func (t *Tx) Proposals(scenes []SceneKey, after string, limit int) (proposals []model.Proposal, err error) {
	c := waitingIn(scenes)
	c.add("id > ?", after)
	err = t.each(func(scan scanner) error {
		var p Proposal
		err := p.read(scan)
		proposals = append(proposals, p.Proposal)
		return err
	}, selectProposals+c.where()+" ORDER BY id LIMIT ?", append(c.args, limit)...)
	return proposals, err
}

// CountProposals returns how many proposals wait in one or more scenes, up to [MaxCounted].
func (t *Tx) CountProposals(scenes ...SceneKey) (int, error) {
	c := waitingIn(scenes)
	return t.countUpTo(MaxCounted, "sieve_proposals"+c.where(), c.args...)
}
