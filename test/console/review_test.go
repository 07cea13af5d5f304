package console

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/testbed"
)

// submitDifferent submits comments that wait, and that are no copies of each other.
func (s *site) submitDifferent(n int) (ids []string) {
	for i := range n {
		var text strings.Builder
		for j := range 12 {
			text.WriteRune('丁' + rune(i*97+j*7))
		}
		ids = append(ids, s.submit("香蕉，"+text.String()))
	}
	return ids
}

// changeDefaultScene saves the default scene with a change.
func (s *site) changeDefaultScene(change func(*client.Scene)) {
	scene := must(s.Scene(s.t.Context(), "default"))
	change(&scene)
	must(s.PutScene(s.t.Context(), scene))
}

func (s *site) full(id string) client.FullComment { return must(s.FullComment(s.t.Context(), id)) }

// openDrawn opens a page and waits until it has been drawn, since Chromium may drop the keys that come sooner.
func (b browser) openDrawn(page string) {
	b.t.Helper()
	b.open(page)
	b.until(`(requestAnimationFrame(() => requestAnimationFrame(() => window.drawn = true)), window.drawn)`)
}

func (b browser) focusIsOn(id string) {
	b.t.Helper()
	b.until(`document.activeElement.id == "c-` + id + `"`)
}

// pollNow has the page ask for changes, as it does every five seconds.
func (b browser) pollNow() {
	b.t.Helper()
	b.until(`$("#poll").dispatchEvent(new Event("decided"))`)
}

func TestUndoReturnsToItsCard(t *testing.T) {
	s := newSite(t)
	ids := s.submitDifferent(3)
	b := s.browseAs("mo", client.Moderator)
	b.openDrawn("review")
	b.press("aur") // faster than any answer
	s.awaitStatuses("rejected pending pending", ids...)
	b.focusIsOn(ids[1])
	b.sees("#count-pending", "2")
	b.sees("#menu-waiting", "2")
	b.click("#undo")
	b.focusIsOn(ids[0])
	b.press("ara")
	s.awaitStatuses("approved rejected approved", ids...)
	b.until(`document.activeElement.id == "next"`)
}

func TestAKeyActsOnWhatIsSaid(t *testing.T) {
	s := newSite(t)
	ids := s.submitDifferent(12)
	b := s.browseAs("mo", client.Moderator)
	b.openDrawn("review")
	b.press("xjjjjjjjjjj")
	b.focusIsOn(ids[10])
	b.sees("#picked", "1 selected. 1 off screen.")
	b.until(`(($) => $.top >= 0 && $.height > 0)($("#picked").getBoundingClientRect())`)
	b.press("\x1b")
	b.until(`!$(".pick:checked") && $("#picked").textContent == ""`)

	b.until(`(scrollTo(0, 0), scrollY == 0)`)
	b.press("r") // which only brings the card back
	b.until(`scrollY > 0`)
	b.press("a")
	s.awaitStatuses("pending approved pending", ids[0], ids[10], ids[11])
}

func TestReasonsAndNotes(t *testing.T) {
	s := newSite(t)
	ids := s.submitDifferent(5)
	wantRemarks := func(id, want string) {
		t.Helper()
		s.awaitStatuses("rejected", id)
		if c := s.full(id); c.Reason+"|"+c.Note != want {
			t.Errorf("got %q and %q, want %s", c.Reason, c.Note, want)
		}
	}
	b := s.browseAs("mo", client.Moderator)
	b.openDrawn("review")
	b.press("e")
	b.until(`document.activeElement.labels?.[0].textContent.includes("readers see")`)
	b.click(".card .preset") // in the language of the comment, and not of the console
	b.fill(".card [name=note]", "third time")
	b.press("\rrr")
	wantRemarks(ids[0], "垃圾信息或广告|third time")
	wantRemarks(ids[1], "|")

	s.changeDefaultScene(func(scene *client.Scene) { scene.Reasons = []string{"Rule 4"} })
	b.openDrawn("review")
	b.press("xe")
	b.click("#bulk .preset")
	b.click("#bulk-reject")
	wantRemarks(ids[2], "Rule 4|")
	b.focusIsOn(ids[3])
	b.press("xr")
	wantRemarks(ids[3], "|")

	b.openDrawn("review?id=" + ids[0])
	b.sees(".private", "third time")
}

