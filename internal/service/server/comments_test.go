package server

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/testbed"
)

var approve, reject = client.Decision{Status: client.Approved}, client.Decision{Status: client.Rejected}

func TestComments(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, n *node, _ *testbed.Database) {
		ctx := t.Context()
		n.addFruit()
		n.add("default", wordsieve.Entry{Word: "mango", Risk: wordsieve.Medium})
		for text, want := range map[string]string{
			"你好": "approved 你好", "": "approved ", "吃苹果": "approved 吃**", "吃香蕉和苹果": "pending 该评论正在审核中。",
			"吃榴莲":       "rejected 该评论未通过审核。",
			"eat mango": "pending This comment is under review.",
		} {
			c := n.submit(text)
			equal(t, text, fmt.Sprint(c.Status, " ", c.VisibleText), want)
			equal(t, "a hint for "+text, c.Hint != "", strings.Contains(text, "吃") || text == "eat mango")
			c.Hint = ""
			equal(t, "read back", must(n.Comment(ctx, c.ID, "")), c)
			body := n.request(adminToken, "GET", "/v1/comments/"+c.ID, "").body
			if strings.ContainsAny(body, "苹香榴") || strings.Contains(body, "mango") {
				t.Errorf("readers get %s", body)
			}
		}

		c := n.submit("😀吃香蕉和苹果")
		equal(t, "in English", must(n.Comment(ctx, c.ID, "en")).VisibleText, "This comment is under review.")
		full := must(n.FullComment(ctx, c.ID))
		equal(t, "for moderators",
			fmt.Sprint(full.Text, full.Category, full.Text[full.Hits[0].Start:full.Hits[0].End]), "😀吃香蕉和苹果fruit香蕉")
		decided := must(n.newClient("mo", client.Moderator).Decide(ctx, c.ID,
			client.Decision{Status: client.Approved, Reason: "a recipe"}))
		equal(t, "approved, with only the mild word masked",
			fmt.Sprint(decided.VisibleText, decided.Reason, decided.Revision), "😀吃香蕉和**a recipe2")
		equal(t, "read back", must(n.Comment(ctx, c.ID, "")), decided)
		equal(t, "by whom", must(n.FullComment(ctx, c.ID)).DecidedBy, "mo")
		if time.Since(c.CreatedAt).Abs() > 10*time.Minute || decided.DecidedAt.Before(c.CreatedAt.Add(-time.Second)) {
			t.Errorf("it was created at %v and decided at %v", c.CreatedAt, decided.DecidedAt)
		}

		wantRefusal(t, errOf(n.Decide(ctx, c.ID, reject)), 409, "mo made this comment approved")
		wantRefusal(t, errOf(n.Decide(ctx, c.ID, client.Decision{Status: client.Pending})), 422, "revision")
		wantRefusal(t, errOf(n.Decide(ctx, c.ID, client.Decision{Status: client.Pending, Revision: 1})), 409, "mo")
		equal(t, "taken back",
			must(n.Decide(ctx, c.ID, client.Decision{Status: client.Pending, Revision: 2})).VisibleText, "该评论正在审核中。")
		equal(t, "decided again", must(n.Decide(ctx, c.ID, reject)).Status, client.Rejected)
		equal(t, "the filter overruled", must(n.Decide(ctx, n.submit("榴莲").ID, approve)).VisibleText, "榴莲")

		equal(t, "delete", n.DeleteComment(ctx, c.ID), nil)
		for _, id := range []string{c.ID, "nonsense", "\x00\xff", strings.Repeat("x", 500)} {
			wantRefusal(t, errOf(n.Comment(ctx, id, "")), 404, "no comment")
			wantRefusal(t, errOf(n.Decide(ctx, id, approve)), 404, "no comment")
			wantRefusal(t, n.DeleteComment(ctx, id), 404, "no comment")
		}
	})
}

