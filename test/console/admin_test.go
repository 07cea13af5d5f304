package console

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"reflect"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/service/server"
	"github.com/wordsieve/wordsieve/internal/testbed"
	"github.com/wordsieve/wordsieve/test/internal/inprocess"
)

// addFailingWebhook gives the settings one that answers with the status that is returned, at first 500.
func (s *site) addFailingWebhook() *atomic.Int32 {
	status := new(atomic.Int32)
	status.Store(http.StatusInternalServerError)
	receiver := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		http.Error(w, "a stack trace", int(status.Load()))
	}))
	s.t.Cleanup(receiver.Close)
	must(s.PutSettings(s.t.Context(), client.Settings{Webhook: client.Webhook{URL: receiver.URL + "/in-the-url"}}))
	must(s.Decide(s.t.Context(), s.submit("hello"), client.Decision{Status: client.Rejected}))
	testbed.Eventually(s.t, func() error {
		if hooks := must(s.Webhooks(s.t.Context())); hooks[0].FailingSince.IsZero() {
			return fmt.Errorf("nothing fails in %v", hooks)
		}
		return nil
	})
	return status
}

func TestAnAdminSeesAndTestsAFailingWebhook(t *testing.T) {
	s := newSite(t)
	status := s.addFailingWebhook()
	moderator := s.session(s.newKey("mo", client.Moderator))
	if page := s.send("GET /lists", nil, moderator...).text; strings.Contains(page, "webhook") {
		t.Errorf("a moderator got %s", page)
	}
	b := s.browseAs("ann", client.Admin)
	b.sees("#webhook-notice", "fails")
	b.click("#webhook-notice a")
	b.sees("#webhook-facts", "The receiver answered 500.")
	b.sees("#webhook-waiting", "1")
	status.Store(http.StatusFound)
	b.fill("[name=webhook]", "http://"+testbed.FreeAddr()) // what is only typed is not tested
	b.click("#test-webhook")
	b.sees("#webhook-outcome", "not delivered. The receiver answered 302. Redirects are not followed.")
	b.until(`!document.body.innerText.match(/stack trace|in-the-url/)`)
	status.Store(http.StatusOK)
	b.click("#test-webhook")
	b.sees("#webhook-outcome", "was delivered")
	b.until(`!$("#webhook-notice .note") && $("#webhook-facts .pass")`)

	paused := must(s.Settings(t.Context())).Webhook
	paused.Paused = true
	must(s.PutScene(t.Context(), client.Scene{Name: "shop", Lists: []string{"default"}, Webhook: paused}))
	b.open("lists")
	b.sees("#webhook-notice", "scene shop")
	b.click("#webhook-notice a")
	b.sees("#webhook-facts", "paused")
	b.click("#test-webhook")
	b.sees("#webhook-outcome", "was delivered")
	b.sees("#webhook-notice", "is paused")
}

func TestAHeldModeratorMeetsNoOtherTenant(t *testing.T) {
	s, ctx := newSite(t), t.Context()
	for _, name := range []string{"acme", "beta", "rival"} {
		must(s.CreateList(ctx, client.NewList{Name: name}))
		entry := wordsieve.Entry{Word: name + "word", Category: name, Risk: wordsieve.Medium}
		must(s.Edit(ctx, name, client.Edit{Add: client.Enabled(entry)}))
		must(s.PutScene(ctx, client.Scene{Name: name, Lists: []string{"builtin", name}, Without: []string{"傻逼"}}))
		must(s.Submit(ctx, client.Submission{Scene: name, Text: entry.Word}))
		must(s.SetStanding(ctx, name, name+"fan", client.NewStanding{Standing: client.Trusted}))
	}
	must(s.Verdicts(ctx, client.Period{}))
	b := s.browseAs("ann", client.Admin)
	b.open("keys")
	b.fill("#new-key [name=name]", "mo")
	b.click("#new-key [value=acme]")
	b.click("#new-key [value=beta]")
	b.click("#new-key .primary")
	b.until(`$("#token")`)
	token := must(chromedp.Run(b.ctx, chromedp.Evaluate[string](`document.querySelector("#token").value`)))
	b.open("")
	b.click("#sign-out")
	b.fill("#key", token)
	b.press("\r")
	b.sees(".account", "acme, beta")
	b.until(`$("#checked").textContent == "2" && parseInt($("#menu-waiting").textContent) == 2 && !$("#nodes")`)
	for _, page := range []string{
		"overview", "review", "authors", "try", "lists", "list?name=acme", "history?name=acme", "scenes", "scene",
		"scene?name=acme", "builtin?search=傻逼",
	} {
		b.open(page)
		b.until(`$("main").innerHTML.match(/acme/) && !document.body.innerHTML.match(/rival/)`)
	}
	session := s.session(token)
	for page, want := range map[string]int{
		"list?name=rival": 404, "history?name=rival": 404, "export?name=rival": 404, "differences?version=1": 404,
		"scene?name=rival": 403, "overview?scene=rival": 403, "builtin?scene=rival": 403, "try?scene=rival": 403,
		"authors?scene=rival": 403,
	} {
		if a := s.send("GET /"+page, nil, session...); a.StatusCode != want {
			t.Errorf("%s: got %s, want %d", page, a.Status, want)
		}
	}
	form := url.Values{"scene": {"rival"}, "text": {"rivalword"}, "author": {"bo"}, "standing": {"blocked"}}
	for _, action := range []string{"POST /try", "POST /authors"} {
		if a := s.send(action, form, session...); a.StatusCode != http.StatusForbidden {
			t.Errorf("%s: got %s", action, a.Status)
		}
	}
}

