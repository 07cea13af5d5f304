package console

import (
	"errors"
	"fmt"
	"reflect"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/testbed"
	"github.com/wordsieve/wordsieve/internal/testbed/posts"
)

// pitch is spam that no list has, and that a model finds once it has [site.importHistory].
const pitch = "祖传秘方，七天见效，名额有限"

func (s *site) importHistory(seed uint64) {
	w := posts.New(seed)
	var examples []client.Example
	for range 60 {
		examples = append(examples, client.Example{Text: w.Spam(), Harmful: true})
	}
	for range 300 {
		examples = append(examples, client.Example{Text: w.Clean()})
	}
	must(s.ImportExamples(s.t.Context(), "default", examples))
}

func (s *site) defaultScene() client.Scene { return must(s.Scene(s.t.Context(), "default")) }

// learnIn gives the default scene a model, in a mode.
func (s *site) learnIn(mode string) {
	s.importHistory(1)
	scene := s.defaultScene()
	scene.Learning.Mode = mode
	must(s.PutScene(s.t.Context(), scene))
	must(s.Retrain(s.t.Context(), "default"))
	testbed.Eventually(s.t, func() error {
		if status := must(s.Learning(s.t.Context(), "default")); status.Training || len(status.Models) == 0 {
			return errors.New("there is no model yet")
		}
		return nil
	})
}

func TestLearningFromShadowToOnAndOff(t *testing.T) {
	s := newSite(t)
	b := s.browseAs("mei", client.Admin)
	b.click(`nav [href="./learning"]`)
	b.click("#start")
	b.sees("#mode", "In shadow")
	b.sees("#round-outcome", "needs at least 20 harmful and 100 clean")
	b.until(`!$("#switch-on")`)

	s.importHistory(1)
	b.click("#retrain")
	b.sees("#round-outcome", "It made a new model")
	b.sees("#expected", "60 harmful and 300 clean")
	b.sees("#imported", "360")

	left, wrong, right := s.submit("快来，"+pitch), s.submit("别信什么"+pitch), s.submit(pitch)
	s.submit(posts.New(9).Clean())
	s.awaitStatuses("approved approved approved", left, wrong, right)
	b.open("learning")
	b.click("#decide")
	b.until(`$$(".card").length == 3 && document.activeElement.id == "c-` + right + `"`)
	b.sees(".card .suspicion", "The model would have held this")
	b.until(`$(".card .text mark.piece") && !$(".alarm")`)
	b.press("ra")
	b.until(`$$(".card.decided").length == 2`)
	s.awaitStatuses("approved approved rejected", left, wrong, right)
	b.click("#tab-suspected")
	b.until(`$$(".card").length == 1 && $("#c-` + left + `")`)

	b.open("learning")
	b.sees("#agreement", "agreed with 50% of the 2")
	b.until(`$("rect.agreed") && $("rect.disagreed") && $("rect.undecided")`)
	b.click("#switch-on")
	b.sees("dialog", "agreed with 50% of the 2")
	b.sees("dialog", "Harmful comments found")
	b.click("dialog .save")
	b.sees("#mode", "is held for review")
	held := s.submit(pitch + "！")
	s.awaitStatuses("pending", held)
	b.open("review")
	b.sees("#c-"+held+" .hold", "stopped by the model")

	b.open("learning")
	b.click("#to-shadow")
	b.sees("#mode", "In shadow")
	b.click("#switch-off")
	b.until(`$("#start")`)
	s.awaitStatuses("approved", s.submit(pitch+"！！"))
	b.click("#forget")
	b.until(`$("#start") && !$("#imported")`)
}

func TestModelsAreRolledBackAndAudited(t *testing.T) {
	s := newSite(t)
	s.learnIn("shadow")
	first := must(s.Learning(t.Context(), "default")).Models[0]
	b := s.browseAs("mei", client.Admin)
	b.open("learning")
	b.fill("[name=false_alarms]", "1.4")
	b.press("\r")
	b.until(`$$("#models tbody tr").length == 2 && !$("#training") && $("[name=false_alarms]").value == "1.4"`)
	if got := s.defaultScene().Learning.FalseAlarms; got != 0.014 {
		t.Errorf("the share of false alarms is %v", got)
	}
	b.click(".roll-back")
	b.sees("#models tbody tr:last-child", "in use")
	if now := must(s.Learning(t.Context(), "default")).Models[1]; now.ID != first.ID || !now.InUse {
		t.Errorf("the older model is %+v", now)
	}

	// Another admin changes the scene while the page is open.
	scene := s.defaultScene()
	scene.Overlap = true
	must(s.PutScene(t.Context(), scene))
	b.click("#switch-on")
	b.click("dialog .save")
	b.sees("dialog .problem", "Someone changed this scene")
	if got := s.defaultScene().Learning.Mode; got != "shadow" {
		t.Errorf("the mode is %q", got)
	}

	b.open("audit")
	b.sees("td", "roll back the model of scene default")
	b.sees("td", "new model for scene default")
	b.click(`a.subject[href^="./learning"]`)
	b.until(`$("#models")`)
}