func TestCommentsComeBackWhole(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, n *node, _ *testbed.Database) {
		n.addFruit()
		for _, text := range []string{
			"a\x00b\x00", "👨‍👩‍👧𠮷", " trailing  ", `\x41\'"?$1%`, "007", "\r\n",
			strings.Repeat("\x00'", maxTextBytes/2-8), strings.Repeat("，苹果", 25_000),
		} {
			text, label := text+"，香蕉", text[:min(len(text), 18)]
			c := must(n.Submit(t.Context(), client.Submission{Text: text, Author: label, IdempotencyKey: label}))
			must(n.Decide(t.Context(), c.ID, client.Decision{Status: client.Approved, Reason: label}))
			full := must(n.FullComment(t.Context(), c.ID))
			equal(t, "comment", []string{full.Text, full.VisibleText, full.Author, full.Reason}, []string{
				text, strings.ReplaceAll(text, "苹果", "**"), label, label,
			})
			equal(t, "the deciding hit", full.Hits[len(full.Hits)-1].Word, "香蕉")
		}
		wantRefusal(t, errOf(n.Submit(t.Context(), client.Submission{Text: strings.Repeat("x", maxTextBytes+1)})), 413,
			"limit is 262144")

		must(n.PutScene(t.Context(), client.Scene{
			Name: "default", Lists: []string{"default"}, Mask: client.Mask{String: new("")},
		}))
		equal(t, "masked to nothing", must(n.Comment(t.Context(), n.submit("苹果").ID, "")).VisibleText, "")
	})
}

func TestIdempotency(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, n *node, _ *testbed.Database) {
		ctx := t.Context()
		n.addFruit()
		must(n.PutScene(ctx, client.Scene{Name: "other", Lists: []string{"default"}}))
		sub := client.Submission{Text: "香蕉", Author: "ann", IdempotencyKey: "k"}
		comments := make([]client.Comment, 8)
		var group sync.WaitGroup
		for i := range comments {
			group.Go(func() { comments[i] = must(n.Submit(ctx, sub)) })
		}
		group.Wait()
		equal(t, "comments", len(slices.Compact(comments)), 1)
		equal(t, "counted", must(n.Verdicts(ctx, client.Period{})),
			[]client.VerdictCount{{Action: wordsieve.Review, Texts: 1}})
		must(n.Decide(ctx, comments[0].ID, approve))
		again := n.request(adminToken, "POST", "/v1/comments", `{"text":"香蕉","author":"ann"}`, "Idempotency-Key", "k")
		if again.status != 200 || !strings.Contains(again.body, comments[0].ID) ||
			!strings.Contains(again.body, "approved") {
			t.Errorf("by the header: %d %s", again.status, again.body)
		}
		wantRefusal(t, errOf(n.Submit(ctx, client.Submission{Text: "苹果", Author: "ann", IdempotencyKey: "k"})), 409,
			"another text")
		for _, other := range []client.Submission{
			{IdempotencyKey: "K"}, {IdempotencyKey: "k "}, {IdempotencyKey: "k", Scene: "other"}, {}, {},
		} {
			other.Text, other.Author = sub.Text, sub.Author
			must(n.Submit(ctx, other))
		}
		equal(t, "new comments", len(must(n.Queue(ctx, client.QueueQuery{})).Items), 5)
	})
}

