package console

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"golang.org/x/text/encoding/simplifiedchinese"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/client"
)

const markup = `<img src=x onerror=alert(1)><script>alert(2)</script>"'>` +
	`<b hx-post="./sign-out" hx-trigger="load">{{.}}&amp;`

// noMarkup checks that the page has none of the elements in markup.
func (b browser) noMarkup() {
	b.t.Helper()
	b.until(`!$("[onerror], body script, b[hx-post]")`)
}

func TestSignInAndRoles(t *testing.T) {
	s := newSite(t)
	b := s.browse()
	b.open("review?status=rejected")
	b.fill("#key", "ws_wrong")
	b.press("\r")
	b.sees("[role=alert]", "unknown or revoked")
	b.fill("#key", s.newKey("mo", client.Moderator))
	b.press("\r")
	b.sees("h2", "No comment fits")
	const menu = "Overview,Review,Authors,Try it,Lists,Scenes,Learning"
	b.until(`$$("header nav a").map((a) => a.text).join() == "` + menu + `" && ` +
		`document.cookie == ""`)
	b.open("list?name=default")
	b.until(`$(".word") && !$("#add, .edit, #delete")`)
	b.open("keys")
	b.sees("h1", "not allowed")

	b.open("lists")
	b.click("#language")
	b.sees("h1", "词库")
	b.click(`header nav a[href$="try"]`)
	b.sees("h1", "试一试")
	must(s.RevokeKey(t.Context(), "mo"))
	b.fill("#text", "a")
	b.sees("h1", "登录")

	b.fill("#key", s.newKey("app", client.Application))
	b.press("\r")
	b.until(`$$("header nav a").length == 1 && $("#text")`)
	b.click("#sign-out")
	b.sees("h1", "登录")
	b.open("try")
	b.sees("h1", "登录")
}

func TestTryIt(t *testing.T) {
	s := newSite(t)
	must(s.Edit(t.Context(), "default", client.Edit{Add: client.Enabled(wordsieve.Entry{Word: "大麻"})}))
	b := s.browseAs("ann", client.Admin)
	b.open("try")
	const text = "👨‍👩‍👧𠮷蘋@果\n" + markup + "😀香蕉牛奶，大麻烦，葡萄"
	b.fill("#text", text)
	b.until(`$$("#marked mark").map((m) => m.textContent).join() == "蘋@果,香蕉" && $("#marked").textContent == ` +
		quoted(text))
	b.sees("#action", "review")
	b.sees("#masked", "𠮷***\n<img")
	b.sees("#why td", "traditional noise")
	b.sees("#dropped", "cuts through ordinary words")
	b.noMarkup()

	selectText := func(part string) {
		b.until(`((field, part) => {
			const start = field.value.indexOf(part);
			field.focus();
			field.setSelectionRange(start, start + part.length);
			return $("#selection").value == part
		})($("#text"), ` + quoted(part) + `)`)
	}
	selectText("葡萄")
	b.click("#add-entry")
	b.sees("#toast", "Added to the list default")
	b.sees("#marked mark", "葡萄")
	selectText("香蕉牛奶")
	b.click("#add-allow")
	b.sees("#toast", "default-allow")
	b.sees("#action", "mask")

	s.broken.Store(true)
	b.fill("#text", "more")
	b.sees("#toast", "did not answer")
	b.until(`!document.body.textContent.includes("nginx")`)
	if hits := must(s.Hits(t.Context(), client.HitQuery{})); len(hits) > 0 {
		t.Errorf("trying was counted: %v", hits)
	}
}

