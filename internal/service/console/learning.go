package console

import (
	"cmp"
	"math"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/wordsieve/wordsieve/internal/scenebuild"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/learning"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/learn"
)

// learningRoutes returns those of the Learning page.
func learningRoutes() map[string]route {
	return map[string]route{
		"GET /learning":       {access.Review, (*visit).learning},
		"GET /learning-round": {access.Review, (*visit).followRound},

		"GET /learning-on":            {access.Manage, (*visit).confirmSwitchingOn},
		"POST /learning-mode":         {access.Manage, (*visit).changeLearningMode},
		"POST /learning-false-alarms": {access.Manage, (*visit).changeFalseAlarms},
		"POST /learning-retrain":      {access.Manage, (*visit).retrain},
		"POST /learning-rollback":     {access.Manage, (*visit).rollBackModel},
		"POST /learning-forget":       {access.Manage, (*visit).deleteImported},
	}
}

// agreement is what moderators made of the comments that a model held, or would have held.
type agreement struct {
	Agreed, Disagreed, Undecided int
	Chart                        chart
}

// agreementOf adds days up, and charts the last [learning.ShownDays] up to now.
func agreementOf(days []model.SuspectDay, now time.Time) (a agreement) {
	const day = 24 * time.Hour
	first := now.UTC().Truncate(day).AddDate(0, 0, 1-learning.ShownDays)
	columns := make([]column, learning.ShownDays)
	for i := range columns {
		columns[i].Time = first.AddDate(0, 0, i)
	}
	for _, d := range days {
		a.Agreed += d.Agreed
		a.Disagreed += d.Disagreed
		a.Undecided += d.Undecided
		if i := int(d.Day.Sub(first) / day); i >= 0 && i < len(columns) {
			columns[i].Parts = []part{
				{Class: "agreed", Count: int64(d.Agreed)},
				{Class: "disagreed", Count: int64(d.Disagreed)},
				{Class: "undecided", Count: int64(d.Undecided)},
			}
		}
	}
	a.Chart = layOut(columns)
	return a
}

// Decided counts the comments that a moderator has judged.
func (a agreement) Decided() int { return a.Agreed + a.Disagreed }

// All counts the undecided ones too.
func (a agreement) All() int { return a.Decided() + a.Undecided }

// Share is that of the decided comments which moderators rejected.
func (a agreement) Share() float64 { return float64(a.Agreed) / float64(max(a.Decided(), 1)) }

// percent writes a share with one decimal, or below 1% with two.
func percent(share float64) string {
	scale := 10.0
	if share < 0.01 {
		scale = 100
	}
	return strconv.FormatFloat(math.Round(100*share*scale)/scale, 'f', -1, 64) + "%"
}

// inPercent writes a share for a field, without the noise that multiplying by 100 adds.
func inPercent(share float64) string {
	const digits = 10
	return strconv.FormatFloat(100*share, 'g', digits, 64)
}

// learningData returns what the page and its confirmation show of a scene.
func (v *visit) learningData(name string) (data, error) {
	status, err := v.Learning.Status(v, v.caller, name)
	if err != nil {
		return nil, err
	}
	scene, etag, err := v.Scenes.SceneWithETag(v.caller, name)
	if err != nil {
		return nil, err
	}
	d := data{
		"Scene": scene, "ETag": etag, "Status": status, "Agreement": agreementOf(status.Days, time.Now()),
		"ShownDays":   learning.ShownDays,
		"FalseAlarms": inPercent(cmp.Or(scene.Learning.FalseAlarms, learn.DefaultFalseAlarms)),
	}
	if i := slices.IndexFunc(status.Models, func(m model.LearnedModel) bool { return m.InUse }); i >= 0 {
		d["Model"] = status.Models[i]
	}
	return d, nil
}

func (v *visit) learning() error {
	scene, all, err := v.chosenScene()
	if err != nil {
		return err
	}
	d, err := v.learningData(scene.Name)
	if err != nil {
		return err
	}
	d["Scenes"] = all
	return v.page("learning", v.t("Learning", "学习"), "learning", d)
}

// followRound answers the poll of a page that waits for a round, and has it load again once that has ended.
func (v *visit) followRound() error {
	status, err := v.Learning.Status(v, v.caller, v.get("scene"))
	if err != nil {
		return err
	}
	if status.Training {
		v.w.WriteHeader(http.StatusNoContent)
		return nil
	}
	return v.backToLearning()
}