func TestQueue(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, n *node, _ *testbed.Database) {
		ctx := t.Context()
		n.addFruit()
		must(n.PutScene(ctx, client.Scene{Name: "other", Lists: []string{"default"}}))
		var pending []string
		for range 11 {
			pending = append(pending, n.submit("香蕉").ID)
		}
		rejected := n.submit("榴莲").ID
		elsewhere := must(n.Submit(ctx, client.Submission{Text: "香蕉", Scene: "other"})).ID
		ids := func(q client.QueueQuery) (ids []string) {
			for q.Limit = 4; ; {
				page := must(n.Queue(ctx, q))
				for _, c := range page.Items {
					ids = append(ids, c.ID)
				}
				q.After = page.Next
				if q.After == "" {
					return ids
				}
			}
		}
		equal(t, "oldest first", ids(client.QueueQuery{}), append(slices.Clone(pending), elsewhere))
		newest := ids(client.QueueQuery{Scene: "default", Newest: true})
		slices.Reverse(newest)
		equal(t, "newest first", newest, pending)
		equal(t, "by category", ids(client.QueueQuery{Status: client.Rejected, Category: "smell"}), []string{rejected})
		equal(t, "by a search", ids(client.QueueQuery{Search: "ANN"}), pending)
		equal(t, "no such scene", ids(client.QueueQuery{Scene: "\x00"}), nil)
		wantRefusal(t, errOf(n.Queue(ctx, client.QueueQuery{Paging: client.Paging{After: "x"}})), 422, "after")
		equal(t, "its length", n.metric("queue_length"), 12)

		must(n.Decide(ctx, pending[1], reject))
		var results []string
		for _, o := range must(n.DecideAll(ctx, client.BulkDecision{
			IDs: []string{pending[2], pending[1], "x", pending[0], pending[2]}, Status: client.Approved,
		})) {
			results = append(results, string(o.Result))
		}
		equal(t, "in bulk", results, []string{"decided", "conflict", "not_found", "decided", "decided"})
		log := must(n.Decisions(ctx, client.Paging{Limit: 2}))
		first := must(n.Decisions(ctx, client.Paging{After: log.Next})).Items
		equal(t, "the log", fmt.Sprint(len(log.Items), len(first), first[0].CommentID, first[0].Status, first[0].By),
			fmt.Sprint(2, 1, pending[1], "rejected", "(environment)"))
		equal(t, "what is left", ids(client.QueueQuery{Scene: "default"}), pending[3:])
	})
}

func TestOneModeratorWins(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, n *node, _ *testbed.Database) {
		n.addFruit()
		var ids []string
		for range 10 {
			ids = append(ids, n.submit("香蕉").ID)
		}
		var group sync.WaitGroup
		var mu sync.Mutex
		winners, begin := map[string][]string{}, make(chan struct{})
		for i := range 6 {
			name := fmt.Sprint("mo", i)
			moderator, mine := n.newClient(name, client.Moderator), slices.Clone(ids)
			if i%2 == 0 {
				slices.Reverse(mine)
			}
			group.Go(func() {
				<-begin
				for batch := range slices.Chunk(mine, 1+i) {
					for _, o := range must(moderator.DecideAll(t.Context(),
						client.BulkDecision{IDs: batch, Status: client.Rejected})) {
						mu.Lock()
						if o.Result == "decided" {
							winners[o.ID] = append(winners[o.ID], name)
						}
						mu.Unlock()
					}
				}
			})
		}
		close(begin)
		group.Wait()
		for _, id := range ids {
			equal(t, "winners", winners[id], []string{must(n.FullComment(t.Context(), id)).DecidedBy})
		}
	})
}

func TestExpiry(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, n *node, db *testbed.Database) {
		ctx := t.Context()
		n.addFruit()
		old := []client.Comment{n.submit("苹果"), n.submit("榴莲")}
		pending, lately := n.submit("香蕉"), n.submit("香蕉")
		must(n.Decide(ctx, lately.ID, approve))
		must(n.Hits(ctx, client.HitQuery{}))
		untold := n.submit("你好")
		db.Exec(t, "INSERT INTO sieve_outbox VALUES ('e', '"+untold.ID+"', 'default', 1, 99999999999999, '{}')")
		db.Exec(t, "UPDATE sieve_comments SET created_at = created_at - 7200000",
			"UPDATE sieve_hits SET hour = hour - 72 WHERE word = '苹果'")
		db.Exec(t,
			"INSERT INTO sieve_decisions (id, comment_id, scene, outcome, made_by)"+
				" VALUES "+
				"('0190a000-0000-7000-8000-000000000000', 'c', 's', 'approved', 'in 2024')")
		fresh := n.submit("你好")
		must(n.PutSettings(ctx, client.Settings{CommentTTLSeconds: 3600, StatsTTLDays: 2}))
		n.stop()
		n = start(t, db.Source)
		for _, c := range old {
			await(t, "an old comment's status", 404, func() int {
				return n.request(adminToken, "GET", "/v1/comments/"+c.ID, "").status
			})
		}
		for _, c := range []client.Comment{pending, lately, fresh, untold} {
			must(n.Comment(ctx, c.ID, ""))
		}
		equal(t, "decisions in the log", len(must(n.Decisions(ctx, client.Paging{})).Items), 1)
		equal(t, "entries with statistics", len(must(n.Hits(ctx, client.HitQuery{}))), 2)
	})
}

