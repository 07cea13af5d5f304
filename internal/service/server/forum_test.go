package server

import (
	"fmt"
	"strings"
	"testing"

	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/signature"
	"github.com/wordsieve/wordsieve/internal/testbed"
)

// onTwoNodes runs a test against two nodes of one database, of each kind, with the fruit listed.
func onTwoNodes(t *testing.T, test func(t *testing.T, a, b *node, db *testbed.Database)) {
	onEachDatabase(t, func(t *testing.T, a *node, db *testbed.Database) {
		a.addFruit()
		test(t, a, start(t, db.Source), db)
	})
}

// configure changes the default scene, and waits until the other nodes have the change.
func (n *node) configure(change func(*client.Scene), others ...*node) {
	ctx := n.t.Context()
	scene := must(n.Scene(ctx, "default"))
	change(&scene)
	version := must(n.PutScene(ctx, scene)).Version
	for _, other := range others {
		must(other.AtLeast(version).Check(ctx, "", client.CheckOptions{}))
	}
}

func (n *node) listen(others ...*node) *receiver {
	webhook := newReceiver(n.t, signature.NewSecret())
	n.configure(func(s *client.Scene) { s.Webhook = webhook.Webhook }, others...)
	return webhook
}

// event waits for the event of a type and a revision.
func (r *receiver) event(t *testing.T, kind string, revision int) (c client.Comment) {
	t.Helper()
	testbed.Eventually(t, func() error {
		r.mu.Lock()
		defer r.mu.Unlock()
		for _, e := range r.events {
			if e.Type == kind && e.Comment.Revision == revision {
				c = e.Comment
				return nil
			}
		}
		return fmt.Errorf("there is no %s of revision %d", kind, revision)
	})
	return c
}

func (n *node) submitAs(author, text string) client.Comment {
	return must(n.Submit(n.t.Context(), client.Submission{Text: text, Author: author}))
}

func (n *node) full(id string) client.FullComment { return must(n.FullComment(n.t.Context(), id)) }

// queued returns the texts that a query finds, over all its pages.
func (n *node) queued(q client.QueueQuery) string {
	var texts []string
	for {
		page := must(n.Queue(n.t.Context(), q))
		for _, c := range page.Items {
			texts = append(texts, c.Text)
		}
		q.After = page.Next
		if q.After == "" {
			return strings.Join(texts, " ")
		}
	}
}

func TestContext(t *testing.T) {
	onTwoNodes(t, func(t *testing.T, a, b *node, _ *testbed.Database) {
		ctx, webhook := t.Context(), a.listen(b)
		sub := client.Submission{
			Text: "香蕉", Author: "ann", Reference: "r\x00'1", Thread: strings.Repeat("𠮷", 256),
			URL: "HTTPS://例子.test/100%?a=<b>#c", Context: "<i>榴莲\x00",
			Metadata: &client.Metadata{"ip": "\x00\"", "": ""},
		}
		carried := func(c client.Comment) []any { return []any{c.Reference, c.Thread, c.URL, c.Context, c.Metadata} }
		want := []any{sub.Reference, sub.Thread, sub.URL, sub.Context, sub.Metadata}
		c := must(a.Submit(ctx, sub))
		equal(t, "the answer", carried(c), want)
		equal(t, "for moderators", carried(b.full(c.ID).Comment), want)
		equal(t, "for readers", carried(must(b.Comment(ctx, c.ID, ""))),
			[]any{sub.Reference, sub.Thread, sub.URL, "", (*client.Metadata)(nil)})
		must(b.Decide(ctx, c.ID, approve))
		equal(t, "for the webhook", carried(webhook.event(t, "comment.decided", 2)), want)
		equal(t, "by reference", b.queued(client.QueueQuery{Reference: sub.Reference}), "香蕉")
		equal(t, "by part of it", b.queued(client.QueueQuery{Reference: "r"}), "")

		for _, link := range []string{
			"javascript:alert(1)", "javascript://a/%0Aalert(1)", "data:text/html,x", "//a.test", "/a", "http:///a",
			" http://a.test", "http://a.test/\nb", "ftp://a.test",
		} {
			wantRefusal(t, errOf(a.Submit(ctx, client.Submission{URL: link})), 422, "http:// or https://")
		}
		many := client.Metadata{}
		for i := range 33 {
			many[fmt.Sprint(i)] = ""
		}
		wantRefusal(t, errOf(a.Submit(ctx, client.Submission{Metadata: &many})), 422, "32 keys")
		long := client.Metadata{"note": strings.Repeat("x", 1001)}
		wantRefusal(t, errOf(a.Submit(ctx, client.Submission{Metadata: &long})), 422, `"note" is too long`)
		wantRefusal(t, errOf(a.Submit(ctx, client.Submission{Context: strings.Repeat("x", maxTextBytes+1)})), 413,
			"the context")
	})
}

