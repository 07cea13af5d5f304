package console

import (
	"bytes"
	"encoding/base64"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/wordsieve/wordsieve/internal/listfile/fields"
	"github.com/wordsieve/wordsieve/internal/service/lists"
	"github.com/wordsieve/wordsieve/internal/service/model"
)

func (v *visit) lists() error {
	users := map[string][]string{}
	for _, scene := range v.Scenes.All(v.caller) {
		for _, name := range slices.Concat(scene.Lists, scene.AllowLists) {
			users[name] = append(users[name], scene.Name)
		}
	}
	return v.page("lists", v.t("Lists", "词库"), "lists", data{"Lists": v.Lists.All(v.caller), "Users": users})
}

func (v *visit) createList() error {
	list, err := v.Lists.CreateList(v, v.caller,
		model.NewList{Name: strings.TrimSpace(v.get("name")), Description: v.get("description")})
	return v.saved(list.Version, err, "list", "name", list.Name)
}

func (v *visit) deleteList() error {
	change, err := v.Lists.DeleteList(v, v.caller, v.get("name"))
	return v.saved(change.Version, err, "lists")
}

// listPage answers with one of the tabs of a list.
func (v *visit) listPage(tab string, d data) error {
	list, err := v.Lists.List(v.caller, v.get("name"))
	if err != nil {
		return err
	}
	d["List"], d["Tab"], d["Categories"] = list, tab, builtinCategories()
	return v.page("lists", list.Name, tab, d)
}

// row is an entry, with its place among those of its word.
type row struct {
	model.Entry
	Index int
}

func (v *visit) list() error {
	q := model.EntryQuery{
		Search: v.get("search"), Category: v.get("category"), State: v.get("state"),
		Paging: model.Paging{After: v.get("after"), Limit: pageSize},
	}
	page, err := v.Lists.Entries(v.caller, v.get("name"), q)
	if err != nil {
		return err
	}
	rows := make([]row, len(page.Items))
	for i, e := range page.Items {
		all, _ := v.Lists.Word(v.caller, v.get("name"), e.Word) // a list that has just gone has none
		rows[i] = row{e, slices.IndexFunc(all, func(other model.Entry) bool { return reflect.DeepEqual(e, other) })}
	}
	d := data{
		"Name": v.get("name"), "Query": q, "Rows": rows, "Next": v.nextPage(page.Next),
		"Filtered": q.Search+q.Category+q.State != "",
	}
	if v.fromScript() {
		return v.fragment("entries", d)
	}
	return v.listPage("list", d)
}

func (v *visit) export() error {
	var file bytes.Buffer
	options := model.ExportOptions{Format: v.get("format")}
	if err := v.Lists.Export(v, v.caller, v.get("name"), &file, options); err != nil {
		return err
	}
	kind, disposition := lists.ExportHeaders(v.get("name"), v.get("format"))
	v.w.Header().Set("Content-Type", kind)
	v.w.Header().Set("Content-Disposition", disposition)
	_, _ = file.WriteTo(v.w) // the browser has left
	return nil
}

// word returns the one that a request names. It travels in base64, since forms change line ends.
func (v *visit) word() string {
	word, _ := base64.RawURLEncoding.DecodeString(v.get("id")) // or else it is not listed
	return string(word)
}

// chosenEntry returns the entry that a request names, or a new one, and the others of its word.
func (v *visit) chosenEntry() (e model.Entry, others []model.Entry, err error) {
	others, err = v.Lists.Word(v.caller, v.get("name"), v.word())
	if err != nil || !v.has("id") {
		return e, nil, err
	}
	i, err := strconv.Atoi(v.get("index"))
	if err != nil || i < 0 || i >= len(others) {
		return e, nil, invalid(v.t("The entry has changed. Reload the page.", "该词条已被修改，请刷新页面。"))
	}
	e = others[i]
	return e, slices.Delete(others, i, i+1), nil
}

func (v *visit) entry() error {
	e, _, err := v.chosenEntry()
	if err != nil {
		return err
	}
	values := map[string]string{}
	for _, f := range fields.All {
		values[f.Name] = f.Text(&e.Entry)
	}
	return v.fragment("entry",
		data{
			"Name": v.get("name"), "ID": v.get("id"), "Index": v.get("index"), "Values": values,
			"IsRule": describeRule(e) != "",
		})
}

func (v *visit) saveEntry() error {
	old, others, err := v.chosenEntry()
	if err != nil {
		return err
	}
	e := model.Entry{Disabled: old.Disabled}
	for _, f := range fields.All {
		if err := f.Set(&e.Entry, v.get(f.Name)); err != nil {
			return invalid(err)
		}
	}
	if e.Word != old.Word && !v.has("one_phrase") && looksLikeSeveralWords(e.Entry) {
		return invalid(v.t(
			"This looks like several words, which as one entry would match none of them. "+
				"Add them one by one or import them, or tick “This is one phrase”.",
			"这看起来是多个词，存成一个词条后哪个都匹配不到。请逐个添加或使用导入；如果确实是一个短语，请勾选“这是一个完整短语”。"))
	}
	edit := model.Edit{Add: append(others, e), Note: v.get("note")}
	if v.has("id") {
		edit.Remove = []string{old.Word}
	}
	return v.edit(edit, "preview")
}

func (v *visit) changeWord() error {
	edit, word := model.Edit{Note: v.get("note")}, []string{v.word()}
	switch v.get("do") {
	case "enable":
		edit.Enable = word
	case "disable":
		edit.Disable = word
	default:
		_, others, err := v.chosenEntry()
		if err != nil {
			return err
		}
		edit.Remove, edit.Add = word, others
	}
	return v.edit(edit, "confirm")
}

// edit shows what an edit would do, and makes it once that is confirmed.
func (v *visit) edit(edit model.Edit, template string) error {
	if v.has("confirm") {
		change, err := v.Lists.Edit(v, v.caller, v.get("name"), edit)
		return v.saved(change.Version, err, "list", "name", v.get("name"), "search", v.get("search"))
	}
	preview, err := v.Lists.PreviewEdit(v, v.get("name"), edit)
	if err != nil {
		return err
	}
	return v.fragment(template, data{"Preview": preview, "Action": "./word", "Form": v.r.Form})
}