func TestHitsAreInSight(t *testing.T) {
	s := newSite(t)
	spaced := s.submit("你好" + strings.Repeat(" \r\n", 300) + "香@蕉")
	long := s.submit(strings.Repeat("一行字\n", 400) + "香蕉" + strings.Repeat("。又一行字", 400) + "，苹果")
	b := s.browseAs("mo", client.Moderator)
	b.openDrawn("review")
	b.until(`$$(".text > .comment mark").filter((m) => m.getBoundingClientRect().bottom < innerHeight).length == 3`)
	b.until(`$("#c-` + spaced + ` .comment").textContent == "你好 \n\n香@蕉" && $$(".whole").length == 1`)
	b.sees("#c-"+spaced+" .hits", "entry 香蕉 · fruit · medium risk")
	b.sees("#c-"+spaced+" .hits", "disguised: noise")
	b.sees("#legend", "low medium high")
	b.until(`$("#c-` + long + ` .whole .comment").textContent.length == 3605`)
}

func TestCardsShowTheirContext(t *testing.T) {
	s, ctx := newSite(t), t.Context()
	id := must(s.Submit(ctx, client.Submission{
		Text: "first" + markup, Author: markup, Reference: "post-7", Thread: markup, Context: markup,
		URL: "https://forum.example/t/7?a=<b>", Metadata: &client.Metadata{"<i>": markup},
	})).ID
	must(s.EditComment(ctx, id, "second"))
	must(s.Report(ctx, id, client.NewReport{Reporter: markup, Reason: markup}))
	appealed := s.submitDifferent(1)[0]
	must(s.Decide(ctx, appealed, client.Decision{Status: client.Rejected}))
	must(s.Appeal(ctx, appealed, "it is a fruit"))

	b := s.browseAs("mo", client.Moderator)
	b.openDrawn("review")
	b.until(`$$(".queues b").map((b) => b.textContent).join() == "1,1,1"`)
	b.click(`.queues [href*=reported]`)
	for _, part := range []string{".replied", ".context", ".versions", ".reports[open]"} {
		b.sees(part, markup)
	}
	b.until(`$(".context a").rel == "noopener noreferrer" && $(".context a").host == "forum.example"`)
	b.noMarkup()
	b.press("a")
	b.sees("#count-reported", "0")
	b.press("u")
	b.sees(".reports[open]", "Open reports: 1")

	b.click(`.queues [href*=appealed]`)
	b.sees(".hold", "has appealed")
	b.press("ru")
	b.sees("#toast", "1 taken back")
	b.sees(".appeal", "it is a fruit")
	b.sees(".hold", "has appealed")

	for _, page := range []string{"review?search=post-7", "review?search=" + id, "review?id=" + id} {
		b.open(page)
		b.until(`$$(".card").map((c) => c.id).join() == "c-` + id + `"`)
	}
	b.openDrawn("review?id=none")
	b.sees("h2", "no such comment")
}

func TestACardThatChangesSaysSo(t *testing.T) {
	s, ctx := newSite(t), t.Context()
	ids := s.submitDifferent(3)
	b := s.browseAs("mo", client.Moderator)
	b.openDrawn("review")
	b.focusIsOn(ids[0])
	must(s.EditComment(ctx, ids[0], "香蕉, swapped"))
	b.press("aa") // the second was meant for the next card
	b.sees("#c-"+ids[0]+" .change", "just edited")
	b.sees("#c-"+ids[0]+" .text", "swapped")
	b.focusIsOn(ids[0])
	b.until(`!$(".fresh")`)
	s.awaitStatuses("pending pending pending", ids...)
	b.press("r")
	b.focusIsOn(ids[1])

	b.press("e")
	b.fill("#c-"+ids[1]+" [name=note]", "half a thought")
	must(s.EditComment(ctx, ids[1], "香蕉, again"))
	must(0, s.DeleteComment(ctx, ids[2]))
	b.pollNow()
	b.sees("#c-"+ids[1]+" .text", "again")
	b.sees("#c-"+ids[2], "has been deleted")
	b.until(`$("#c-` + ids[1] + ` [name=note]").value == "half a thought"`)

	published := s.submit("hello")
	b.openDrawn("review?id=" + published)
	must(s.Report(ctx, published, client.NewReport{Reporter: "bo"}))
	b.pollNow()
	b.sees(".change", "just reported")
}