func TestThreads(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, n *node, _ *testbed.Database) {
		ctx := t.Context()
		n.addFruit()
		must(n.PutScene(ctx, client.Scene{Name: "other", Lists: []string{"default"}}))
		for _, sub := range []client.Submission{
			{Text: "one", Thread: "t"}, {Text: "x", Thread: "T"}, {Text: "x", Thread: "t "}, {Text: "x"},
			{Text: "苹果", Thread: "t", Context: "unjudged"}, {Text: "mine", Thread: "t", Scene: "other"},
			{Text: "香蕉", Thread: "t"}, {Text: "榴莲", Thread: "t"}, {Text: "five", Thread: "t", Reference: "5"},
		} {
			must(n.Submit(ctx, sub))
		}
		read := func(c *client.Client, q client.CommentQuery) (texts []string) {
			for q.Limit = 2; ; {
				page := must(c.Comments(ctx, q))
				for _, comment := range page.Items {
					texts = append(texts, comment.VisibleText+comment.Context+comment.Hint)
				}
				q.After = page.Next
				if q.After == "" {
					return texts
				}
			}
		}
		equal(t, "the thread", read(n.Client, client.CommentQuery{Thread: "t", Language: "en"}),
			[]string{"one", "**", "This comment is under review.", "This comment was not published.", "five"})
		equal(t, "published", read(n.Client, client.CommentQuery{Thread: "t", Status: client.Approved}),
			[]string{"one", "**", "five"})
		equal(t, "by reference", read(n.Client, client.CommentQuery{Reference: "5"}), []string{"five"})
		other := n.newClient("other", client.Application, "other")
		equal(t, "another tenant's", read(other, client.CommentQuery{Thread: "t"}), []string{"mine"})
		wantRefusal(t, errOf(other.Comments(ctx, client.CommentQuery{Thread: "t", Scene: "default"})), 403, "may not")
		wantRefusal(t, errOf(n.Comments(ctx, client.CommentQuery{})), 422, "name a thread")
	})
}

