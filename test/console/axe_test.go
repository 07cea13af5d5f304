package console

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/wordsieve/wordsieve/client"
)

// axeSource returns the script of axe-core.
func axeSource(t *testing.T) string {
	fetch := exec.CommandContext(t.Context(), "sh", "axe.sh")
	fetch.Stderr = t.Output()
	path, err := fetch.Output()
	if err != nil && os.Getenv("CI") == "true" {
		t.Fatalf("axe-core cannot be fetched: %v", err)
	}
	if err != nil {
		t.Skipf("axe-core cannot be fetched: %v", err)
	}
	return string(must(os.ReadFile(strings.TrimSpace(string(path)))))
}

// runAxe leaves a line for each fault in window.faults. It runs all rules, or only those that a theme can change.
const runAxe = `(onlyColours) => {
	window.faults = undefined;
	const options = {resultTypes: ["violations"], preload: false};
	if (onlyColours) options.runOnly = ["color-contrast", "link-in-text-block"];
	axe.run(options).then(
		(r) => r.violations.flatMap((v) => v.nodes.map((n) => v.id + " at " + n.target + ": " + n.failureSummary)),
		(error) => [String(error)],
	).then((faults) => window.faults = faults);
	return true
}`

// axeFaults runs axe-core on the page as it stands, in a theme.
func (b browser) axeFaults(axe, theme string) []string {
	b.t.Helper()
	must(chromedp.Run(b.ctx, chromedp.Evaluate[bool]("if (!window.axe) {"+axe+"\n}; true")))
	must(chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
		Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: theme}},
	}))
	must(chromedp.Run(b.ctx, chromedp.Evaluate[bool]("("+runAxe+")("+quoted(theme)+` == "dark")`)))
	b.until(`window.faults`)
	return must(chromedp.Run(b.ctx, chromedp.Evaluate[[]string]("faults")))
}

// audit runs axe-core on the page as it stands, in both themes.
func (b browser) audit(axe, name string) {
	b.t.Helper()
	b.until(`document.documentElement.scrollWidth <= innerWidth`)
	for _, theme := range []string{"light", "dark"} {
		for _, fault := range b.axeFaults(axe, theme) {
			b.t.Errorf("%s, %s: %s", name, theme, fault)
		}
		if *screenshots != "" {
			file := strings.NewReplacer("/", "-", "?", "-", "&", "-").Replace(b.t.Name() + "/" + name + "/" + theme)
			picture := must(chromedp.Run(b.ctx, chromedp.FullScreenshot(100)))
			must(0, os.WriteFile(filepath.Join(*screenshots, file+".png"), picture, 0o600))
		}
	}
}

// Without this, a run that checked nothing would look like a clean one.
func TestAxeFindsAFaultThatIsThere(t *testing.T) {
	axe := axeSource(t)
	b := newSite(t).browse()
	b.open("")
	b.until(`$("h1").style.color = "#eee"`)
	if faults := b.axeFaults(axe, "light"); len(faults) != 1 || !strings.HasPrefix(faults[0], "color-contrast") {
		t.Errorf("got %q", faults)
	}
}

func TestAxeFindsNothing(t *testing.T) {
	t.Parallel()
	axe := axeSource(t)
	for screen, size := range map[string][2]int64{"desktop": {1280, 800}, "phone": {375, 667}} {
		for _, language := range []string{"en", "zh"} {
			t.Run(screen+"-"+language, func(t *testing.T) {
				b := newSite(t).browse()
				b.do(chromedp.EmulateViewport(size[0], size[1]))
				b.open("?lang=" + language)
				b.auditEveryPage(func(name string) { b.audit(axe, name) })
			})
		}
	}
}

// auditEveryPage starts at the sign-in page, and calls audit on each page, dialog and kind of note.
func (b browser) auditEveryPage(audit func(name string)) {
	b.addSampleData()
	b.addFailingWebhook()
	for author, standing := range map[string]client.Standing{
		"Sam": client.Trusted, "小林": client.Watched, "growth_guru": client.Blocked,
	} {
		must(b.SetStanding(b.t.Context(), "default", author, client.NewStanding{Standing: standing}))
	}
	audit("sign-in")
	b.fill("#key", b.newKey("mei", client.Admin))
	b.press("\r")
	b.until(`$("#checked")`)
	for _, page := range []string{
		"overview", "review", "authors", "lists", "list?name=missing", "history?name=default", "scenes",
		"scene?name=nickname", "builtin?search=赌", "audit", "audit?tab=decisions",
	} {
		b.open(page)
		audit(page)
	}

	b.open("try")
	b.fill("#text", "这个笨@蛋在卖代寫论文，低价卖账号，真是个大麻烦。")
	b.until(`$("#why")`)
	audit("try")

	b.open("settings")
	b.click("#test-webhook")
	b.until(`$("#webhook-outcome .note")`)
	audit("settings")

	b.open("keys")
	b.fill("#new-key [name=name]", "mei")
	b.press("\r")
	b.until(`$("#new-key .problem")`)
	audit("keys")

	b.open("list?name=default")
	audit("list")
	b.click("#entries tbody tr:nth-child(2) .edit")
	b.choose("dialog [name=risk]", "low")
	b.click(".look")
	b.until(`$(".save")`)
	audit("entry")

	file := filepath.Join(b.t.TempDir(), "words.csv")
	must(0, os.WriteFile(file, []byte("word,risk,other\n葡萄,grave,a\n西瓜,low,b\n"), 0o600))
	b.open("import?name=default")
	b.do(chromedp.SetUploadFiles("#file", []string{file}))
	b.until(`$("#bad-rows")`)
	audit("import")
}

func TestTheMenuIsCompactOnAPhone(t *testing.T) {
	s := newSite(t)
	s.submit("香蕉")
	b := s.browseAs("ann", client.Admin)
	b.do(chromedp.EmulateViewport(375, 667))
	for _, language := range []string{"en", "zh"} {
		b.open("review?lang=" + language)
		b.until(`$("header").offsetHeight <= 100 && document.documentElement.scrollWidth <= innerWidth`)
		b.click(`nav [href="./audit"]`)
		b.until(`$("#audit-filters")`)
	}
}
