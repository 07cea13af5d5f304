package server

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/testbed"
)

func (n *node) setStanding(author string, standing client.Standing) {
	must(n.SetStanding(n.t.Context(), "default", author, client.NewStanding{Standing: standing}))
}

// spaced is another author than 安.
const spaced = "安 "

func TestStandings(t *testing.T) {
	onTwoNodes(t, func(t *testing.T, a, b *node, db *testbed.Database) {
		ctx := t.Context()
		outcomes := func(author string) (all string) {
			for _, text := range []string{"hello", "香蕉", "榴莲"} {
				all += string(b.submitAs(author, text).Status[0])
			}
			return all
		}
		for author, test := range map[string]struct {
			standing client.Standing
			want     string
		}{
			"a/b?c#%": {client.Trusted, "aar"}, "..": {client.Watched, "ppr"}, spaced: {client.Blocked, "rrr"},
			"安": {client.Normal, "apr"},
		} {
			a.setStanding(author, test.standing)
			equal(t, author, outcomes(author), test.want)
		}
		equal(t, "a record", must(b.Author(ctx, "default", "安")), client.Author{
			Author: "安", Scene: "default", Standing: client.Normal, Approved: 1, Pending: 1, Rejected: 1,
			RejectedShare: 0.5,
		})
		equal(t, "matched exactly", a.queued(client.QueueQuery{Author: "安", Status: client.AnyStatus}), "hello 香蕉 榴莲")
		first := must(a.Authors(ctx, "default", client.Paging{Limit: 2}))
		rest := must(a.Authors(ctx, "default", client.Paging{After: first.Next}))
		equal(t, "listed", []any{first.Items[0].Author, len(rest.Items), rest.Items[0].Standing},
			[]any{"..", 1, client.Blocked})
		wantRefusal(t, errOf(a.Appeal(ctx, a.submitAs(spaced, "hi").ID, "")), 409, "blocked")
		must(a.PutScene(ctx, client.Scene{Name: "other", Lists: []string{"default"}}))
		equal(t, "in another scene", must(a.Submit(ctx, client.Submission{Author: spaced, Scene: "other"})).Status,
			client.Approved)

		until := time.Now().Add(time.Hour).UTC().Truncate(time.Second)
		record := must(a.SetStanding(ctx, "default", "..",
			client.NewStanding{Standing: client.Blocked, Until: until, RejectWaiting: true}))
		equal(t, "what waited", []any{record.Pending, record.Rejected, record.Until}, []any{0, 3, until})
		equal(t, "others still wait", a.queued(client.QueueQuery{}), "香蕉")
		db.Exec(t, "UPDATE sieve_authors SET ends_at = 1 WHERE ends_at > 0")
		equal(t, "after its end", outcomes(".."), "apr")
		logged := must(a.FindDecisions(ctx, client.DecisionQuery{Status: "blocked", Scene: "default"})).Items
		equal(t, "the audit log", []any{len(logged), logged[0].Author}, []any{2, ".."})
	})
}

func TestAutomaticWatch(t *testing.T) {
	onTwoNodes(t, func(t *testing.T, a, b *node, _ *testbed.Database) {
		ctx := t.Context()
		standing := func(author string) client.Standing { return must(b.Author(ctx, "default", author)).Standing }
		a.submit("榴莲")
		a.configure(func(s *client.Scene) { s.Watch = client.Watch{After: 3, ForSeconds: 3600} }, b)
		b.submit("榴莲")
		equal(t, "after two", standing("ann"), client.Normal)
		id := a.submit("香蕉").ID
		must(a.Decide(ctx, id, reject))
		held := b.full(b.submit("hello").ID)
		equal(t, "after three", []any{held.Hold, held.AuthorRecord.SetBy}, []any{client.HoldWatched, "(service)"})
		equal(t, "for an hour", time.Until(held.AuthorRecord.Until).Round(time.Hour), time.Hour)
		must(a.Undo(ctx, map[string]int{id: 2}))
		equal(t, "one was undone", standing("ann"), client.Normal)
		must(a.Decide(ctx, id, reject))
		equal(t, "and made again", standing("ann"), client.Watched)
		a.setStanding("ann", client.Normal)
		a.submit("榴莲")
		equal(t, "forgiven", standing("ann"), client.Normal)

		a.setStanding("bo", client.Trusted)
		for range 3 {
			a.submitAs("bo", "榴莲")
			a.submitAs("", "榴莲")
		}
		equal(t, "a trusted author", standing("bo"), client.Trusted)
		equal(t, "nobody", a.submitAs("", "hello").Status, client.Approved)
	})
}