func TestEdits(t *testing.T) {
	onTwoNodes(t, func(t *testing.T, a, b *node, _ *testbed.Database) {
		ctx, webhook := t.Context(), a.listen(b)
		edit := func(id, text string) string {
			c := must(b.EditComment(ctx, id, text))
			return fmt.Sprint(c.Status, " ", c.Revision, " ", c.Hint != "")
		}
		sub := client.Submission{Text: "香蕉 one", Author: "ann", IdempotencyKey: "k"}
		id := must(a.Submit(ctx, sub)).ID
		must(a.Decide(ctx, id, client.Decision{Status: client.Approved, Reason: "fine"}))
		equal(t, "the same text", edit(id, "香蕉 one"), "approved 2 false")
		equal(t, "a swap after approval", edit(id, "香蕉 two"), "pending 3 true")
		equal(t, "its event", webhook.event(t, "comment.edited", 3).VisibleText, "该评论正在审核中。")
		equal(t, "the submission again", must(a.Submit(ctx, sub)).Revision, 3)
		wantRefusal(t, errOf(a.Decide(ctx, id, client.Decision{Status: client.Approved, Revision: 2})), 409, "edited")
		wantRefusal(t, errOf(a.Decide(ctx, id, client.Decision{Status: client.Rejected, Revision: 2})), 409, "edited")
		wantRefusal(t, errOf(a.Decide(ctx, id, approve)), 409, "must name the revision")
		equal(t, "rejected by the filter", edit(id, "榴莲"), "rejected 4 true")
		equal(t, "mended", edit(id, "苹果"), "approved 5 true")
		equal(t, "what readers see", must(a.Comment(ctx, id, "")).VisibleText, "**")

		must(a.Decide(ctx, id, client.Decision{Status: client.Rejected, Reason: "no", Revision: 5}))
		equal(t, "after a moderator's rejection", edit(id, "hello"), "rejected 7 false")
		equal(t, "and once more", edit(id, "hello again"), "rejected 8 false")
		full := a.full(id)
		equal(t, "the rejection", []any{full.Reason, full.Text, full.Edits}, []any{"no", "hello again", 5})
		var versions []string
		for p := (client.Paging{Limit: 2}); len(versions) == 0 || p.After != ""; {
			page := must(a.Versions(ctx, id, p))
			for _, v := range page.Items {
				versions = append(versions, fmt.Sprint(v.Revision, " ", v.Status, " ", v.Text))
			}
			p.After = page.Next
		}
		equal(t, "versions", versions,
			[]string{"7 rejected hello", "6 rejected 苹果", "4 rejected 榴莲", "3 pending 香蕉 two", "2 approved 香蕉 one"})
		equal(t, "beside the comment", full.Versions[4].Text, "香蕉 one")

		must(a.Appeal(ctx, id, ""))
		equal(t, "under appeal", edit(id, "榴莲"), "pending 10 false")
		equal(t, "and still", edit(id, "hello"), "pending 11 false")
		wantRefusal(t, errOf(a.EditComment(ctx, id, strings.Repeat("x", maxTextBytes+1))), 413, "limit")
		must(a.PutScene(ctx, client.Scene{Name: "other", Lists: []string{"default"}}))
		wantRefusal(t, errOf(a.newClient("o", client.Application, "other").EditComment(ctx, id, "x")), 404,
			"no comment")
	})
}

