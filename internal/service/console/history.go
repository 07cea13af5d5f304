package console

import (
	"strconv"

	"github.com/wordsieve/wordsieve/internal/service/model"
)

func (v *visit) paging() model.Paging { return model.Paging{After: v.get("after"), Limit: pageSize} }

func (v *visit) history() error {
	if _, err := v.Lists.List(v.caller, v.get("name")); err != nil {
		return err
	}
	page, err := v.Lists.History(v, v.caller, model.HistoryQuery{List: v.get("name"), Paging: v.paging()})
	if err != nil {
		return err
	}
	return v.listPage("history", data{"Changes": page.Items, "Next": v.nextPage(page.Next)})
}

func (v *visit) version() int64 {
	version, _ := strconv.ParseInt(v.get("version"), 10, 64) // there is no version 0
	return max(version, 0)
}

func (v *visit) differences() error {
	page, err := v.Lists.Differences(v, v.caller, v.version(), v.paging())
	if err != nil {
		return err
	}
	return v.fragment("version", data{"Version": v.version(), "Differences": page.Items, "Next": v.nextPage(page.Next)})
}

func (v *visit) rollback() error {
	if v.has("confirm") {
		change, err := v.Lists.Rollback(v, v.caller, v.get("name"),
			model.Rollback{Version: uint64(v.version()), Note: v.get("note")})
		return v.saved(change.Version, err, "history", "name", v.get("name"))
	}
	preview, err := v.Lists.PreviewRollback(v, v.get("name"), uint64(v.version()))
	if err != nil {
		return err
	}
	return v.fragment("confirm", data{"Preview": preview, "Action": "./rollback", "Form": v.r.Form})
}

func (v *visit) fieldChanges() error {
	changes, err := v.Settings.FieldChanges(v, v.version())
	if err != nil {
		return err
	}
	return v.fragment("version-fields", data{"Version": v.version(), "Changes": changes})
}