// everything returns every value in the tables that can have to do with a comment.
func everything(t *testing.T, db *testbed.Database) string {
	var all strings.Builder
	for _, table := range strings.Fields("comments versions reports authors decisions outbox groups proposals hits") {
		rows := must(db.SQL.Query("SELECT * FROM sieve_" + table))
		values := make([]any, len(must(rows.Columns())))
		for i := range values {
			values[i] = new([]byte)
		}
		for rows.Next() {
			equal(t, "reading", rows.Scan(values...), nil)
			for _, value := range values {
				fmt.Fprintf(&all, "%s: %s\n", table, *value.(*[]byte))
			}
		}
		equal(t, "closing", rows.Close(), nil)
	}
	return all.String()
}

func TestErasure(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, n *node, db *testbed.Database) {
		ctx, webhook := t.Context(), n.listen()
		webhook.failing.Store(true)
		n.addFruit()
		const name = "SECRET-name"
		long := strings.Repeat("SECRET and long, ", 2000)
		id := must(n.Submit(ctx, client.Submission{
			Text: long, Author: name, Reference: "r1", Metadata: &client.Metadata{"ip": "SECRET"},
		})).ID
		must(n.Report(ctx, id, client.NewReport{Reporter: "bo", Reason: "he said SECRET"}))
		must(n.EditComment(ctx, id, "SECRET 香蕉"))
		must(n.Decide(ctx, id, client.Decision{Status: client.Rejected, Reason: "SECRET", Note: "SECRET"}))
		must(n.Appeal(ctx, id, "SECRET"))
		for range 60 {
			n.submitAs(name, "SECRET")
		}
		reply := must(n.Submit(ctx, client.Submission{Text: "a reply", Author: "bo", Context: long,
			URL: "http://a.test"}))
		must(n.Report(ctx, reply.ID, client.NewReport{Reporter: name, Reason: "SECRET"}))
		n.setStanding(name, client.Watched)
		equal(t, "before", strings.Contains(everything(t, db), "outbox: {"), true)

		application := n.newClient("forum", client.Application, "default")
		equal(t, "erased", must(application.EraseAuthor(ctx, "default", name)),
			client.Erasure{Comments: 61, Reports: 1})
		for line := range strings.Lines(everything(t, db)) {
			if strings.Contains(line, "SECRET") {
				t.Errorf("left in %.200s", line)
			}
		}
		if db.Kind == testbed.SQLite {
			for _, file := range must(filepath.Glob(db.Source + "*")) {
				equal(t, "left in "+file, bytes.Contains(must(os.ReadFile(file)), []byte("SECRET")), false)
			}
		}
		kept := n.full(reply.ID)
		equal(t, "the reply", []any{kept.Text, kept.URL, kept.OpenReports}, []any{"a reply", "http://a.test", 0})
		equal(t, "again", must(n.EraseAuthor(ctx, "default", name)), client.Erasure{})
		webhook.failing.Store(false)
		equal(t, "the application is told", webhook.event(t, "comment.deleted", 5).Reference, "r1")

		must(n.PutScene(ctx, client.Scene{Name: "old", Lists: []string{"default"}}))
		must(n.Submit(ctx, client.Submission{Author: name, Scene: "old"}))
		must(n.DeleteScene(ctx, "old"))
		equal(t, "in a deleted scene", must(n.EraseAuthor(ctx, "old", name)).Comments, 1)
		wantRefusal(t, errOf(n.EraseAuthor(ctx, "typo", name)), 404, "no scene")
	})
}
