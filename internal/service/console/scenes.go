package console

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/engine/detect"
	"github.com/wordsieve/wordsieve/internal/scenebuild"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/lexicon"
)

func (v *visit) scenes() error {
	d := data{"Scenes": v.Scenes.All(v.caller), "Failing": v.failingScenes()}
	return v.page("scenes", v.t("Scenes", "场景"), "scenes", d)
}

var risks = [...]wordsieve.Risk{wordsieve.Low, wordsieve.Medium, wordsieve.High}

// policyRow is the actions of one category, by risk. An empty one is the default.
type policyRow struct {
	Category string
	Actions  [len(risks)]string
	Blank    bool // whether it is for a category that has no row yet
}

func (v *visit) scene() (err error) {
	var spec model.Scene
	spec.Lists = []string{scenebuild.BuiltinList}
	var etag string
	if v.has("name") {
		spec, etag, err = v.Scenes.SceneWithETag(v.caller, v.get("name"))
		if err != nil {
			return err
		}
	}
	categories := slices.Sorted(maps.Keys(spec.Policy.Actions))
	categories = slices.DeleteFunc(categories, func(name string) bool { return name == wordsieve.AnyCategory })
	categories = slices.Insert(categories, 0, wordsieve.AnyCategory)
	rows := make([]policyRow, len(categories))
	for i, category := range categories {
		rows[i].Category = category
		for risk, action := range spec.Policy.Actions[category] {
			rows[i].Actions[risk] = action.String()
		}
	}
	// The scene's own lists come first and in their order, so that saving does not reorder them.
	names := slices.Clone(spec.Lists)
	for _, list := range append([]model.List{{Name: scenebuild.BuiltinList}}, v.Lists.All(v.caller)...) {
		if !slices.Contains(spec.Lists, list.Name) {
			names = append(names, list.Name)
		}
	}
	allowNames := slices.Clone(spec.AllowLists)
	for _, name := range names {
		if name != scenebuild.BuiltinList && !slices.Contains(spec.AllowLists, name) {
			allowNames = append(allowNames, name)
		}
	}
	rest := withoutControls(spec.Definition)
	more, err := rest.YAML()
	if err != nil {
		return err
	}
	ticked := spec.Categories
	if len(ticked) == 0 {
		ticked = lexicon.Categories()
	}
	d := data{
		"Scene": spec, "Rows": append(rows, policyRow{Blank: true}, policyRow{Blank: true}), "Lists": names,
		"AllowLists": allowNames,
		"Categories": builtinCategories(), "Languages": lexicon.Languages(), "Detectors": detect.Names(),
		"ETag": etag, "More": more, "TickedCategories": ticked, "Moderation": moderationFieldsOf(&spec.Definition),
		"Learning": learningFieldsOf(spec.Learning),
	}
	if spec.Webhook.URL != "" {
		d["WebhookStatus"] = v.webhookStatus(spec.Name)
	}
	return v.page("scenes", cmp.Or(spec.Name, v.t("New scene", "新建场景")), "scene", d)
}

// maxAmount keeps a number of days from overflowing when it is counted in seconds.
const maxAmount = 1e12

// amount reads a field that may be empty, and notes a fault in faults.
func (v *visit) amount(name string, faults *error) float64 {
	n, err := strconv.ParseFloat(cmp.Or(strings.TrimSpace(v.get(name)), "0"), 64)
	if err != nil || !(n >= 0 && n < maxAmount) {
		*faults = errors.Join(*faults, fmt.Errorf("%s: %.20q is not a number from 0 up", name, v.get(name)))
		return 0
	}
	return n
}

// commaList splits at Chinese commas too.
func commaList(text string) (items []string) {
	for item := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(",，、", r) }) {
		item = strings.TrimSpace(item)
		if item != "" {
			items = append(items, item)
		}
	}
	return items
}

// lineList splits only at line ends, since a word may hold a comma.
func lineList(text string) (items []string) {
	for line := range strings.Lines(text) {
		if item := strings.TrimSpace(line); item != "" {
			items = append(items, item)
		}
	}
	return items
}

// chosenCategories returns the ticked categories. A scene that names none is shown with the default ones ticked,
// and goes on naming none while those are left alone.
func (v *visit) chosenCategories() []string {
	ticked := v.r.PostForm["categories"]
	if v.has("default_categories") && slices.Equal(ticked, lexicon.Categories()) {
		return nil
	}
	return ticked
}

func (v *visit) webhook() model.Webhook {
	if url := strings.TrimSpace(v.get("webhook")); url != "" {
		return model.Webhook{URL: url, Secret: strings.TrimSpace(v.get("secret")), Paused: v.has("paused")}
	}
	return model.Webhook{}
}

