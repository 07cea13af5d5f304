package console

import (
	"fmt"
	"strconv"
	"time"

	"github.com/wordsieve/wordsieve/internal/service/comments"
	"github.com/wordsieve/wordsieve/internal/service/model"
)

// liveComment returns a comment whose scene still exists. What is done in the name of any other would reach a later
// scene of that name.
func (v *visit) liveComment(id string) (model.FullComment, error) {
	comment, err := v.Comments.FullComment(v, v.caller, id, model.Bytes)
	if err == nil && comment.SceneDeleted {
		err = invalid(v.t("This comment's scene has been deleted.", "该评论所在的场景已被删除。"))
	}
	return comment, err
}

// authoredComment returns the comment through which a form names an author. A form would change a name's line ends.
func (v *visit) authoredComment() (model.FullComment, error) {
	comment, err := v.liveComment(v.get("id"))
	if err == nil && comment.AuthorRecord == nil {
		err = invalid(v.t("This comment has no author.", "该评论没有作者。"))
	}
	return comment, err
}

func (v *visit) cardAuthor() error {
	comment, err := v.authoredComment()
	if err != nil {
		return err
	}
	return v.fragment("card-author", data{"Card": card{FullComment: comment}})
}

// standingEnd returns the start of the form's date in the moderator's zone, or zero if it has none.
func (v *visit) standingEnd() (time.Time, error) {
	if !v.has("until") {
		return time.Time{}, nil
	}
	minutesWest, _ := strconv.Atoi(v.get("zone")) // or else it is UTC
	until, err := time.ParseInLocation(time.DateOnly, v.get("until"), time.FixedZone("", -60*minutesWest))
	if err != nil || !until.After(time.Now()) {
		return until, invalid(v.t("The end must be a date after today.", "结束日期必须晚于今天。"))
	}
	return until, nil
}

func (v *visit) setCardStanding() error {
	comment, err := v.authoredComment()
	if err != nil {
		return err
	}
	n := model.NewStanding{Standing: model.Standing(v.get("standing"))}
	n.RejectWaiting = n.Standing == model.Blocked && v.has("reject_waiting")
	if n.Standing != model.Normal {
		n.Until, err = v.standingEnd()
		if err != nil {
			return err
		}
	}
	if _, err := v.Comments.SetStanding(v, v.caller, comment.Scene, comment.Author, n); err != nil {
		return err
	}
	return v.showAuthorsCards(&comment, v.t("The standing is saved.", "作者状态已保存。"))
}

func (v *visit) eraseCardAuthor() error {
	comment, err := v.authoredComment()
	if err != nil {
		return err
	}
	erased, err := v.Comments.EraseAuthor(v, v.caller, comment.Scene, comment.Author)
	if err != nil {
		return err
	}
	message := v.t("The author is erased. Comments: %s. Reports: %s.", "已抹除该作者的 %s 条评论和 %s 条举报。")
	return v.showAuthorsCards(&comment, fmt.Sprintf(message, number(erased.Comments), number(erased.Reports)))
}

// showAuthorsCards answers with a notice, and with the page's cards by the author of a comment.
func (v *visit) showAuthorsCards(comment *model.FullComment, notice string) error {
	cards, _, err := v.changedCards(func(state comments.State) bool {
		return state.Scene == comment.Scene && state.Author == comment.Author
	})
	if err != nil {
		return err
	}
	for i := range cards {
		if cards[i].State == cardLate && cards[i].DecidedBy == v.caller.Name { // by blocking the author
			cards[i].State = cardDecided
		}
	}
	v.w.Header().Set(focusHeader, "next")
	return v.fragment("author-changed", data{"Cards": cards, "Text": notice})
}