func TestOneKeySettlesAGroup(t *testing.T) {
	s := newSite(t)
	s.changeDefaultScene(func(scene *client.Scene) { scene.Flood = client.Flood{After: 2} })
	var ids []string
	for i := range 60 {
		ids = append(ids, s.submit(fmt.Sprint("Win a new phone today, just visit our page and enter the code ", i%10)))
	}
	other := s.submit("香蕉")
	b := s.browseAs("mo", client.Moderator)
	b.openDrawn("review")
	b.until(`$$(".card").length == 2`)
	b.sees(".copies", "Copies waiting: 58")
	b.sees(".hold", "flood")
	b.press("r")
	b.sees("#toast", "60 rejected")
	s.awaitStatuses("rejected rejected pending", ids[0], ids[59], other)
	b.press("u")
	b.sees("#toast", "60 taken back")
	s.awaitStatuses("approved pending pending", ids[0], ids[59], other)

	b.press("x")
	b.sees("#picked", "copies are included")
	b.press("au")
	b.sees("#toast", "58 taken back")
	b.click(".copies a")
	b.until(`$$(".card").length == 50 && !$(".for-group")`)
	b.press("r")
	b.sees("#toast", "1 rejected")
}

func TestModeratorsStartOnDifferentCards(t *testing.T) {
	s := newSite(t)
	ids := s.submitDifferent(4)
	mei := must(client.New(s.node, s.newKey("mei", client.Moderator)))
	b := s.browseAs("mo", client.Moderator)
	must(s.Reload(t.Context()))
	must(mei.Claim(t.Context(), ids...))
	b.openDrawn("review")
	b.focusIsOn(ids[1])
	b.sees("#claim-"+ids[0], "mei is looking at this")

	if claims := must(mei.Claim(t.Context(), ids[1:]...)); claims.Claimed != ids[2] || claims.Others[ids[1]] != "mo" {
		t.Errorf("mei got %+v", claims)
	}
	b.press("a")
	b.focusIsOn(ids[3])
	b.sees("#claim-"+ids[2], "mei")
	b.until(`$("#claim-` + ids[0] + `").textContent == ""`)
	b.press("kk")
	testbed.Eventually(t, func() error {
		if by := s.full(ids[0]).ClaimedBy; by != "mo" {
			return fmt.Errorf("the card in focus is claimed by %q", by)
		}
		return nil
	})
}

func TestAnAuthorIsBlockedAndErased(t *testing.T) {
	s, ctx := newSite(t), t.Context()
	must(s.Edit(ctx, "default", client.Edit{Add: client.Enabled(wordsieve.Entry{Word: "毒果", Risk: wordsieve.High})}))
	s.submit("hello")
	s.submit("毒果")
	ids := s.submitDifferent(2)
	other := must(s.Submit(ctx, client.Submission{Text: "香蕉", Author: "bo"})).ID
	b := s.browseAs("mo", client.Moderator)
	b.openDrawn("review")
	b.sees(".record", "1 approved, 2 pending, 1 rejected (50% of those decided)")
	b.click(".record .author")
	b.click("dialog [value=blocked]")
	b.click("dialog [name=reject_waiting]")
	b.choose("dialog [name=until]", "2020-01-01")
	b.click("#card-standing .primary")
	b.sees("dialog .problem", "after today")
	until := time.Now().AddDate(0, 0, 7).Format(time.DateOnly)
	b.choose("dialog [name=until]", until)
	b.click("#card-standing .primary")
	b.focusIsOn(other)
	s.awaitStatuses("rejected rejected pending", ids[0], ids[1], other)
	ann := must(s.Author(ctx, "default", "ann"))
	if ann.Standing != client.Blocked || ann.Until.Local().Format(time.DateTime) != until+" 00:00:00" {
		t.Errorf("the author is %+v", ann)
	}

	b.openDrawn("review?id=" + ids[0])
	b.sees(".standing", "blocked until")
	b.click(".history")
	b.until(`$$(".card").length == 4 && $(".card").id == "c-` + ids[1] + `"`)
	b.click(".record .author")
	b.until(`$("[name=until]")?.value == "` + until + `"`)
	b.click("#card-erase .danger")
	b.sees("#toast", "Comments: 4")
	b.until(`$$(".card.gone").length == 4`)
	s.awaitStatuses("pending", other)
}
