package console

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/lists"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
)

// maxAlarmPhrases is twice as many as are ever offered.
const maxAlarmPhrases = 20

// excusal is what a false alarm changed besides its comment. The notice carries it, so that undo can take it back.
type excusal struct {
	lists.Addition          // of an admin
	Proposals      []string // the ids of those that a moderator made
}

// Phrases counts those that were put in force.
func (e excusal) Phrases() int { return len(e.Added) + len(e.Enabled) }

func (v *visit) readExcusal() excusal {
	form := v.r.PostForm
	addition := lists.Addition{List: form.Get("list"), Added: form["added"], Enabled: form["enabled"]}
	return excusal{Addition: addition, Proposals: form["proposal"]}
}

func (v *visit) retractExcusal(e excusal) error {
	for _, id := range e.Proposals[:min(len(e.Proposals), maxAlarmPhrases)] {
		if err := v.Proposals.Withdraw(v, v.caller, id); err != nil {
			return err
		}
	}
	if e.Phrases() == 0 {
		return nil
	}
	if err := v.caller.May(access.Manage); err != nil {
		return err
	}
	return v.Lists.Retract(v, v.caller, e.Addition)
}

func (v *visit) falseAlarm() error { return v.showFalseAlarm("false-alarm") }

// commentSwitches answers with the switches of a false alarm alone, so that the phrases stay as they were typed.
func (v *visit) commentSwitches() error { return v.showFalseAlarm("comment-switches") }

func (v *visit) showFalseAlarm(template string) error {
	comment, err := v.liveComment(v.get("id"))
	if err != nil {
		return err
	}
	switches, err := v.switchesOfHits(comment.Scene, comment.Hits)
	if err != nil {
		return err
	}
	return v.fragment(template, data{
		"Card": v.newCard(comment, v.has("grouped")), "Phrases": v.Comments.Excuses(&comment), "Switches": switches,
	})
}

// typedPhrases returns those of the form, each once.
func (v *visit) typedPhrases() (phrases []string) {
	for _, phrase := range v.r.PostForm["phrase"] {
		phrase = strings.TrimSpace(phrase)
		if phrase != "" && len(phrases) < maxAlarmPhrases && !slices.Contains(phrases, phrase) {
			phrases = append(phrases, phrase)
		}
	}
	return phrases
}

// excuse previews the phrases of a false alarm. Once that is confirmed it adds them, or proposes them if the caller
// may not, and approves the comment with the masks that are then left.
func (v *visit) excuse() error {
	ref := parseRef(v.get("ref"))
	comment, err := v.liveComment(ref.id)
	if err != nil {
		return err
	}
	s := &settlement{Status: model.Approved, Revisions: map[string]int{}}
	if comment.Revision != ref.revision { // the phrases come from a text or a verdict that no longer stands
		s.Refused++
		return v.showSettlement(s, []cardRef{ref})
	}
	switch phrases := v.typedPhrases(); {
	case len(phrases) == 0:
	case !v.has("confirm"):
		return v.previewExcuse(&comment, phrases)
	case v.may(access.Manage):
		s.Excusal.Addition, err = v.Scenes.AllowRetractably(v, v.caller, comment.Scene, phrases...)
	default:
		s.Excusal.Proposals, err = v.proposePhrases(comment.ID, phrases)
	}
	if err != nil {
		return err
	}
	outcomes, err := v.Comments.DecideAll(v, v.caller, model.BulkDecision{
		IDs: []string{ref.id}, Status: model.Approved, Revisions: map[string]int{ref.id: ref.revision}, Remask: true,
	})
	if err != nil {
		return err
	}
	s.note(outcomes)
	return v.showSettlement(s, []cardRef{ref})
}

func (v *visit) previewExcuse(comment *model.FullComment, phrases []string) error {
	preview, err := v.Scenes.PreviewAllow(v, v.caller, comment.Scene, phrases...)
	if err != nil {
		return err
	}
	preview.Warning = v.bareEntryWarning(comment.Scene, comment.Hits, phrases...)
	save := v.t("Propose and approve", "提议并通过")
	if v.may(access.Manage) {
		save = v.t("Allow and approve", "放行并通过")
	}
	return v.fragment("preview", data{"Preview": preview, "Always": true, "Save": save})
}

// bareEntryWarning names the first allow phrase that would switch an entry off, or returns "" if none would.
func (v *visit) bareEntryWarning(scene string, hits []wordsieve.Hit, phrases ...string) string {
	for _, phrase := range phrases {
		if v.Comments.IsBareEntry(scene, phrase, hits) {
			return fmt.Sprintf(v.t(
				"“%s” is the entry itself, so it would be let through in every text. Add the words around it.",
				"“%s”就是词条本身，放行后它在任何文本中都不再命中。请加上它前后的词。"), phrase)
		}
	}
	return ""
}

// proposePhrases returns the ids of the proposals that did not wait already.
func (v *visit) proposePhrases(commentID string, phrases []string) (ids []string, err error) {
	for _, phrase := range phrases {
		proposal, isNew, err := v.Proposals.Propose(v, v.caller,
			model.NewProposal{Kind: model.ProposeAllow, Phrase: phrase, CommentID: commentID})
		if refusal.Conflict.Matches(err) {
			return nil, refusal.Conflict.Errorf("%s", v.t(
				"Too many proposals wait for an admin. Empty the phrases to approve without one.",
				"等待管理员处理的提议太多。清空短语即可直接通过。"))
		}
		if err != nil {
			return nil, err
		}
		if isNew {
			ids = append(ids, proposal.ID)
		}
	}
	return ids, nil
}
