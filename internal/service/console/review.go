package console

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/checks"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
)

// reviewRoutes returns those of the queue.
func reviewRoutes() map[string]route {
	return map[string]route{
		"GET /review":          {access.Review, (*visit).queue},
		"POST /decide":         {access.Review, (*visit).decide},
		"POST /review-changes": {access.Review, (*visit).queueChanges},
		"GET /false-alarm":     {access.Review, (*visit).falseAlarm},
		"POST /false-alarm":    {access.Manage, (*visit).excuse},
	}
}

// card is a comment on the page.
type card struct {
	model.FullComment
	// State is empty while it waits, and then "decided", "late" if another moderator was first, or "gone".
	State string
	Swap  bool // whether it replaces the card that the page has
}

// Ref names the comment as it is shown, so that a decision on anything later is refused.
func (c card) Ref() string { return fmt.Sprint(c.ID, ":", c.Revision) }

// refs reads the [card.Ref] of each comment that a form names.
func (v *visit) refs() (ids []string, revisions map[string]int) {
	revisions = map[string]int{}
	for _, ref := range v.r.PostForm["ref"] {
		id, revision, _ := strings.Cut(ref, ":")
		if _, again := revisions[id]; !again && len(ids) < checks.MaxBatch {
			ids = append(ids, id)
			revisions[id], _ = strconv.Atoi(revision) // or else none is asked for
		}
	}
	return ids, revisions
}

func (v *visit) queue() error {
	q := model.QueueQuery{
		Status: model.Status(cmp.Or(v.get("status"), string(model.Pending))), Scene: v.get("scene"),
		Category: strings.TrimSpace(v.get("category")),
		Search:   strings.TrimSpace(v.get("search")), Offsets: model.Bytes,
		Paging: model.Paging{After: v.get("after"), Limit: pageSize},
	}
	q.Newest = v.get("order") == "newest"
	q.SceneDeleted = v.has("scene_deleted")
	page, err := v.Comments.Queue(v, v.caller, q)
	if err != nil {
		return err
	}
	cards := make([]card, len(page.Items))
	for i, c := range page.Items {
		cards[i].FullComment = c
	}
	return v.page("review", v.t("Review", "审核"), "review", data{
		"Query": q, "Cards": cards, "Next": v.nextPage(page.Next), "Scenes": v.Scenes.All(v.caller),
		"Categories": builtinCategories(),
		"Filtered":   q.Scene+q.Category+q.Search+q.After != "" || q.Status != model.Pending,
		"Again":      v.here("after", ""),
	})
}

// reread returns the card of a comment as it now stands.
func (v *visit) reread(id, state string) (card, error) {
	comment, err := v.Comments.FullComment(v, v.caller, id, model.Bytes)
	if refusal.NotFound.Matches(err) {
		comment.ID, state, err = id, "gone", nil
	}
	return card{comment, state, true}, err
}

func (v *visit) decide() error {
	return v.decideAs(model.Status(v.get("status")))
}

func (v *visit) decideAs(status model.Status) error {
	d := model.BulkDecision{Status: status, Reason: strings.TrimSpace(v.get("reason"))}
	d.IDs, d.Revisions = v.refs()
	if len(d.IDs) == 0 {
		return invalid(v.t("Select some comments first.", "请先选择评论。"))
	}
	outcomes, err := v.Comments.DecideAll(v, v.caller, d)
	if err != nil {
		return err
	}
	var cards, decided []card
	for _, o := range outcomes {
		state := "late"
		if o.Result == model.Decided {
			state = "decided"
			if v.has("undo") {
				state = ""
			}
		}
		c, err := v.reread(o.ID, state)
		if err != nil {
			return err
		}
		cards = append(cards, c)
		if o.Result == model.Decided {
			decided = append(decided, card{FullComment: model.FullComment{Comment: *o.Comment}})
		}
	}
	return v.fragment("decided",
		data{
			"Cards": cards, "Decided": decided, "Late": len(cards) - len(decided), "Status": status,
			"Was": v.get("was"), "Undone": v.has("undo"),
		})
}

// queueChanges returns the cards on the page that other moderators have decided meanwhile.
func (v *visit) queueChanges() error {
	var cards []card
	ids, revisions := v.refs()
	for _, id := range ids[:min(len(ids), pageSize)] {
		c, err := v.reread(id, "late")
		if err != nil {
			return err
		}
		if c.Revision != revisions[id] && c.DecidedBy != v.caller.Name {
			cards = append(cards, c)
		}
	}
	return v.fragment("cards", data{"Cards": cards})
}

func (v *visit) falseAlarm() error { return v.showFalseAlarm("false-alarm") }

// commentSwitches answers with the switches of a false alarm alone, so that the phrases stay as they were typed.
func (v *visit) commentSwitches() error { return v.showFalseAlarm("comment-switches") }

func (v *visit) showFalseAlarm(template string) error {
	comment, err := v.Comments.FullComment(v, v.caller, v.get("id"), model.Bytes)
	if err != nil {
		return err
	}
	var switches map[string]*builtinSwitch
	if !comment.SceneDeleted { // or else they would change a later scene of that name
		switches, err = v.switchesOfHits(comment.Scene, comment.Hits)
		if err != nil {
			return err
		}
	}
	return v.fragment(template,
		data{"Card": card{FullComment: comment}, "Phrases": v.Comments.Excuses(&comment), "Switches": switches})
}

// excuse adds allow phrases, and approves the comment that they come from.
func (v *visit) excuse() error {
	var phrases []string
	for _, phrase := range v.r.PostForm["phrase"] {
		phrases = append(phrases, strings.TrimSpace(phrase))
	}
	phrases = slices.DeleteFunc(phrases, func(phrase string) bool { return phrase == "" })
	if len(phrases) > 0 {
		if err := v.checkScenesExist(); err != nil {
			return err
		}
		if _, err := v.Scenes.Allow(v, v.caller, v.get("scene"), phrases...); err != nil {
			return err
		}
	}
	return v.decideAs(model.Approved)
}

// checkScenesExist keeps the words of a deleted scene's comment from becoming allow phrases of a later scene.
func (v *visit) checkScenesExist() error {
	ids, _ := v.refs()
	for _, id := range ids {
		comment, err := v.Comments.Comment(v, v.caller, id, "")
		if err != nil {
			return err
		}
		if comment.SceneDeleted {
			return invalid(v.t("This comment's scene has been deleted.", "该评论所在的场景已被删除。"))
		}
	}
	return nil
}