func TestReports(t *testing.T) {
	onTwoNodes(t, func(t *testing.T, a, b *node, _ *testbed.Database) {
		ctx, webhook := t.Context(), a.listen()
		a.configure(func(s *client.Scene) { s.HideAfterReports = 2 }, b)
		report := func(id, reporter string) client.Status {
			return must(b.Report(ctx, id, client.NewReport{Reporter: reporter, Reason: "rude " + reporter})).Status
		}
		reported := client.QueueQuery{Reported: true}
		a.submit("unreported")
		id := a.submit("hello").ID
		equal(t, "one report", report(id, "bo"), client.Approved)
		equal(t, "the same reader", a.request(adminToken, "POST", "/v1/comments/"+id+"/reports",
			`{"reporter":"bo"}`).status, 200)
		equal(t, "with its reason", must(a.Queue(ctx, reported)).Items[0].Reports[0].Reason, "rude bo")
		webhook.event(t, "comment.reported", 1)
		equal(t, "a second reader", report(id, "Bo"), client.Pending)
		equal(t, "a late one", report(id, "cy"), client.Pending)
		webhook.event(t, "comment.hidden", 2)
		equal(t, "counts", must(a.QueueCounts(ctx, "")), client.QueueCounts{Pending: 1, Reported: 1})

		// The moderator had the comment on the screen before it was hidden.
		must(a.Decide(ctx, id, client.Decision{Status: client.Approved, Revision: 1, Note: "a quarrel"}))
		equal(t, "closed", a.queued(reported), "")
		equal(t, "undone", must(a.Undo(ctx, map[string]int{id: 3}))[0].Comment.Status, client.Pending)
		equal(t, "open again", []any{a.full(id).OpenReports, a.full(id).Hold}, []any{3, client.HoldReports})
		equal(t, "undone twice", must(a.Undo(ctx, map[string]int{id: 4}))[0].Result, client.Conflict)
		equal(t, "an edit does not publish it", must(a.EditComment(ctx, id, "hello!")).Status, client.Pending)

		must(a.Decide(ctx, id, client.Decision{Status: client.Approved, Revision: 5, Note: "a quarrel"}))
		report(id, "bo")
		report(id, "di")
		equal(t, "readers do not overrule a moderator", report(id, "ed"), client.Approved)
		equal(t, "but reach one", []any{a.queued(reported), a.full(id).OpenReports}, []any{"hello!", 2})
		equal(t, "all reports", len(must(a.Reports(ctx, id, client.Paging{})).Items), 5)
		equal(t, "the note", a.full(id).Note, "a quarrel")
		if body := a.request(adminToken, "GET", "/v1/comments/"+id, "").body; strings.Contains(body, "quarrel") ||
			strings.Contains(body, "rude") {
			t.Errorf("readers get %s", body)
		}
		must(a.Decide(ctx, id, reject))
		wantRefusal(t, errOf(a.Report(ctx, id, client.NewReport{Reporter: "fay"})), 409, "only a published")
		wantRefusal(t, errOf(a.Report(ctx, id, client.NewReport{})), 422, "reporter")
	})
}

func TestAppeals(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, n *node, _ *testbed.Database) {
		ctx, webhook := t.Context(), n.listen()
		n.addFruit()
		id := n.submit("香蕉").ID
		wantRefusal(t, errOf(n.Appeal(ctx, id, "")), 409, "only a rejected")
		must(n.Decide(ctx, id, reject))
		equal(t, "appealed", must(n.Appeal(ctx, id, "a recipe")).Status, client.Pending)
		equal(t, "its event", webhook.event(t, "comment.appealed", 3).Appealed, true)
		n.submit("香蕉 too")
		equal(t, "for moderators", must(n.Queue(ctx, client.QueueQuery{Appealed: true})).Items[0].Appeal.Reason,
			"a recipe")
		equal(t, "counts", must(n.QueueCounts(ctx, "default")), client.QueueCounts{Pending: 2, Appealed: 1})
		must(n.Decide(ctx, id, reject))
		wantRefusal(t, errOf(n.Appeal(ctx, id, "please")), 409, "its one appeal")
		equal(t, "it counts as one review", must(n.Hits(ctx, client.HitQuery{Word: "香蕉"}))[0].Reviewed, 1)
	})
}

func TestRemaskAndClaims(t *testing.T) {
	onTwoNodes(t, func(t *testing.T, a, b *node, _ *testbed.Database) {
		ctx := t.Context()
		id := a.submit("苹果手机").ID
		a.configure(func(s *client.Scene) { s.Allow = []string{"苹果手机"} })
		equal(t, "masked again", must(b.Decide(ctx, id,
			client.Decision{Status: client.Approved, Remask: true})).VisibleText,
			"苹果手机")
		a.configure(func(s *client.Scene) { s.Allow = nil })
		equal(t, "undone", must(b.Undo(ctx, map[string]int{id: 2}))[0].Comment.VisibleText, "**手机")

		one, two := a.submit("香蕉 one").ID, a.submit("香蕉 two").ID
		mo := a.newClient("mo", client.Moderator)
		equal(t, "the first", must(mo.Claim(ctx, one, two)).Claimed, one)
		equal(t, "the next", must(b.Claim(ctx, "gone", one, two)),
			client.Claims{Claimed: two, Others: map[string]string{one: "mo"}})
		equal(t, "shown", b.full(one).ClaimedBy, "mo")
		must(mo.Claim(ctx))
		equal(t, "given up", must(b.Claim(ctx, one, two)).Claimed, one)
		equal(t, "one at a time", a.full(two).ClaimedBy, "")
	})
}

