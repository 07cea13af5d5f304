package console

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/client"
)

// addSampleForum fills the queue with one of each thing that a card can show.
func (s *site) addSampleForum() {
	ctx := s.t.Context()
	must(s.Edit(ctx, "default", client.Edit{Add: client.Enabled(
		wordsieve.Entry{Word: "代写论文", Category: "ads", Risk: wordsieve.Medium},
		wordsieve.Entry{Word: "free followers", Category: "ads", Risk: wordsieve.Medium},
		wordsieve.Entry{Word: "spoiler", Category: "spoilers", Risk: wordsieve.Medium},
		wordsieve.Entry{Word: "笨蛋", Category: "abuse"},
	)}))
	submit := func(n client.Submission) string { return must(s.Submit(ctx, n)).ID }
	submit(client.Submission{Author: "Sam", Text: "Lovely colour."})
	sam := submit(client.Submission{
		Author: "Sam", Text: "That rear spoiler looks great on the blue one.", Context: "Which trim would you pick?",
		Reference: "post-4182", Thread: "cars/881", URL: "https://forum.example/cars/881#4182",
	})
	for i := range 14 {
		submit(client.Submission{
			Author: fmt.Sprint("growth_guru", i), Text: "Get FR33 followers in ten minutes, link in my profile!",
		})
	}
	rejected := submit(client.Submission{Author: "小林", Text: "加我了解详情"})
	must(s.Decide(ctx, rejected, client.Decision{Status: client.Rejected, Reason: "垃圾信息或广告"}))
	edited := submit(client.Submission{Author: "小林", Text: "同学们好", Metadata: &client.Metadata{"注册": "2 天前"}})
	must(s.EditComment(ctx, edited, "专业代@寫论文，包过，别当笨蛋，有需要的同学私聊"))
	must(s.SetStanding(ctx, "default", "小林", client.NewStanding{Standing: client.Watched}))
	reported := submit(client.Submission{Author: "Priya", Text: "The butler did it, in the last episode."})
	must(s.Report(ctx, reported, client.NewReport{Reporter: "Tom", Reason: "Gives away the ending"}))
	must(s.Propose(ctx, client.NewProposal{Kind: client.ProposeAllow, Phrase: "rear spoiler", CommentID: sam}))
	must(s.Propose(ctx, client.NewProposal{
		Kind: client.ProposeEntry, Phrase: "包过", Category: "ads", Risk: wordsieve.Medium,
		Figures: &client.ProposalFigures{Gained: 31, WronglyFlagged: 1},
	}))
}

// TestReviewLooks goes through the review page and its dialogs in both languages, wide and on a small phone.
// axe-core checks each in both themes.
func TestReviewLooks(t *testing.T) {
	s, axe := newSite(t), axeSource(t)
	s.addSampleForum()
	b := s.browseAs("mei", client.Admin)
	must(chromedp.Call(b.ctx, emulation.SetFocusEmulationEnabled,
		emulation.SetFocusEmulationEnabledParams{Enabled: true}))
	for _, screen := range []struct {
		name          string
		themes        []string // the last is that of the screenshot
		width, height int64
	}{{"wide", []string{"dark", "light"}, 1280, 900}, {"phone", []string{"light", "dark"}, 375, 667}} {
		b.do(chromedp.EmulateViewport(screen.width, screen.height))
		for _, language := range []string{"en", "zh"} {
			look := func(name, ready string) {
				t.Helper()
				b.until(ready + ` && document.documentElement.scrollWidth <= innerWidth &&
					!document.body.textContent.match(/<no value>|%!|ZgotmplZ/)`)
				for _, theme := range screen.themes {
					for _, fault := range b.axeFaults(axe, theme) {
						t.Errorf("%s, %s, %s, %s: %s", name, screen.name, language, theme, fault)
					}
				}
				if *screenshots != "" {
					path := filepath.Join(*screenshots, "forum-"+name+"-"+language+"-"+screen.name+".png")
					must(0, os.WriteFile(path, must(chromedp.Run(b.ctx, chromedp.CaptureScreenshot())), 0o600))
				}
			}
			b.openDrawn("review?lang=" + language)
			look("queue", `$(".card:focus") && $(".text").getBoundingClientRect().bottom + scrollY < innerHeight`)
			b.press("jxjx")
			b.click("#bulk-remarks summary")
			look("selection", `$("#bulk-remarks[open]")`)
			b.press("\x1b")
			b.click(".card:nth-of-type(3) .alarm")
			b.click(".look")
			look("false-alarm", `$(".save")`)
			b.openDrawn("review?tab=reported")
			b.press("e")
			look("reported", `$(".remarks[open]")`)
			b.click(".record .author")
			b.click("[value=blocked]")
			look("author", `$("dialog[open]")`)
			b.open("proposals")
			look("proposals", `$("#proposals")`)
			b.click(".look")
			look("proposal", `$(".save")`)
		}
	}
}