func (v *visit) backToLearning() error { return v.redirect(link("learning", "scene", v.get("scene"))) }

// confirmSwitchingOn repeats the figures as they are now.
func (v *visit) confirmSwitchingOn() error {
	d, err := v.learningData(v.get("scene"))
	if err != nil {
		return err
	}
	d["ETag"] = cmp.Or(v.get("etag"), d["ETag"].(string)) // it is the scene of the page that the admin means
	return v.fragment("learning-on", d)
}

// changeLearning saves a scene with other settings of learning, unless it has changed since the page showed it.
func (v *visit) changeLearning(change func(*scenebuild.Learning)) error {
	scene, etag, err := v.Scenes.SceneWithETag(v.caller, v.get("scene"))
	if err != nil {
		return err
	}
	before := scene.Learning
	change(&scene.Learning)
	saved, err := v.Scenes.PutScene(v, v.caller, scene.Name, cmp.Or(v.get("etag"), etag), scene)
	if isStale(err) {
		return refusal.Stale.Errorf("%s", v.t(
			"Someone changed this scene after you opened the page. Nothing was saved. Reload the page.",
			"你打开本页后，已有人修改了该场景。本次未保存，请刷新页面。"))
	}
	// The share of false alarms is part of a model, so only a new one has it.
	needsModel := before.Mode == "" || before.FalseAlarms != scene.Learning.FalseAlarms
	if err == nil && scene.Learns() && needsModel {
		_, err = v.Learning.Retrain(v, v.caller, scene.Name)
	}
	return v.saved(saved.Version, err, "learning", "scene", scene.Name)
}

func (v *visit) changeLearningMode() error {
	return v.changeLearning(func(l *scenebuild.Learning) {
		l.Mode = v.get("mode")
		if l.Mode == "off" {
			*l = scenebuild.Learning{}
		}
	})
}

func (v *visit) changeFalseAlarms() (err error) {
	share := v.amount("false_alarms", &err) / 100
	if err != nil {
		return invalid(err)
	}
	const precision = 1e8 // or 0.7% would be stored as 0.006999999999999999
	return v.changeLearning(func(l *scenebuild.Learning) { l.FalseAlarms = math.Round(share*precision) / precision })
}

func (v *visit) retrain() error {
	if _, err := v.Learning.Retrain(v, v.caller, v.get("scene")); err != nil {
		return err
	}
	return v.backToLearning()
}

func (v *visit) rollBackModel() error {
	change, err := v.Learning.Rollback(v, v.caller, v.get("scene"), v.get("model"))
	return v.saved(change.Version, err, "learning", "scene", v.get("scene"))
}

func (v *visit) deleteImported() error {
	if err := v.Learning.DeleteImported(v, v.caller, v.get("scene")); err != nil {
		return err
	}
	return v.backToLearning()
}

// learningScene returns the scene of a name if it learns, or else the caller's first that does, or else nil.
func (v *visit) learningScene(name string) *model.Scene {
	scenes := slices.DeleteFunc(v.Scenes.All(v.caller), func(s model.Scene) bool { return !s.Learns() })
	if len(scenes) == 0 {
		return nil
	}
	named := slices.IndexFunc(scenes, func(s model.Scene) bool { return s.Name == name })
	return &scenes[max(named, 0)]
}

// learningFields are the scene form's values for the times of learning.
type learningFields struct{ EveryMinutes, PublishedHours string }

const hourSeconds = 60 * minuteSeconds

func learningFieldsOf(l scenebuild.Learning) learningFields {
	return learningFields{inUnits(l.EverySeconds, minuteSeconds), inUnits(l.PublishedSeconds, hourSeconds)}
}

// readLearning reads the scene form, and notes a fault in faults. The mode and the share only pass through it.
func (v *visit) readLearning(faults *error) scenebuild.Learning {
	return scenebuild.Learning{
		Mode:             v.get("learning_mode"),
		FalseAlarms:      v.amount("learning_false_alarms", faults),
		EverySeconds:     v.seconds("learning_every_minutes", minuteSeconds, faults),
		PublishedSeconds: v.seconds("learning_published_hours", hourSeconds, faults),
	}
}