func TestReview(t *testing.T) {
	s := newSite(t)
	ids := []string{must(s.Submit(t.Context(), client.Submission{Text: "😀😀" + markup + "香蕉", Author: markup})).ID}
	for i := range 5 {
		ids = append(ids, s.submit(fmt.Sprint("香蕉 No", i)))
	}
	b, other := s.browseAs("mo", client.Moderator), must(client.New(s.node, s.newKey("mei", client.Moderator)))
	b.openDrawn("review?ungrouped=on")
	b.until(`$(".card mark").textContent == "香蕉" && $(".card .comment").textContent == ` + quoted("😀😀"+markup+"香蕉") +
		` && $(".card b").textContent == ` + quoted(markup))
	b.noMarkup()

	b.press("a")
	b.sees("#toast", "1 approved")
	b.click("#remarks-" + ids[1] + " summary")
	b.fill("#remarks-"+ids[1]+" [name=reason]", "spam, really")
	b.click("#c-" + ids[1] + " .comment")
	b.press("r")
	b.sees("#toast", "1 rejected")
	s.awaitStatuses("approved rejected pending", ids[:3]...)
	if c := must(s.FullComment(t.Context(), ids[1])); c.Reason != "spam, really" || c.DecidedBy != "mo" {
		t.Errorf("the decision is %+v", c)
	}
	b.press("u")
	b.sees("#toast", "1 taken back")
	s.awaitStatuses("approved pending pending", ids[:3]...)

	b.press("jxjxa")
	b.sees("#toast", "2 approved")
	s.awaitStatuses("pending approved approved pending", ids[1:5]...)
	b.click("#undo")
	b.until(`$$(".card.open").length == 5`)

	must(other.Decide(t.Context(), ids[5], client.Decision{Status: client.Rejected}))
	b.sees("#c-"+ids[5], "mei got there first")
	must(other.Decide(t.Context(), ids[4], client.Decision{Status: client.Rejected}))
	b.click("#pick-all")
	b.click("#bulk-approve")
	b.sees("#toast", "3 approved")
	b.sees("#c-"+ids[4], "mei got there first")
	s.awaitStatuses("approved approved approved approved rejected rejected", ids...)

	b.press("/")
	b.until(`document.activeElement.id == "search"`)
	b.fill("#search", "no4")
	b.choose("[name=status]", "rejected")
	b.fill("#filters [name=category]", "fruit")
	b.press("\r")
	b.until(`$$(".card").length == 1 && $(".card.open")?.id == "c-` + ids[5] + `"`)
	b.open("review")
	b.sees("h2", "All clear")
}

func TestLists(t *testing.T) {
	s := newSite(t)
	s.submit("我爱吃葡萄" + markup)
	s.submit("香蕉")
	b := s.browseAs("ann", client.Admin)
	b.open("list?name=default")
	b.click("#add")
	b.fill("dialog [name=word]", markup)
	b.fill("dialog [name=category]", markup)
	b.click("dialog summary")
	b.fill("dialog [name=weight]", "heavy")
	b.press("\r")
	b.sees("dialog .problem", "not a value for weight")
	b.fill("dialog [name=weight]", "2")
	b.press("\r")
	b.sees("#impact", "Of 2 recent comments, this would have flagged 1 more and released 0")
	b.noMarkup()
	b.fill("dialog [name=word]", "葡萄")
	b.until(`!$(".save")`)
	b.press("\r")
	b.sees(".shift mark", "葡萄")
	b.press("\r")
	b.sees("#toast", "Saved as version")
	b.sees("#entries td", "weight: 2")
	b.noMarkup()

	b.fill("#search", "香")
	b.until(`$$(".word").length == 1`)
	b.click(".switch")
	b.sees("#impact", "released 1")
	b.click(".save")
	b.until(`$(".off") && $$(".word").length == 1`)
	b.click(".edit")
	b.fill("dialog [name=word]", "香瓜")
	b.press("\r")
	b.click(".save")
	b.sees(".off .word", "香瓜")
	b.click(".remove")
	b.click(".save")
	b.sees("h2", "No entry fits")

	b.open("history?name=default")
	b.click("#v2 .differences")
	b.sees("dialog .word", "苹果")
	b.click("dialog .close")
	b.click("#v2 .rollback")
	b.sees("dialog", "1 removed")
	b.click(".save")
	b.sees("td", "rollback")
	b.open("list?name=default")
	b.until(`$$(".word").map((w) => w.textContent).join() == "苹果,香蕉"`)
	b.click("#delete")
	b.sees("#toast", "uses the list")
}

