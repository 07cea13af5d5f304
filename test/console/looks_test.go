package console

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/client"
)

var screenshots = flag.String("screenshots", "", "save a picture of every page in this `folder`")

func (s *site) addSampleData() {
	ctx := s.t.Context()
	entries := client.Enabled(
		wordsieve.Entry{Word: "代写论文", Category: "ads", Risk: wordsieve.Medium},
		wordsieve.Entry{Word: "free followers", Category: "ads", Risk: wordsieve.Medium},
		wordsieve.Entry{Word: "spoiler", Category: "spoilers", Risk: wordsieve.Medium},
		wordsieve.Entry{Word: "笨蛋", Category: "abuse"},
		wordsieve.Entry{Word: "低价…账号", Category: "fraud", Risk: wordsieve.High, Gap: 4, Unless: []string{"警惕"}},
	)
	must(s.Edit(ctx, "default", client.Edit{Add: entries, Remove: []string{"苹果", "香蕉"}, Note: "spam from the weekend"}))
	must(s.PutScene(ctx, client.Scene{
		Name: "nickname", Lists: []string{"builtin"}, Match: wordsieve.Deep, Detectors: []string{"phone", "url"},
	}))
	for _, c := range [][2]string{
		{"Sam", "That rear spoiler looks great on the blue one."}, {"小林", "专业代@寫论文，包过，有需要的同学私聊 😊"},
		{"growth_guru", "Get FR33 followers in ten minutes, link in my profile!"},
		{"Priya", "No spoiler here, but the last episode is worth the wait."}, {"阿杰", "学校刚发了通知，严查代写论文，大家别当笨蛋。"},
	} {
		if id := must(s.Submit(ctx, client.Submission{Author: c[0], Text: c[1]})).ID; c[0] == "Sam" {
			must(s.Decide(ctx, id, client.Decision{Status: client.Approved}))
		}
	}
	texts := strings.Repeat("你好 hello 谢谢 nice 好看 不错 ", 40) + strings.Repeat("笨蛋 ", 21) + strings.Repeat("低价卖账号 ", 6)
	must(s.CheckBatch(ctx, strings.Fields(texts), client.CheckOptions{}))
	must(s.Verdicts(ctx, client.Period{}))
}

// TestLooks goes through every page in both languages, wide and light, and as on a phone in the dark.
func TestLooks(t *testing.T) {
	s := newSite(t)
	s.addSampleData()
	b := s.browseAs("mei", client.Admin)
	for _, screen := range []struct {
		name, scheme  string
		width, height int64
	}{{"wide", "light", 1280, 800}, {"phone", "dark", 375, 740}} {
		b.do(chromedp.EmulateViewport(screen.width, screen.height))
		must(chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
			Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: screen.scheme}},
		}))
		for _, language := range []string{"en", "zh"} {
			look := func(name string) {
				t.Helper()
				// Nothing sticks out sideways, every field has a name, and no value is missing.
				b.until(`document.documentElement.scrollWidth <= innerWidth &&
					!document.body.textContent.match(/<no value>|%!|ZgotmplZ/) &&
					$$("input:not([type=hidden]), select, textarea").every((e) => e.labels.length || e.ariaLabel)`)
				if *screenshots != "" {
					must(0, os.WriteFile(filepath.Join(*screenshots, name+"-"+language+"-"+screen.name+".png"),
						must(chromedp.Run(b.ctx, chromedp.FullScreenshot(100))), 0o600))
				}
			}
			for _, page := range []string{
				"overview?", "review?", "lists?", "list?name=default", "import?name=default", "history?name=default",
				"scenes?", "scene?name=nickname", "builtin?category=gambling", "keys?", "settings?", "audit?",
			} {
				b.open(page + "&lang=" + language)
				name, _, _ := strings.Cut(page, "?")
				look(name)
			}
			b.open("try")
			b.fill("#text", "这个笨@蛋在卖代寫论文，真是个大麻烦。\nGet FR33 followers now!")
			b.until(`$("#why")`)
			look("try")
			b.open("review")
			b.until(`$(".alarm").click() ?? true`) // the page may yet scroll past the cards that others have claimed
			b.until(`$("dialog[open]")`)
			look("false-alarm")
			b.open("list?name=default")
			b.click("#entries tbody tr:nth-child(2) .edit")
			b.choose("dialog [name=risk]", "low")
			b.click(".look")
			b.until(`$(".save")`)
			look("preview")
			b.open("list?name=missing")
			look("error")
			b.click("#sign-out")
			b.until(`$("#key")`)
			look("sign-in")
			b.fill("#key", s.newKey(language+screen.name, client.Admin))
			b.press("\r")
			b.until(`$("#checked")`)
		}
	}
}
