package console

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/scenebuild"
	"github.com/wordsieve/wordsieve/internal/service/checks"
	"github.com/wordsieve/wordsieve/internal/service/model"
)

// chosenScene returns the scene that a page is about, and all that the caller could choose.
func (v *visit) chosenScene() (scene model.Scene, all []model.Scene, err error) {
	scene, err = v.Scenes.Scene(v.caller, v.get("scene"))
	all = v.Scenes.All(v.caller)
	if err != nil && !v.has("scene") && len(all) > 0 { // a key that is held to several scenes, and not the default one
		return all[0], all, nil
	}
	return scene, all, err
}

func (v *visit) try() error {
	scene, scenes, err := v.chosenScene()
	if err != nil {
		return err
	}
	return v.page("try", v.t("Try it", "试一试"), "try",
		data{"Scenes": scenes, "Scene": scene.Name, "MaxLength": checks.MaxExplained / utf8.UTFMax})
}

func (v *visit) explain() error {
	text := v.text("text")
	e, policy, err := v.Checks.Explain(v, v.caller, v.get("scene"), text)
	if err != nil {
		return err
	}
	switches, err := v.switchesOfHits(v.get("scene"), e.Verdict.Hits)
	if err != nil {
		return err
	}
	scene, err := v.Scenes.Scene(v.caller, v.get("scene"))
	if err != nil {
		return err
	}
	const maxDropped = 30
	dropped := slices.DeleteFunc(e.Candidates, func(c wordsieve.Candidate) bool { return c.Kept })
	return v.fragment("explanation", data{
		"Text": text, "Verdict": e.Verdict, "Policy": policy, "Dropped": dropped[:min(len(dropped), maxDropped)],
		"Switches": switches, "Pieces": e.Pieces, "Marked": withPieces(highlight(text, e.Verdict.Hits), e.Pieces),
		"Shadow": scene.Learning.Mode == scenebuild.Shadow,
	})
}

// added tells of a change, and has the page check its text again.
func (v *visit) added(message string, change model.Change, err error) error {
	if err != nil {
		return err
	}
	v.w.Header().Set("HX-Trigger", "lists-changed")
	return v.fragment("notice",
		data{
			"Text": fmt.Sprintf(message, change.Name), "Link": link("history", "name", change.Name),
			"LinkText": v.t("History", "历史"),
		})
}

func (v *visit) addSelection() error {
	e := wordsieve.Entry{Word: strings.TrimSpace(v.get("selection")), Category: strings.TrimSpace(v.get("category"))}
	if err := e.Risk.UnmarshalText([]byte(v.get("risk"))); err != nil {
		return invalid(err)
	}
	change, err := v.Scenes.AddEntry(v, v.caller, v.get("scene"), e)
	return v.added(v.t("Added to the list %s.", "已加入词库 %s。"), change, err)
}

func (v *visit) allowSelection() error {
	change, err := v.Scenes.Allow(v, v.caller, v.get("scene"), strings.TrimSpace(v.get("selection")))
	return v.added(v.t("Added to the allow list %s.", "已加入放行词库 %s。"), change, err)
}