func TestImportAndExport(t *testing.T) {
	s := newSite(t)
	rows := "序号,敏感词,风险\n1,葡萄,高\n2,桃子,极高\n"
	for i := range 120 {
		rows += fmt.Sprintf("%d,词%03d,低\n", i, i)
	}
	path := filepath.Join(t.TempDir(), "法务.csv")
	must(0, os.WriteFile(path, []byte(must(simplifiedchinese.GBK.NewEncoder().String(rows))), 0o600))
	b := s.browseAs("ann", client.Admin)
	b.open("lists")
	b.fill("#new-list [name=name]", "法务")
	b.press("\r")
	b.sees("h2", "This list is empty")
	b.click(".empty a")
	b.until(`$(".drop") && (window.spot = ((r) => [r.x + 30, r.y + 30])($(".drop").getBoundingClientRect()))`)
	spot := must(chromedp.Run(b.ctx, chromedp.Evaluate[[]float64]("spot")))
	for _, kind := range []input.DispatchDragEventType{"dragEnter", "dragOver", "drop"} {
		must(chromedp.Call(b.ctx, input.DispatchDragEvent, input.DispatchDragEventParams{
			Type: kind, X: spot[0], Y: spot[1],
			Data: &input.DragData{Items: []*input.DragDataItem{}, Files: []string{path}, DragOperationsMask: 1},
		}))
	}
	b.sees("h3", "gb18030")
	b.sees("#columns", "序号 → passed over 敏感词 → word")
	b.sees("#bad-rows", "法务.csv:3")
	b.sees(".preview", "121 added")
	b.choose("#import [name=encoding]", "utf-8")
	b.sees("#import .problem", "not valid utf-8")
	b.choose("#import [name=encoding]", "")
	b.click(".save")
	b.sees("h1", "121 words")
	b.click("[rel=next]")
	b.sees(".word", "词049")

	exported := must(chromedp.Run(b.ctx, chromedp.Evaluate[string](
		`fetch(document.querySelector('a[href*="format=csv"]').href)`+
			`.then(async (r) => r.headers.get("Content-Disposition") + (await r.text()).slice(0, 27))`,
		chromedp.EvalAwaitPromise)))
	if exported != "attachment; filename*=utf-8''%E6%B3%95%E5%8A%A1.csvword,category,risk\n葡萄,,high" {
		t.Errorf("the export is %q", exported)
	}
	b.click("#delete")
	b.until(`$("#new-list") && !$("table").textContent.includes("法务")`)
}

func TestScenesAndSettings(t *testing.T) {
	s := newSite(t)
	must(s.CreateList(t.Context(), client.NewList{Name: "a"}))
	whole := client.Scene{
		Name: "whole", Lists: []string{"default", "builtin"}, Categories: []string{"abuse", "ads"},
		Languages: []string{"zh"}, AllowLists: []string{"a"}, Detectors: []string{"phone"},
		Match: wordsieve.Deep, Confidence: 0.7, Overlap: true, HTML: true, Mask: client.Mask{String: new(`"<>`)},
		Webhook: client.Webhook{URL: s.url, Secret: "whsec_YS1zZWNyZXQtb25seS1mb3ItdGhlLWZpeHR1cmU="},
		Policy: wordsieve.Policy{
			ReviewAt: 1.5, RejectAt: 9, Language: "zh", Withhold: []string{"a", "b"}, RejectDeep: true,
			OnFault: wordsieve.FallbackReject,
			Actions: map[string]map[wordsieve.Risk]wordsieve.Action{
				"*": {wordsieve.Low: wordsieve.Pass}, "": {wordsieve.High: wordsieve.Mask},
				markup: {wordsieve.Medium: wordsieve.Reject},
			},
		},
	}
	must(s.PutScene(t.Context(), whole))
	s.submit("苹果")
	b := s.browseAs("ann", client.Admin)
	b.open("scene?name=whole")
	b.noMarkup()
	b.click(".look")
	b.click(".save")
	b.sees("#toast", "Saved")
	must(s.Reload(t.Context()))
	if got := must(s.Scene(t.Context(), "whole")); !reflect.DeepEqual(got, whole) {
		t.Errorf("saving the form as it is gave\n%+v, and not\n%+v", got, whole)
	}
	b.click("#delete")
	b.click("#new")
	b.fill("[name=name]", "default")
	b.press("\r")
	b.sees(".problem", "of that name already")
	b.fill("[name=name]", "chat")
	b.click(".look")
	b.click(".save")
	b.sees("h1", "chat")

	b.open("scene?name=default")
	b.choose(".policy [name=low]", "reject")
	b.click(".look")
	b.sees(".shift", "mask → reject")
	b.click(".save")
	b.sees("#toast", "Saved")

	b.open("settings")
	b.fill("[name=comment_days]", "1.5")
	b.fill("[name=openai_categories]", "ads:\nfruit：hate，sexual")
	b.click("#settings .primary")
	b.sees("#toast", "Saved")
	must(s.Reload(t.Context()))
	want := client.Settings{
		CheckTimeoutMS: 1000, CommentTTLSeconds: 129600, StatsTTLDays: 400, AuditTTLDays: 400,
		OpenAICategories: map[string][]string{"ads": {}, "fruit": {"hate", "sexual"}},
	}
	got := must(s.Settings(t.Context()))
	if !reflect.DeepEqual(got, want) ||
		must(s.Check(t.Context(), "苹果", client.CheckOptions{})).Action != wordsieve.Reject {
		t.Errorf("the settings are %+v", got)
	}
}