func TestModeratorSeesOnlyItsScenesComments(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, n *node, _ *testbed.Database) {
		ctx := t.Context()
		n.addFruit()
		for _, name := range []string{"x", "y"} {
			must(n.PutScene(ctx, client.Scene{Name: name, Lists: []string{"default"}}))
			must(n.Submit(ctx, client.Submission{Text: "香蕉" + name, Scene: name, Author: "ann", Reference: "r"}))
		}
		foreign := must(n.Submit(ctx, client.Submission{Text: "香蕉", Author: "ann", Reference: "r"})).ID
		must(n.Report(ctx, n.submit("hello").ID, client.NewReport{Reporter: "bo"}))
		must(n.Claim(ctx, foreign))
		mo := &node{Client: n.newClient("mo", client.Moderator, "x", "y"), t: t}
		for _, q := range []client.QueueQuery{
			{}, {Author: "ann"}, {Reference: "r"}, {Category: "fruit"}, {Search: "香"}, {Status: client.AnyStatus},
		} {
			q.Limit = 1
			equal(t, fmt.Sprintf("%+v", q), mo.queued(q), "香蕉x 香蕉y")
		}
		equal(t, "reported", mo.queued(client.QueueQuery{Reported: true}), "")
		equal(t, "a group", mo.queued(client.QueueQuery{Group: n.full(foreign).Group}), "")
		equal(t, "counts", must(mo.QueueCounts(ctx, "")), client.QueueCounts{Pending: 2})
		equal(t, "claims", must(mo.Claim(ctx, foreign)), client.Claims{Others: map[string]string{}})
		for _, err := range []error{
			errOf(mo.FullComment(ctx, foreign)), errOf(mo.Decide(ctx, foreign, approve)),
			errOf(mo.DecideGroup(ctx, foreign, approve)), errOf(mo.Versions(ctx, foreign, client.Paging{})),
			errOf(mo.Reports(ctx, foreign, client.Paging{})), mo.DeleteComment(ctx, foreign),
		} {
			wantRefusal(t, err, 404, "no comment")
		}
		for _, err := range []error{
			errOf(mo.Queue(ctx, client.QueueQuery{Scene: "default"})), errOf(mo.QueueCounts(ctx, "default")),
			errOf(mo.Author(ctx, "default", "ann")), errOf(mo.Authors(ctx, "default", client.Paging{})),
			errOf(mo.EraseAuthor(ctx, "default", "ann")),
			errOf(mo.SetStanding(ctx, "default", "ann", client.NewStanding{Standing: client.Blocked})),
		} {
			wantRefusal(t, err, 403, "may not use")
		}
	})
}

// Comments that the first release stored can be edited, reported, counted and erased like any other.
func TestForumOnTheReleasedFormat(t *testing.T) {
	testbed.Each(t, func(t *testing.T, db *testbed.Database) {
		ctx := t.Context()
		loadFixture(t, db, "testdata/format-3")
		n := start(t, db.Source)
		old := must(n.Queue(ctx, client.QueueQuery{Author: "安", Status: client.Approved})).Items[0]
		must(n.Report(ctx, old.ID, client.NewReport{Reporter: "bo"}))
		must(n.EditComment(ctx, old.ID, "改过了"))
		full := n.full(old.ID)
		equal(t, "its first text", full.Versions[0].Text, old.Text)
		record := full.AuthorRecord
		equal(t, "erased", must(n.EraseAuthor(ctx, "market", "安")).Comments,
			record.Approved+record.Pending+record.Rejected)
		equal(t, "left", n.queued(client.QueueQuery{Author: "安", Status: client.AnyStatus}), "")
	})
}