func TestStatistics(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, n *node, db *testbed.Database) {
		ctx := t.Context()
		n.addFruit()
		must(n.PutScene(ctx, client.Scene{Name: "other", Lists: []string{"default"}}))
		n.hitWords("other", "苹果，苹果，榴莲")
		n.hitWords("", "你好")
		must(n.Decide(ctx, n.submit("香蕉，苹果").ID, approve))
		must(n.Decide(ctx, n.submit("香蕉").ID, reject))
		undone := must(n.Decide(ctx, n.submit("香蕉").ID, approve))
		must(n.Verdicts(ctx, client.Period{})) // so that the rest is added to stored rows
		must(n.Decide(ctx, undone.ID, client.Decision{Status: client.Pending, Revision: undone.Revision}))
		n.hitWords("", "苹果")
		n.stop()
		n = start(t, db.Source)

		equal(t, "by entry", must(n.Hits(ctx, client.HitQuery{Sort: "overturned"})), []client.HitCount{
			{Category: "fruit", Word: "香蕉", Hits: 3, Reviewed: 2, Overturned: 1},
			{Category: "fruit", Word: "苹果", Hits: 4}, {Category: "smell", Word: "榴莲", Hits: 1},
		})
		equal(t, "by category",
			must(n.Hits(ctx, client.HitQuery{By: "category", Period: client.Period{Scene: "other"}})),
			[]client.HitCount{{Category: "fruit", Hits: 2}, {Category: "smell", Hits: 1}})
		equal(t, "by scene", must(n.Hits(ctx, client.HitQuery{By: "scene", Word: "榴莲"})),
			[]client.HitCount{{Scene: "other", Hits: 1}})
		equal(t, "verdicts", must(n.Verdicts(ctx, client.Period{Scene: "default"})),
			[]client.VerdictCount{
				{Action: wordsieve.Mask, Texts: 1}, {Action: wordsieve.Pass, Texts: 1},
				{Action: wordsieve.Review, Texts: 3},
			})

		at := time.Now().UTC().Truncate(24 * time.Hour).Add(-45 * time.Hour)
		db.Exec(t, fmt.Sprintf("UPDATE sieve_hits SET hour = %d WHERE word = '榴莲'", at.Unix()/3600))
		shanghai := time.FixedZone("", 8*3600)
		for interval, want := range map[string]time.Time{"hour": at, "day": at.Add(-3 * time.Hour)} {
			period := client.Period{From: at.In(shanghai), To: at.Add(time.Hour).In(shanghai), Interval: interval}
			equal(t, "by the "+interval, must(n.Hits(ctx, client.HitQuery{Period: period})),
				[]client.HitCount{{Time: want, Category: "smell", Word: "榴莲", Hits: 1}})
		}
		equal(t, "before it", must(n.Hits(ctx, client.HitQuery{Period: client.Period{To: at}})), []client.HitCount{})
	})
}

func TestPagesOfManyAndOfLongComments(t *testing.T) {
	n := startOnSQLite(t)
	must(n.PutSettings(t.Context(), client.Settings{CheckTimeoutMS: 30_000})) // for the race detector
	const empty, longest = 260, 40
	for range empty {
		n.submit("")
	}
	for range longest {
		n.submit(strings.Repeat("a ", maxTextBytes/2))
	}
	var sizes []int
	for q := (client.QueueQuery{Status: client.Approved, Paging: client.Paging{Limit: 256}}); ; {
		page := must(n.Queue(t.Context(), q))
		sizes = append(sizes, len(page.Items))
		q.After = page.Next
		if q.After == "" {
			break
		}
	}
	equal(t, "pages", sizes, []int{256, 21, 17, 6})
}