func TestKeysAuditAndOverview(t *testing.T) {
	s := newSite(t)
	b := s.browseAs("ann", client.Admin)
	b.sees(".empty", "Nothing has been checked")
	b.open("keys")
	b.fill("#new-key [name=name]", "mei")
	b.press("\r")
	b.sees("#key-table", "mei")
	token := must(chromedp.Run(b.ctx, chromedp.Evaluate[string](`document.querySelector("#token").value`)))
	mei := must(client.New(s.node, token))
	must(s.Reload(t.Context()))
	must(mei.Decide(t.Context(), s.submit("香蕉"), client.Decision{Status: client.Approved}))
	s.submit("香蕉，苹果")
	must(s.Verdicts(t.Context(), client.Period{})) // which writes that node's counts
	b.click("dialog .close")
	b.click(".revoke[value=mei]")
	b.sees(".off", "revoked")

	b.open("audit")
	b.sees("td", "revoke key mei")
	b.click(`.tabs a[href*="decisions"]`)
	b.sees("tr", "meiapproved")
	for _, span := range []string{"day", "week", "month"} {
		b.open("overview?span=" + span)
		b.until(`$("#checked").textContent + $("#waiting").textContent == "21" && ` +
			`$("rect.review").getBoundingClientRect().height > 100 && $$(".chart").length == 2`)
	}
	b.sees("#overturned tr", "香蕉 fruit11")
	b.until(`$$("#nodes tbody tr").length == 2 || location.reload()`)
}

func TestDoubtfulInputIsQuestioned(t *testing.T) {
	s := newSite(t)
	b := s.browseAs("ann", client.Admin)
	b.open("list?name=default")
	b.click("#add")
	b.fill("dialog [name=word]", "葡萄,桃子,西瓜")
	b.press("\r")
	b.sees("dialog .problem", "looks like several words")
	b.click("dialog [name=one_phrase]")
	b.click("dialog [name=word]")
	b.press("\r")
	b.click(".save")
	b.sees("#entries", "葡萄,桃子,西瓜")

	b.open("import?name=default")
	b.until(`$("#import [type=file]")`)
	must(chromedp.Run(b.ctx, chromedp.Evaluate[bool](`{
		const chosen = new DataTransfer();
		chosen.items.add(new File(["# fruit\n葡萄\n桃子\n# vegetables\n白菜\n萝卜\n"], "food.txt"));
		const field = document.querySelector("#import [type=file]");
		field.files = chosen.files;
		field.dispatchEvent(new Event("change", {bubbles: true}));
	}`)))
	b.sees("#doubts", "was read literally")
}