func TestTheSceneFormKeepsLearning(t *testing.T) {
	s := newSite(t)
	s.learnIn("on")
	s.submit(pitch)
	want := s.defaultScene()
	want.Learning = client.Learning{Mode: "on", FalseAlarms: 0.02, EverySeconds: 100, PublishedSeconds: 7}
	must(s.PutScene(t.Context(), want))
	b := s.browseAs("mei", client.Admin)
	b.open("scene?name=default")
	b.choose("[name=on_suspect]", "reject")
	b.click(".look")
	b.sees(".shift", pitch) // which has no hit
	b.click(".save")
	b.sees("#toast", "Saved")
	b.click(".look")
	b.sees("#impact", "flagged 0 more and released 0")
	got := s.defaultScene()
	if !reflect.DeepEqual(got.Learning, want.Learning) || got.Policy.OnSuspect != wordsieve.FallbackReject {
		t.Errorf("got %+v and %v", got.Learning, got.Policy.OnSuspect)
	}
}

func TestOnlyModeratorsSeePiecesAndOnlyAdminsAct(t *testing.T) {
	s := newSite(t)
	s.learnIn("on")
	must(s.Edit(t.Context(), "default", client.Edit{Add: client.Enabled(wordsieve.Entry{Word: "见效"})}))
	must(s.PutScene(t.Context(), client.Scene{Name: "other", Lists: []string{"default"}}))
	key := client.NewKey{Name: "bo", Role: client.Moderator, Scenes: []string{"default"}}
	b := s.browse()
	b.open("")
	b.fill("#key", must(s.CreateKey(t.Context(), key)).Token)
	b.press("\r")
	b.click(`nav [href="./learning"]`)
	b.until(`$("#models") && !$("main [hx-post]") && $$("select option").length == 1`)
	for _, action := range []string{"mode", "false-alarms", "retrain", "rollback", "forget"} {
		b.until(fmt.Sprintf(`(window.answer = 0, fetch("./learning-%s", {method: "POST",
			headers: {"X-Proof": document.body.dataset.proof}}).then((r) => answer = r.status))`, action))
		b.until(`answer == 403`)
	}
	b.open("learning?scene=other")
	b.sees("h1", "That is not allowed")
	b.open("try")
	b.fill("#text", "<i>"+pitch)
	b.sees("#suspicion", "The model suspects this.")
	b.until(`$("#marked mark.low.piece") && $("#marked").textContent == ` + quoted("<i>"+pitch))

	held := s.submit(pitch)
	b.open("review")
	b.click("#c-" + held + " .alarm")
	b.sees("dialog #model-note", "Phrases excuse only hits")
	b.click("dialog .close")

	b.click("#sign-out")
	b.fill("#key", s.newKey("forum", client.Application))
	b.press("\r")
	b.fill("#text", pitch)
	b.sees("#action", "review")
	b.until(`$("#marked mark.low") && !$("mark.piece") && !$('nav [href="./learning"]')`)
}

func TestSuggestionsOfBothKinds(t *testing.T) {
	s := newSite(t)
	w := posts.New(7)
	var overturned []client.Example
	for range 20 {
		overturned = append(overturned, client.Example{Text: w.Clean() + "香蕉牛奶" + w.Clean()})
	}
	must(s.ImportExamples(t.Context(), "default", overturned))
	s.learnIn("shadow")
	s.submit("香蕉牛奶")
	b := s.browseAs("mei", client.Admin)
	b.open("learning")
	b.click("#suggestions")
	b.sees("#proposals", "Harmful texts caught")
	b.sees("#proposals", "Clean texts excused: 20. Harmful texts let through: 0.")
	for _, p := range must(s.Proposals(t.Context(), client.ProposalQuery{})).Items {
		if p.Kind == "allow" {
			b.click("#p-" + p.ID + " .look")
		}
	}
	b.sees("dialog #impact", "released 1")
	b.click("dialog .save")
	b.sees("#toast", "Saved")
	b.click("#proposals .look")
	b.sees("dialog", "Harmful texts caught")
	b.until(`$("dialog #impact")`)
}

func TestAxeFindsNothingInLearning(t *testing.T) {
	t.Parallel()
	axe := axeSource(t)
	for screen, size := range map[string][2]int64{"desktop": {1280, 800}, "phone": {375, 667}} {
		for _, language := range []string{"en", "zh"} {
			t.Run(screen+"-"+language, func(t *testing.T) {
				b := newSite(t).browseAs("mei", client.Admin)
				b.do(chromedp.EmulateViewport(size[0], size[1]))
				b.open("learning?lang=" + language)
				b.audit(axe, "off")

				b.learnIn("shadow")
				w := posts.New(2)
				for _, status := range []client.Status{client.Rejected, client.Rejected, client.Approved} {
					must(b.Decide(t.Context(), b.submit(w.Spam()), client.Decision{Status: status}))
				}
				must(b.Edit(t.Context(), "default", client.Edit{Add: client.Enabled(wordsieve.Entry{Word: "见效"})}))
				b.submit(w.Spam())
				b.submit("买苹果送" + pitch)
				b.open("learning")
				b.audit(axe, "learning")
				b.click("#switch-on")
				b.until(`$("dialog .save")`)
				b.audit(axe, "confirmation")
				b.open("review?tab=suspected")
				b.until(`$(".card mark.piece")`)
				b.audit(axe, "review")
				b.open("try")
				b.fill("#text", "买苹果送"+pitch)
				b.until(`$("#marked mark.piece")`)
				b.audit(axe, "try")
			})
		}
	}
}
