package console

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/client"
)

// wantAllowed checks the words of the default scene's own allow list. One that is switched off ends in a minus.
func (s *site) wantAllowed(want string) {
	s.t.Helper()
	must(s.Reload(s.t.Context()))
	var words []string
	for _, e := range must(s.Entries(s.t.Context(), "default-allow", client.EntryQuery{})).Items {
		if e.Disabled {
			e.Word += "-"
		}
		words = append(words, e.Word)
	}
	if got := strings.Join(words, " "); got != want {
		s.t.Errorf("the allow phrases are %q, want %q", got, want)
	}
}

// wantMasked checks what readers see of a comment once it is approved.
func (s *site) wantMasked(id, want string) {
	s.t.Helper()
	if got := s.full(id).Masked; got != want {
		s.t.Errorf("the masked text is %q, want %q", got, want)
	}
}

func TestFalseAlarm(t *testing.T) {
	s := newSite(t)
	const text, masked = "今天喝了香蕉苹果汁还不错", "今天喝了香蕉**汁还不错"
	id := s.submit(text)
	b := s.browseAs("ann", client.Admin)
	b.openDrawn("review")
	b.press("f")
	b.until(`document.activeElement.value.startsWith("了香蕉") && $$("[name=phrase]").length == 2`)
	b.choose("[name=phrase] + [name=phrase]", "")
	b.fill("[name=phrase]", "香 蕉！")
	b.press("\r")
	b.sees("#warning", "is the entry itself")
	b.fill("[name=phrase]", "香蕉苹果汁")
	b.press("\r")
	b.sees("#impact", "released 1")
	b.until(`!$("#warning") && document.activeElement.textContent == "Allow and approve"`)
	b.press("\r")
	b.until(`!$("dialog[open]") && $(".card.decided") && $("#undo")`)
	s.wantAllowed("香蕉苹果汁")
	if got := s.full(id).VisibleText; got != text {
		t.Errorf("readers see %q", got)
	}
	for text, want := range map[string]wordsieve.Action{text: wordsieve.Pass, "卖香蕉": wordsieve.Review} {
		if v := must(s.Check(t.Context(), text, client.CheckOptions{})); v.Action != want {
			t.Errorf("%s leads to %v", text, v.Action)
		}
	}

	b.press("u")
	b.sees("#toast", "Allow phrases removed: 1")
	b.focusIsOn(id)
	s.awaitStatuses("pending", id)
	s.wantAllowed("")
	s.wantMasked(id, masked)
}

func TestUndoKeepsThePhrasesThatWereThere(t *testing.T) {
	s, ctx := newSite(t), t.Context()
	id, bare := s.submit("苹果牛奶，苹果蛋糕，苹果面包，香蕉"), s.submit("香蕉！")
	must(s.CreateList(ctx, client.NewList{Name: "default-allow"}))
	must(s.Edit(ctx, "default-allow", client.Edit{
		Add: client.Enabled(wordsieve.Words("苹果牛奶", "苹果蛋糕")...), Disable: []string{"苹果蛋糕"},
	}))
	s.changeDefaultScene(func(scene *client.Scene) { scene.AllowLists = []string{"default-allow"} })
	b := s.browseAs("ann", client.Admin)
	b.openDrawn("review")
	b.press("f")
	b.click(".look")
	b.click(".save")
	b.sees("#toast", "Allow phrases added: 2")
	s.wantAllowed("苹果牛奶 苹果蛋糕 苹果面包")
	b.click("#undo")
	b.sees("#toast", "1 taken back")
	s.wantAllowed("苹果牛奶 苹果蛋糕-")
	s.wantMasked(id, "苹果牛奶，**蛋糕，**面包，香蕉")

	b.press("jf")
	b.until(`$$("[name=phrase]").length == 1 && $("[name=phrase]").value == "" && $(".look").innerText == "Approve"`)
	b.press("\r")
	s.awaitStatuses("pending approved", id, bare)

	form := url.Values{"list": {"default-allow"}, "added": {"苹果牛奶"}}
	moderator := s.session(s.newKey("mo", client.Moderator))
	if a := s.send("POST /undo", form, moderator...); a.StatusCode != http.StatusForbidden {
		t.Errorf("a moderator's undo of a phrase got %s", a.Status)
	}
	s.wantAllowed("苹果牛奶 苹果蛋糕-")
}

func TestAModeratorsPhraseReachesAnAdmin(t *testing.T) {
	s, ctx := newSite(t), t.Context()
	id := s.submit("苹果牛奶")
	b := s.browseAs("mo", client.Moderator)
	b.openDrawn("review?status=approved")
	propose := func() {
		b.focusIsOn(id)
		b.press("f")
		b.click(".look")
		b.sees(".save", "Propose and approve")
		b.click(".save")
		b.sees("#toast", "Phrases sent to an admin: 1")
	}
	propose()
	b.press("u")
	b.sees("#toast", "1 taken back")
	if left := must(s.Proposals(ctx, client.ProposalQuery{})).Items; len(left) > 0 {
		t.Errorf("the undo left %+v", left)
	}
	propose()
	s.wantMasked(id, "**牛奶")
	entry := must(s.Propose(ctx, client.NewProposal{
		Kind: client.ProposeEntry, Phrase: markup, Category: "ads", Risk: wordsieve.High,
		Figures: &client.ProposalFigures{Gained: 1200, WronglyFlagged: 3},
	}))

	b.click("#sign-out")
	b.fill("#key", s.newKey("ann", client.Admin))
	b.press("\r")
	b.sees(".account b", "ann")
	b.openDrawn("review")
	b.sees("#count-proposals", "2")
	b.click(`.queues [href$=proposals]`)
	b.sees("#p-"+entry.ID, "Harmful texts caught: 1,200. Clean texts flagged: 3.")
	b.click("#p-" + entry.ID + " .look")
	b.sees("dialog", "1 added")
	b.noMarkup()
	b.click("dialog .close")
	b.click("#p-" + entry.ID + " .dismiss")
	b.sees("#proposal-count", "1 waiting")
	b.click(".look")
	b.sees("#impact", "released 1")
	b.click(".save")
	b.sees("h2", "No proposal is waiting")
	s.wantAllowed("苹果牛奶")
	if c := s.full(id); c.VisibleText != "苹果牛奶" || c.DecidedBy != "mo" {
		t.Errorf("the comment is %+v", c)
	}
}
