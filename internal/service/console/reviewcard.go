package console

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/wordsieve/wordsieve/internal/engine/wording"
	"github.com/wordsieve/wordsieve/internal/service/checks"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
)

// cardState says whether a card can still be decided, and else why not.
type cardState string

const (
	cardOpen    cardState = "open"
	cardDecided cardState = "decided"
	cardLate    cardState = "late" // another moderator was first
	cardGone    cardState = "gone"
)

// card is a comment on the review page.
type card struct {
	model.FullComment
	State cardState
	// ForGroup says that the card stands for its copies too, so that a decision on it settles them.
	ForGroup bool
	// Change says what has happened to an open card since the page showed it.
	Change string
	// Reasons are the public ones that are offered.
	Reasons []string
	// Claim says who else is looking at the comment.
	Claim string
	// Swap says that it replaces the card that the page has.
	Swap bool
}

// defaultReasons has, by language, those that are offered in a scene that has none of its own.
var defaultReasons = map[string][]string{
	"en": {"Spam or advertising", "Abuse or harassment", "Unsuitable content", "Personal information", "Off topic"},
	"zh": {"垃圾信息或广告", "辱骂或骚扰", "内容不适宜", "泄露个人信息", "与主题无关"},
}

// newCard returns an open card. grouped says whether its page leaves out copies.
func (v *visit) newCard(comment model.FullComment, grouped bool) card {
	c := card{FullComment: comment, State: cardOpen, Claim: v.describeClaim(comment.ClaimedBy)}
	hasCopies := comment.Copies > 1 || comment.Hold == model.HoldFlood // whose first copies were published
	c.ForGroup = grouped && hasCopies && comment.Status == model.Pending
	var scene model.Scene
	if !comment.SceneDeleted {
		scene, _ = v.Scenes.Scene(v.caller, comment.Scene) // or else the defaults will do
	}
	c.Reasons = scene.Reasons
	if len(c.Reasons) == 0 {
		c.Reasons = defaultReasons[cmp.Or(scene.Policy.Language, wording.LanguageOf(comment.Text))]
	}
	return c
}

func (v *visit) describeClaim(claimant string) string {
	if claimant == "" || claimant == v.caller.Name {
		return ""
	}
	return fmt.Sprintf(v.t("%s is looking at this", "%s 正在查看"), claimant)
}

// Excerpt returns the text, shortened if that is needed to keep its hits in sight.
func (c card) Excerpt() shortText { return shorten(c.Text, c.Hits, c.Pieces) }

// ContextExcerpt returns the text replied to.
func (c card) ContextExcerpt() shortText { return shorten(c.Context, nil, nil) }

// TakesConfirmation reports whether a moderator can decide for the status that the comment has already. That settles
// its reports, or tells the model whether it was right.
func (c card) TakesConfirmation() bool { return c.OpenReports > 0 || c.Suspected && c.DecidedBy == "" }

// DistinctHits returns each hit once.
func (c card) DistinctHits() hitList { return listHits(c.Hits) }

// CopyCount writes how many copies have the comment's status, itself included.
func (c card) CopyCount() string { return cappedCount(c.Copies) }

// RejectedPercent is the author's share of rejections.
func (c card) RejectedPercent() int { return int(math.Round(100 * c.AuthorRecord.RejectedShare)) }

// Ref writes the card's [cardRef].
func (c card) Ref() string {
	return fmt.Sprintf("%s:%d:%d:%t", c.ID, c.Revision, c.OpenReports, c.ForGroup)
}

// cardRef names a comment as its card shows it, so that a decision on anything later is refused.
type cardRef struct {
	id                    string
	revision, openReports int
	forGroup              bool
}

// parseRef reads what [card.Ref] wrote. A part that is missing or damaged is zero.
func parseRef(text string) (ref cardRef) {
	parts := append(strings.Split(text, ":"), "", "", "")
	ref.id = parts[0]
	ref.revision, _ = strconv.Atoi(parts[1])
	ref.openReports, _ = strconv.Atoi(parts[2])
	ref.forGroup = parts[3] == "true"
	return ref
}

// refs reads the cards that a field of a form names, each once.
func (v *visit) refs(field string) (refs []cardRef) {
	values := v.r.Form[field]
	for _, text := range values[:min(len(values), checks.MaxBatch)] {
		ref := parseRef(text)
		if !slices.ContainsFunc(refs, func(other cardRef) bool { return other.id == ref.id }) {
			refs = append(refs, ref)
		}
	}
	return refs
}

func idsOfRefs(refs []cardRef) (ids []string) {
	for _, ref := range refs {
		ids = append(ids, ref.id)
	}
	return ids
}

// reread returns the card of a comment as it now stands, to replace that of the page.
func (v *visit) reread(ref cardRef, state cardState) (card, error) {
	comment, err := v.Comments.FullComment(v, v.caller, ref.id, model.Bytes)
	if refusal.NotFound.Matches(err) {
		comment.ID = ref.id
		return card{FullComment: comment, State: cardGone, Swap: true}, nil
	}
	c := v.newCard(comment, ref.forGroup)
	c.State, c.Swap = state, true
	return c, err
}

// rereadChanged is reread for a comment that someone else has changed. Its card says how.
func (v *visit) rereadChanged(ref cardRef) (card, error) {
	c, err := v.reread(ref, cardOpen)
	isRevised := c.Revision != ref.revision
	wasEdited := len(c.Versions) > 0 && c.Versions[0].Revision >= ref.revision
	switch {
	case err != nil || c.State == cardGone:
	case isRevised && c.DecidedBy != "" && c.Status != model.Pending && c.OpenReports == 0 &&
		!c.EditedAt.After(c.DecidedAt):
		c.State = cardLate
	case wasEdited:
		c.Change = v.t("The author has just edited this. Read it again.", "作者刚刚修改了这条评论，请重新阅读。")
	case isRevised && c.Hold == model.HoldAppeal:
		c.Change = v.t("The author has just appealed.", "作者刚刚提出了申诉。")
	case c.OpenReports > ref.openReports:
		c.Change = v.t("A reader has just reported this.", "刚刚有读者举报了这条评论。")
	case isRevised:
		c.Change = v.t("This has just changed. Look at it again.", "这条评论刚刚有变动，请重新查看。")
	}
	return c, err
}
