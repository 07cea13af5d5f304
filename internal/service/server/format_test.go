package server

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/testbed"
)

// Each folder of testdata has a database of one format, as a file or a dump, and what the
// service that wrote it answered. They never change.
func TestEarlierFormatsOpenWhole(t *testing.T) {
	t.Parallel()
	for _, folder := range must(filepath.Glob("testdata/format-*")) {
		t.Run(filepath.Base(folder), func(t *testing.T) { testFormat(t, folder) })
	}
}

// fixture is what the service that wrote a database answered, and the secrets in it.
type fixture struct {
	Token, Revoked, Webhook string
	Answers                 map[string]any
}

// loadFixture fills an empty database, and points the webhook of its settings at a new receiver.
func loadFixture(t *testing.T, db *testbed.Database, folder string) (recorded fixture, webhook *receiver) {
	base := filepath.Join(folder, db.Kind)
	equal(t, "the record", json.Unmarshal(must(os.ReadFile(base+".json")), &recorded), nil)
	if db.Kind == testbed.SQLite {
		equal(t, "copying", os.WriteFile(db.Source, must(os.ReadFile(base+".db")), 0o600), nil)
	} else {
		db.Exec(t, string(must(os.ReadFile(base+".sql"))))
	}
	webhook = newReceiver(t, "whsec_YS1zZWNyZXQtb25seS1mb3ItdGhlLWZpeHR1cmU=")
	db.Exec(t,
		fmt.Sprintf("UPDATE sieve_state SET settings = REPLACE(settings, '%s', '%s')", recorded.Webhook, webhook.URL))
	if recorded.Answers["/v1/scenes/school/learning"] != nil { // a round that fell due would make a new version
		db.Exec(t, fmt.Sprintf("UPDATE sieve_training SET ended_at = %d", time.Now().UnixMilli()))
	}
	return recorded, webhook
}

func testFormat(t *testing.T, folder string) {
	testbed.Each(t, func(t *testing.T, db *testbed.Database) {
		ctx := t.Context()
		recorded, webhook := loadFixture(t, db, folder)
		var version uint64
		equal(t, "its version", db.SQL.QueryRow("SELECT version FROM sieve_state").Scan(&version), nil)
		n := start(t, db.Source)
		for path, want := range recorded.Answers {
			var got any
			body := n.request(adminToken, "GET", path, "").body
			if json.Unmarshal([]byte(body), &got) != nil || !includes(got, want) {
				t.Errorf("%s:\n got %s\nwant %s", path, body, must(json.Marshal(want)))
			}
		}
		await(t, "the outbox", "comment.decided approved 2 香蕉好吃 fine", webhook.received)
		equal(t, "settings", must(n.Settings(ctx)).CheckTimeoutMS, 5000)
		equal(t, "a revoked key", n.request(recorded.Revoked, "GET", "/v1/lists", "").status, 401)
		shop := must(client.New(n.url, recorded.Token))
		equal(t, "a check", must(shop.Check(ctx, "苹果，苹果手机，🍇，卖个大西瓜，很甜，三元，100斤", client.CheckOptions{})).Masked,
			"##，苹果手机，🍇，[瓜]，很甜，三元，####")
		equal(t, "an idempotency key",
			must(shop.Submit(ctx, client.Submission{Text: "香蕉好吃", Author: "安", IdempotencyKey: "香蕉好吃"})).Revision, 2)
		equal(t, "a reload", must(n.Reload(ctx)), client.ReloadReport{
			Version: version, Changes: []client.Change{}, Problems: []string{},
		})
		must(n.Rollback(ctx, "水果", client.Rollback{Version: 6}))
		equal(t, "rolled back", n.hitWords("market", "桃子，🍇"), "桃子 🍇")
	})
}

// The answers show what is stored. This is what must go on working: the model, a group of copies and a report.
func TestFormat6KeepsWorking(t *testing.T) {
	testbed.Each(t, func(t *testing.T, db *testbed.Database) {
		ctx := t.Context()
		loadFixture(t, db, "testdata/format-6")
		n := start(t, db.Source)
		for text, want := range map[string]bool{"祖传秘方，七天见效，名额有限": true, "今天天气不错": false} {
			equal(t, text, must(n.Check(ctx, text, client.CheckOptions{Scene: "school"})).Suspect, want)
		}
		blocked := must(n.Submit(ctx, client.Submission{Scene: "forum", Author: "seller", Text: "你好"}))
		equal(t, "a blocked author", blocked.Status, client.Rejected)

		reported := must(n.Queue(ctx, client.QueueQuery{Scene: "forum", Reported: true})).Items[0]
		equal(t, "the same reader again",
			must(n.Report(ctx, reported.ID, client.NewReport{Reporter: "bo"})).Status, client.Approved)
		equal(t, "a second reader",
			must(n.Report(ctx, reported.ID, client.NewReport{Reporter: "cy"})).Status, client.Pending)

		copies := must(n.Queue(ctx, client.QueueQuery{Scene: "forum", Author: "copier 3"})).Items
		must(n.DecideGroup(ctx, copies[0].ID, reject))
		equal(t, "copies that still wait",
			len(must(n.Queue(ctx, client.QueueQuery{Scene: "forum", Author: "copier 2"})).Items), 0)
	})
}

