package console

import (
	"time"

	"github.com/wordsieve/wordsieve/internal/service/model"
)

// authors lists those of a scene who have a standing.
func (v *visit) authors() error {
	scene, all, err := v.chosenScene()
	if err != nil {
		return err
	}
	page, err := v.Comments.Authors(v, v.caller, scene.Name, v.paging())
	if err != nil {
		return err
	}
	return v.page("authors", v.t("Authors", "作者"), "authors",
		data{"Scene": scene.Name, "Scenes": all, "Authors": page.Items, "Next": v.nextPage(page.Next)})
}

// maxStandingDays is the longest that the form can give a standing for, unless it has no end.
const maxStandingDays = 3650

// changeStanding takes the form, or the button of a row.
func (v *visit) changeStanding() (err error) {
	next := model.NewStanding{Standing: model.Standing(v.get("standing")), RejectWaiting: v.has("reject_waiting")}
	days := v.count("days", &err)
	switch {
	case err != nil:
		return invalid(err)
	case days > maxStandingDays:
		return invalid(v.t("That is over ten years. Leave the days empty for no end.", "天数超过了十年。如需长期有效，请留空。"))
	case days > 0:
		next.Until = time.Now().AddDate(0, 0, days)
	}
	name := v.trimmed("author")
	if v.has("id") { // a row names its author exactly, as it does a word
		name = v.word()
	}
	author, err := v.Comments.SetStanding(v, v.caller, v.get("scene"), name, next)
	if err != nil {
		return err
	}
	return v.redirect(link("authors", "scene", author.Scene))
}