// withoutControls returns the part of a scene that the form has no controls for, and so shows as YAML.
func withoutControls(d scenebuild.Definition) scenebuild.Definition {
	d.Lists, d.Categories, d.Languages, d.AllowLists, d.Detectors = nil, nil, nil, nil, nil
	d.Match, d.Confidence, d.Overlap, d.HTML = 0, 0, false, false
	d.Without, d.NoContext = nil, false
	d.Policy, d.Mask = wordsieve.Policy{}, scenebuild.Mask{}
	d.Flood, d.Watch, d.HideAfterReports, d.Reasons = scenebuild.Flood{}, scenebuild.Watch{}, 0, nil
	d.Learning = scenebuild.Learning{}
	return d
}

// readMore reads the YAML of the form.
func (v *visit) readMore() (scenebuild.Definition, error) {
	text := v.text("more")
	if strings.TrimSpace(text) == "" {
		return scenebuild.Definition{}, nil
	}
	parsed, err := scenebuild.ParseYAML(text)
	if err != nil {
		return scenebuild.Definition{}, err
	}
	more := withoutControls(parsed.Definition)
	if parsed.Name != "" || parsed.Webhook != nil || !reflect.DeepEqual(more, parsed.Definition) {
		return more, errors.New("the YAML sets something that has a field of its own in this form")
	}
	return more, nil
}

func (v *visit) readScene() (spec model.Scene, err error) {
	form := v.r.PostForm
	spec.Definition, err = v.readMore()
	spec.Name, spec.Webhook = strings.TrimSpace(v.get("name")), v.webhook()
	spec.Lists, spec.AllowLists, spec.Detectors = form["lists"], form["allow_lists"], form["detectors"]
	spec.Confidence = v.amount("confidence", &err)
	v.readModeration(&spec.Definition, &err)
	spec.Learning = v.readLearning(&err)
	spec.Overlap, spec.HTML = v.has("overlap"), v.has("html")
	spec.Without, spec.NoContext = lineList(v.text("without")), v.has("no_context")
	spec.Mask = scenebuild.Mask{Char: v.get("mask_char"), KeepEnds: v.get("mask") == "ends"}
	spec.Policy = wordsieve.Policy{
		ReviewAt: v.amount("review_at", &err), RejectAt: v.amount("reject_at", &err), RejectDeep: v.has("reject_deep"),
		Language: v.get("language"), Withhold: commaList(v.get("withhold")),
	}
	if slices.Contains(spec.Lists, scenebuild.BuiltinList) {
		spec.Categories, spec.Languages = v.chosenCategories(), form["languages"]
	}
	if v.get("mask") == "string" {
		spec.Mask = scenebuild.Mask{String: new(v.get("mask_string"))}
	}
	err = errors.Join(err, spec.Match.UnmarshalText([]byte(v.get("match"))),
		spec.Policy.OnFault.UnmarshalText([]byte(v.get("on_fault"))),
		spec.Policy.OnSuspect.UnmarshalText([]byte(cmp.Or(v.get("on_suspect"), "review"))))
	for i, category := range form["category"] {
		for _, risk := range risks {
			if chosen := form[risk.String()]; i < len(chosen) && chosen[i] != "" {
				var action wordsieve.Action
				err = errors.Join(err, action.UnmarshalText([]byte(chosen[i])))
				setAction(&spec.Policy, strings.TrimSpace(category), risk, action)
			}
		}
	}
	return spec, err
}

func setAction(p *wordsieve.Policy, category string, risk wordsieve.Risk, action wordsieve.Action) {
	if p.Actions == nil {
		p.Actions = map[string]map[wordsieve.Risk]wordsieve.Action{}
	}
	if p.Actions[category] == nil {
		p.Actions[category] = map[wordsieve.Risk]wordsieve.Action{}
	}
	p.Actions[category][risk] = action
}

func (v *visit) saveScene() error {
	spec, err := v.readScene()
	if err != nil {
		return invalid(err)
	}
	if _, err := v.Scenes.Scene(v.caller, spec.Name); err == nil && v.has("new") {
		return invalid(v.t("There is a scene of that name already.", "已有同名场景。"))
	}
	if v.has("confirm") && v.has("new") || v.has("recreate") {
		saved, err := v.Scenes.CreateScene(v, v.caller, spec)
		return v.saved(saved.Version, err, "scene", "name", spec.Name)
	}
	if v.has("confirm") || v.has("overwrite") {
		saved, err := v.Scenes.PutScene(v, v.caller, spec.Name, v.etag(), spec)
		if isStale(err) {
			return v.sceneConflict(spec)
		}
		return v.saved(saved.Version, err, "scene", "name", spec.Name)
	}
	preview, err := v.Scenes.PreviewScene(v, spec)
	if err != nil {
		return err
	}
	return v.fragment("preview", data{"Preview": preview, "Always": true})
}

func (v *visit) deleteScene() error {
	change, err := v.Scenes.DeleteScene(v, v.caller, v.get("name"), v.etag())
	return v.saved(change.Version, err, "scenes")
}