// In format 3 a scene took over all that had its name. The history says what was there before it.
func TestFormat3WithAReusedName(t *testing.T) {
	testbed.Each(t, func(t *testing.T, db *testbed.Database) {
		ctx := t.Context()
		recorded, webhook := loadFixture(t, db, "testdata/format-3")
		const between = "1797625000000" // after all the comments but one
		db.Exec(t, "UPDATE sieve_state SET version = 13, stamp = 13",
			"INSERT INTO sieve_changes VALUES (12, 12, "+between+", 'ann', 'scene', 'market', 'delete', '', 0, 0, 0)",
			"INSERT INTO sieve_changes VALUES (13, 13, "+between+", 'ann', 'scene', 'market', 'create', '', 0, 0, 0)")
		n := start(t, db.Source)
		shop := must(client.New(n.url, recorded.Token))

		old := must(n.Queue(ctx, client.QueueQuery{Status: client.Approved})).Items
		equal(t, "approved comments", len(old), 3)
		for _, c := range old {
			equal(t, "its scene", fmt.Sprint(c.Scene, " ", c.SceneDeleted), "market true")
			wantRefusal(t, errOf(shop.Comment(ctx, c.ID, "")), 404, "no comment")
		}
		own := must(n.Queue(ctx, client.QueueQuery{Status: client.Rejected, Scene: "market"})).Items
		equal(t, "the later scene's comments", len(own), 1)
		equal(t, "its own", must(shop.Comment(ctx, own[0].ID, "")).Author, "bo")
		equal(t, "its decision", must(n.Decisions(ctx, client.Paging{})).Items[0].SceneDeleted, false)
		period := client.Period{From: own[0].CreatedAt.AddDate(0, 0, -1), Scene: "market"}
		equal(t, "its verdicts", must(n.Verdicts(ctx, period)),
			[]client.VerdictCount{{Action: wordsieve.Review, Texts: 1}})
		again := client.Submission{Text: "hello", IdempotencyKey: "香蕉好吃"}
		equal(t, "an old idempotency key", must(shop.Submit(ctx, again)).Revision, 1)
		awaitHold(t, db, true)
		equal(t, "attempts at the old event", webhook.attempts.Load(), 0)
	})
}

func TestEarlierFormatsWithADeletedScene(t *testing.T) {
	t.Parallel()
	for _, folder := range []string{"format-1", "format-3"} {
		t.Run(folder, func(t *testing.T) {
			testbed.Each(t, func(t *testing.T, db *testbed.Database) {
				ctx := t.Context()
				recorded, webhook := loadFixture(t, db, "testdata/"+folder)
				db.Exec(t, "DELETE FROM sieve_scenes WHERE name = 'market'",
					"DELETE FROM sieve_changes WHERE name = 'market'")
				n := start(t, db.Source)
				await(t, "the event that waited", "comment.decided approved 2 香蕉好吃 fine", webhook.received)
				old := must(n.Queue(ctx, client.QueueQuery{Scene: "market"})).Items[0]
				must(n.PutScene(ctx, client.Scene{Name: "market", Lists: []string{"default"}}))
				n.startsEmpty("market", old.ID, "香蕉好吃")
				wantRefusal(t, errOf(must(client.New(n.url, recorded.Token)).Submit(ctx, client.Submission{})), 403,
					"may not use")
			})
		})
	}
}

// MySQL cannot take back half a migration, so after a crash it runs again from its start.
func TestMigrationOfSceneKeysRunsAgain(t *testing.T) {
	testbed.Each(t, func(t *testing.T, db *testbed.Database) {
		recorded, _ := loadFixture(t, db, "testdata/format-3")
		start(t, db.Source).stop()
		db.Exec(t, "DELETE FROM sieve_migrations WHERE version_id >= 4")
		n := start(t, db.Source)
		id := must(n.Queue(t.Context(), client.QueueQuery{Scene: "market"})).Items[0].ID
		equal(t, "its author", must(must(client.New(n.url, recorded.Token)).Comment(t.Context(), id, "")).Author, "安")
	}, testbed.MySQL)
}

// snapshot-1.json has the fields, in base64, that the first release wrote to Redis for format-3/sqlite.db.
func TestReleasedSnapshotLoads(t *testing.T) {
	testbed.Each(t, func(t *testing.T, db *testbed.Database) {
		ctx, r, proxy := t.Context(), testbed.NewRedis(t), testbed.NewProxy(t, db.Server.Addr)
		var fields map[string][]byte
		var recorded fixture
		equal(t, "the snapshot", json.Unmarshal(must(os.ReadFile("testdata/snapshot-1.json")), &fields), nil)
		equal(t, "the record", json.Unmarshal(must(os.ReadFile("testdata/format-3/sqlite.json")), &recorded), nil)
		for name, value := range fields {
			must(r.Client.HSet(ctx, snapshotKey, name, value).Result())
		}
		proxy.Cut()
		n := start(t, db.Through(proxy.Addr), withRedis(r))
		shop := must(client.New(n.url, recorded.Token))
		equal(t, "a check", must(shop.Check(ctx, "苹果，苹果手机", client.CheckOptions{})).Masked, "##，苹果手机")
		// These would lack their webhooks, which saving them again would remove.
		wantRefusal(t, errOf(n.Settings(ctx)), 503, "only the snapshot")
		wantRefusal(t, errOf(n.Scene(ctx, "market")), 503, "only the snapshot")
	}, testbed.Postgres)
}

// includes reports whether some JSON is other JSON, but for members that it adds.
func includes(got, want any) bool {
	switch want := want.(type) {
	case map[string]any:
		members, _ := got.(map[string]any)
		for name := range want {
			if !includes(members[name], want[name]) {
				return false
			}
		}
		return members != nil
	case []any:
		items, _ := got.([]any)
		for i := range min(len(want), len(items)) {
			if !includes(items[i], want[i]) {
				return false
			}
		}
		return items != nil && len(items) == len(want)
	}
	return got == want
}
