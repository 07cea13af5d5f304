package console

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/wordsieve/wordsieve/internal/service/comments"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
)

// The headers with which the answer to a decision steers the page's script.
const (
	// focusHeader has the id of the comment that is to get the focus, or "next".
	focusHeader = "X-Review-Focus"
	// refusedHeader says that not all went as asked, so the keys that were typed ahead must be dropped.
	refusedHeader = "X-Review-Refused"
)

// settlement is what a decision, or its undoing, did to the cards that it named.
type settlement struct {
	Status model.Status // empty for an undo
	Cards  []card
	// Revisions has the new one of each comment that it changed, copies included.
	Revisions map[string]int
	// Refs has the cards among those comments, as they were before.
	Refs []string
	// Refused counts the comments that someone else had changed first.
	Refused int
	// CopiesLeft is a group that was decided, but still has copies that wait.
	CopiesLeft string
	// Excusal is what a false alarm added, or what its undoing took back.
	Excusal excusal
}

// Count writes how many comments were changed.
func (s *settlement) Count() string { return number(len(s.Revisions)) }

// PackedRevisions writes Revisions as one value, since a form cannot have as many fields as a group has copies.
func (s *settlement) PackedRevisions() string {
	var packed []string
	for id, revision := range s.Revisions {
		packed = append(packed, fmt.Sprint(id, ":", revision))
	}
	return strings.Join(packed, " ")
}

// note counts the outcomes that are changes, and keeps their revisions.
func (s *settlement) note(outcomes []model.Outcome) {
	for _, o := range outcomes {
		if o.Result == model.Decided {
			s.Revisions[o.ID] = o.Comment.Revision
		} else {
			s.Refused++
		}
	}
}

func (v *visit) decide() error {
	refs := v.refs("ref")
	if len(refs) == 0 {
		return invalid(v.t("Select some comments first.", "请先选择评论。"))
	}
	d := model.BulkDecision{
		Status: model.Status(v.get("status")), Revisions: map[string]int{},
		Reason: strings.TrimSpace(v.get("reason")), Note: strings.TrimSpace(v.get("note")),
	}
	for _, ref := range refs {
		if !ref.forGroup {
			d.IDs = append(d.IDs, ref.id)
			d.Revisions[ref.id] = ref.revision
		}
	}
	outcomes, err := v.Comments.DecideAll(v, v.caller, d)
	if err != nil {
		return err
	}
	s := &settlement{Status: d.Status, Revisions: map[string]int{}}
	s.note(outcomes)
	for _, ref := range refs {
		// Past that many, the rest of the groups stay open, or else the form that undoes them would be too large.
		if !ref.forGroup || len(s.Revisions) >= comments.MaxGroupDecision {
			continue
		}
		if err := v.decideGroup(s, ref, d); err != nil {
			return err
		}
	}
	return v.showSettlement(s, refs)
}

func (v *visit) decideGroup(s *settlement, ref cardRef, d model.BulkDecision) error {
	outcome, err := v.Comments.DecideGroup(v, v.caller, ref.id,
		model.Decision{Status: d.Status, Reason: d.Reason, Note: d.Note, Revision: ref.revision})
	if err != nil && !refusal.Conflict.Matches(err) && !refusal.NotFound.Matches(err) {
		return err
	}
	maps.Copy(s.Revisions, outcome.Revisions)
	if outcome.Revisions[ref.id] == 0 {
		s.Refused++
	}
	return nil
}

// undo takes back the decision of the page's notice. What a false alarm added goes first, so that the text is
// masked as it was.
func (v *visit) undo() error {
	s := &settlement{Revisions: map[string]int{}, Excusal: v.readExcusal()}
	if err := v.retractExcusal(s.Excusal); err != nil {
		return err
	}
	for batch := range slices.Chunk(strings.Fields(v.get("revisions")), comments.MaxGroupDecision) {
		revisions := map[string]int{}
		for _, text := range batch {
			ref := parseRef(text)
			revisions[ref.id] = ref.revision
		}
		outcomes, err := v.Comments.Undo(v, v.caller, revisions)
		if err != nil {
			return err
		}
		s.note(outcomes)
	}
	return v.showSettlement(s, v.refs("ref"))
}

// showSettlement answers with the cards as they now stand, and with a notice.
func (v *visit) showSettlement(s *settlement, refs []cardRef) error {
	for _, ref := range refs {
		if err := v.addSettledCard(s, ref); err != nil {
			return err
		}
	}
	// An undone card, or one that changed under the decision, is still to be decided.
	focus := "next"
	if i := slices.IndexFunc(s.Cards, func(c card) bool { return c.State == cardOpen }); i >= 0 {
		focus = s.Cards[i].ID
	}
	v.w.Header().Set(focusHeader, focus)
	if s.Refused > 0 {
		v.w.Header().Set(refusedHeader, "true")
	}
	return v.fragment("settlement", data{"Settlement": s, "Cards": s.Cards})
}

func (v *visit) addSettledCard(s *settlement, ref cardRef) (err error) {
	var c card
	switch {
	case s.Revisions[ref.id] == 0:
		c, err = v.rereadChanged(ref)
	case s.Status == "":
		c, err = v.reread(ref, cardOpen)
	default:
		c, err = v.reread(ref, cardDecided)
		c.ForGroup = ref.forGroup
		s.Refs = append(s.Refs, c.Ref())
	}
	s.Cards = append(s.Cards, c)
	if err != nil || c.State != cardDecided || !ref.forGroup || c.Group == "" {
		return err
	}
	left, err := v.Comments.Queue(v, v.caller, model.QueueQuery{Group: c.Group, Paging: model.Paging{Limit: 1}})
	if len(left.Items) > 0 {
		s.CopiesLeft = c.Group
	}
	return err
}