func TestChangingAStandingByName(t *testing.T) {
	s := newSite(t)
	const author = "<b>ann/1</b>"
	waiting := must(s.Submit(t.Context(), client.Submission{Text: "香蕉", Author: author})).ID
	b := s.browseAs("mo", client.Moderator)
	b.sees("#menu-waiting", "1")
	b.click(`nav [href="./authors"]`)
	b.sees(".empty", "Nobody")
	b.fill("[name=author]", author)
	b.fill("[name=days]", "3")
	b.click("[name=reject_waiting]")
	b.click("#change-standing .primary")
	b.sees("#change-standing .problem", "blocked")
	b.choose("[name=standing]", "blocked")
	b.click("#change-standing .primary")
	b.sees("#authors a", author)
	b.until(`$("#authors .blocked") && !$("#menu-waiting")`)
	s.awaitStatuses("rejected", waiting)
	left := time.Until(must(s.Author(t.Context(), "default", author)).Until)
	if left.Round(24*time.Hour) != 72*time.Hour {
		t.Errorf("the block lasts %v", left)
	}
	b.click("#authors .reset")
	b.sees(".empty", "Nobody")
}

func TestTheAuditLogLinksAndFilters(t *testing.T) {
	s, ctx := newSite(t), t.Context()
	first, second := s.submit("香蕉"), s.submit("香蕉好吃")
	mo := must(client.New(s.node, s.newKey("mo", client.Moderator)))
	must(mo.Decide(ctx, first, client.Decision{Status: client.Approved}))
	must(s.Decide(ctx, second, client.Decision{Status: client.Rejected}))
	for _, author := range []string{"a&b", "gone"} {
		must(mo.SetStanding(ctx, "default", author, client.NewStanding{Standing: client.Watched}))
	}
	must(s.EraseAuthor(ctx, "default", "gone"))
	b := s.browseAs("ann", client.Admin)
	links := func(want string) {
		t.Helper()
		b.until(`$$("a.subject").map((a) => a.getAttribute("href")).join(" ") == ` + quoted(want))
	}
	const toAuthor = "./review?author=a%26b&scene=default&status=any"
	b.open("audit?tab=decisions")
	links(toAuthor + " ./review?id=" + second + " ./review?id=" + first)
	b.sees("tbody", "an erased author")
	b.fill("[name=by]", "mo")
	b.press("\r")
	links(toAuthor + " ./review?id=" + first)
	b.choose("[name=outcome]", "watched")
	b.click("#audit-filters button")
	links(toAuthor)
	b.open("audit?tab=decisions&comment=" + second)
	links("./review?id=" + second)
	b.open("audit?tab=decisions&scene=other")
	b.sees(".empty", "Nothing fits")

	b.open("audit")
	b.choose("[name=subject]", "key")
	b.fill("[name=name]", "mo")
	b.press("\r")
	links("./keys#key-mo")
	b.click("a.subject")
	b.sees("tr:target", "moderator")
	b.open("audit?subject=list")
	b.click("a.subject")
	b.sees("tr:target", "2 added")
}

func TestTheSceneFormKeepsAndSetsModeration(t *testing.T) {
	s, ctx := newSite(t), t.Context()
	want := must(s.PutScene(ctx, client.Scene{
		Name: "forum", Lists: []string{"default"}, HideAfterReports: 5,
		Reasons: []string{"Spam, or ads", "\nTwo\nlines "},
		Flood:   client.Flood{After: 4, WithinSeconds: 100},
		Watch:   client.Watch{After: 2, WithinSeconds: 1, ForSeconds: 86401},
	})).Value
	b := s.browseAs("ann", client.Admin)
	save := func() {
		t.Helper()
		b.click(".look")
		b.click(".save")
		b.sees("#toast", "Saved")
		got := must(s.AtLeast(must(s.History(ctx, client.HistoryQuery{})).Items[0].Version).Scene(ctx, "forum"))
		moderation := func(s client.Scene) []any { return []any{s.Flood, s.Watch, s.HideAfterReports, s.Reasons} }
		if !reflect.DeepEqual(moderation(got), moderation(want)) {
			t.Errorf("got %#v, want %#v", moderation(got), moderation(want))
		}
	}
	b.open("scene?name=forum")
	b.until(`$("[name=more]").value == ""`)
	b.click("[name=overlap]")
	save()
	b.open("scene?name=forum")
	b.fill("[name=flood_minutes]", "30")
	b.choose("[name=watch_after]", "")
	b.fill("[name=hide_after_reports]", "2")
	b.fill("[name=reasons]:last-of-type", "广告")
	want.Flood.WithinSeconds, want.Watch, want.HideAfterReports = 1800, client.Watch{}, 2
	want.Reasons = append(want.Reasons, "广告")
	save()
}

func TestPagesWorkWhileTheDatabaseIsDown(t *testing.T) {
	t.Parallel()
	db := testbed.NewDatabase(t, testbed.Postgres)
	proxy := testbed.NewProxy(t, db.Server.Addr)
	s := &site{t: t}
	s.node, s.Client = inprocess.Start(t, server.Config{DB: db.Through(proxy.Addr)})
	s.addFailingWebhook()
	admin := s.session(s.newKey("ann", client.Admin))
	proxy.Cut()
	defer proxy.Mend()
	for _, page := range []string{"try", "lists", "scenes", "scene?name=default", "settings", "keys"} {
		if a := s.send("GET /"+page, nil, admin...); a.StatusCode != http.StatusOK {
			t.Errorf("%s: %s", page, a.Status)
		}
	}
	if page := s.send("GET /authors?lang=zh", nil, admin...).text; !strings.Contains(page, "数据库不可用，请稍后重试。") {
		t.Errorf("got %s", page)
	}
}
