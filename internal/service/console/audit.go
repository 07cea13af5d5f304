package console

import (
	"fmt"
	"strings"

	"github.com/wordsieve/wordsieve/internal/service/learning"
	"github.com/wordsieve/wordsieve/internal/service/model"
)

// audit shows one of the two logs, with its filters.
func (v *visit) audit() (err error) {
	d := data{"Tab": v.get("tab"), "Keys": v.Keys.All(), "Scenes": v.Scenes.All(v.caller)}
	if v.get("tab") == "decisions" {
		err = v.addDecisions(d)
	} else {
		err = v.addChanges(d)
	}
	if err != nil {
		return err
	}
	return v.page("audit", v.t("Audit log", "审计日志"), "audit", d)
}

// trimmed returns a field without the spaces that come with pasting.
func (v *visit) trimmed(name string) string { return strings.TrimSpace(v.get(name)) }

func (v *visit) addDecisions(d data) error {
	q := model.DecisionQuery{
		By: v.trimmed("by"), Scene: v.trimmed("scene"), CommentID: v.trimmed("comment"), Status: v.get("outcome"),
		Paging: v.paging(),
	}
	page, err := v.Comments.Decisions(v, q)
	d["Query"], d["Decisions"], d["Next"] = q, page.Items, v.nextPage(page.Next)
	d["Filtered"] = q.By+q.Scene+q.CommentID+q.Status != ""
	return err
}

// linkedChange is a line of the log, with the page of what it changed. That is empty once the thing is gone.
type linkedChange struct {
	model.Change
	Link string
}

// IsOfModel reports whether the change gave a scene another model.
func (c linkedChange) IsOfModel() bool { return isOfModel(c.Change) }

func isOfModel(c model.Change) bool { return c.Subject == "scene" && c.Note == learning.ModelNote }

func (v *visit) addChanges(d data) error {
	q := model.HistoryQuery{By: v.trimmed("by"), Subject: v.get("subject"), Name: v.trimmed("name"), Paging: v.paging()}
	page, err := v.Lists.History(v, v.caller, q)
	changes := make([]linkedChange, len(page.Items))
	for i, change := range page.Items {
		changes[i] = linkedChange{change, v.linkToSubject(change)}
	}
	d["Query"], d["Changes"], d["Next"] = q, changes, v.nextPage(page.Next)
	d["Filtered"] = q.By+q.Subject+q.Name != ""
	return err
}

func (v *visit) linkToSubject(c model.Change) string {
	switch c.Subject {
	case model.SubjectList:
		if _, err := v.Lists.List(v.caller, c.Name); err == nil {
			return fmt.Sprint(link("history", "name", c.Name), "#v", c.Version)
		}
	case "scene":
		if _, err := v.Scenes.Scene(v.caller, c.Name); err != nil || c.Name == "" {
			return ""
		}
		if isOfModel(c) {
			return link("learning", "scene", c.Name)
		}
		return link("scene", "name", c.Name)
	case "key":
		return "./keys#key-" + c.Name
	case "settings":
		return "./settings"
	}
	return ""
}
