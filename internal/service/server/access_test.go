package server

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/netip"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/testbed"
)

// whoMay has, for every route, the initials of the keys that may call it: admin, moderator, held (a moderator held to
// a scene), program (an application's), scoped (one held to a scene), and * for anyone.
var whoMay = map[string]string{
	"GET /healthz":                               "*",
	"GET /metrics":                               "amp",
	"GET /openapi.json":                          "*",
	"GET /readyz":                                "*",
	"GET /v1/changes":                            "a",
	"GET /v1/changes/{version}/fields":           "a",
	"GET /v1/changes/{version}/words":            "amh",
	"POST /v1/check":                             "amhps",
	"POST /v1/check/batch":                       "amhps",
	"POST /v1/claims":                            "amh",
	"POST /v1/comments":                          "aps",
	"GET /v1/comments":                           "amhps",
	"GET /v1/comments/{id}":                      "amhps",
	"DELETE /v1/comments/{id}":                   "amhps",
	"PATCH /v1/comments/{id}":                    "aps",
	"POST /v1/comments/{id}/appeal":              "aps",
	"POST /v1/comments/{id}/decision":            "amh",
	"POST /v1/comments/{id}/group-decision":      "amh",
	"POST /v1/comments/{id}/reports":             "aps",
	"POST /v1/decisions":                         "amh",
	"GET /v1/decisions":                          "a",
	"POST /v1/decisions/undo":                    "amh",
	"GET /v1/keys":                               "a",
	"POST /v1/keys":                              "a",
	"DELETE /v1/keys/{name}":                     "a",
	"GET /v1/lists":                              "amh",
	"POST /v1/lists":                             "a",
	"GET /v1/lists/{name}":                       "amh",
	"DELETE /v1/lists/{name}":                    "a",
	"GET /v1/lists/{name}/export":                "amh",
	"POST /v1/lists/{name}/import":               "a",
	"POST /v1/lists/{name}/rollback":             "a",
	"GET /v1/lists/{name}/words":                 "amh",
	"PATCH /v1/lists/{name}/words":               "a",
	"POST /v1/moderations":                       "amhps",
	"GET /v1/nodes":                              "am",
	"GET /v1/proposals":                          "amh",
	"POST /v1/proposals":                         "amh",
	"POST /v1/proposals/{id}/accept":             "a",
	"POST /v1/proposals/{id}/dismiss":            "a",
	"GET /v1/queue":                              "amh",
	"GET /v1/queue/{id}":                         "amh",
	"GET /v1/queue/{id}/reports":                 "amh",
	"GET /v1/queue/{id}/versions":                "amh",
	"POST /v1/reload":                            "a",
	"GET /v1/scenes":                             "amh",
	"GET /v1/scenes/{name}":                      "amh",
	"PUT /v1/scenes/{name}":                      "a",
	"DELETE /v1/scenes/{name}":                   "a",
	"GET /v1/scenes/{scene}/authors":             "amh",
	"GET /v1/scenes/{scene}/authors/{author}":    "amh",
	"PUT /v1/scenes/{scene}/authors/{author}":    "amh",
	"DELETE /v1/scenes/{scene}/authors/{author}": "amhps",
	"GET /v1/scenes/{scene}/learning":            "amh",
	"POST /v1/scenes/{scene}/learning/retrain":   "a",
	"POST /v1/scenes/{scene}/learning/rollback":  "a",
	"POST /v1/scenes/{scene}/examples":           "a",
	"DELETE /v1/scenes/{scene}/examples":         "a",
	"GET /v1/settings":                           "a",
	"PUT /v1/settings":                           "a",
	"PATCH /v1/settings":                         "a",
	"GET /v1/stats/hits":                         "amh",
	"GET /v1/stats/queue":                        "amh",
	"GET /v1/stats/verdicts":                     "amh",
	"GET /v1/webhooks":                           "a",
	"POST /v1/webhooks/test":                     "a",
}

// samplePath fills in the parameters of a route. A scene is the one that the held keys have.
func samplePath(path string) string {
	path = strings.NewReplacer("/scenes/{name}", "/scenes/forum", "{scene}", "forum").Replace(path)
	return regexp.MustCompile(`{\w+}`).ReplaceAllString(path, "1")
}

func TestEveryRouteAgainstEveryRole(t *testing.T) {
	testbed.Each(t, func(t *testing.T, db *testbed.Database) {
		n := start(t, db.Source, func(c *Config) { c.Proxies = []netip.Prefix{netip.MustParsePrefix("127.0.0.1/32")} })
		must(n.PutScene(t.Context(), client.Scene{Name: "forum", Lists: []string{"default"}}))
		token := func(name string, role client.Role, scenes ...string) string {
			return must(n.CreateKey(t.Context(), client.NewKey{Name: name, Role: role, Scenes: scenes})).Token
		}
		keys := map[string]string{
			"a": token("a", client.Admin), "m": token("m", client.Moderator), "p": token("p", client.Application),
			"s": token("s", client.Application, "forum"), "h": token("h", client.Moderator, "forum"),
			"none": "", "wrong": "ws_wrong", "revoked": token("r", client.Admin),
		}
		must(n.RevokeKey(t.Context(), "r"))

		var document struct{ Paths map[string]map[string]any }
		equal(t, "the document", json.Unmarshal([]byte(n.request("", "GET", "/openapi.json", "").body), &document), nil)
		walked := 0
		for path, operations := range document.Paths {
			for method := range operations {
				method = strings.ToUpper(method)
				may, known := whoMay[method+" "+path]
				walked++
				if !known {
					t.Errorf("%s %s is not in the table", method, path)
				}
				// Each route is said to be called from another address, or its wrong keys would wait a second each.
				from := fmt.Sprint("192.0.2.", walked)
				for who, key := range keys {
					a := n.request(key, method, samplePath(path), "", "X-Forwarded-For", from)
					var right bool
					switch {
					case may == "*":
						right = a.status == 200
					case len(who) > 1:
						right = a.status == 401 && a.header.Get("WWW-Authenticate") == "Bearer"
					case strings.Contains(may, who):
						right = a.status != 401 && a.status != 403 && a.status < 500
					default:
						right = a.status == 403
					}
					needsProblem := a.status >= 400 && path != "/v1/moderations" // which has OpenAI's errors
					if !right || needsProblem && a.header.Get("Content-Type") != "application/problem+json" {
						t.Errorf("%s %s as %s: %d %s %.200s", method, path, who, a.status,
							a.header.Get("Content-Type"), a.body)
					}
				}
			}
		}
		equal(t, "routes", walked, len(whoMay))
		equal(t, "a list's history for a moderator",
			n.request(keys["m"], "GET", "/v1/changes?list=default", "").status, 200)
	})
}

func TestKeyHeldToScenes(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, n *node, _ *testbed.Database) {
		ctx := t.Context()
		must(n.PutScene(ctx, client.Scene{Name: "forum", Lists: []string{"default"}}))
		forum, foreign := n.newClient("forum", client.Application, "forum"), n.submit("你好")
		own := must(forum.Submit(ctx, client.Submission{Text: "hello"}))
		equal(t, "its only scene is its default", must(forum.Comment(ctx, own.ID, "")).Scene, "forum")
		wantRefusal(t, errOf(forum.Check(ctx, "x", client.CheckOptions{Scene: "default"})), 403, "may not use")
		wantRefusal(t, errOf(forum.Check(ctx, "x", client.CheckOptions{Scene: "unknown"})), 403, "may not use")
		wantRefusal(t, errOf(forum.Submit(ctx, client.Submission{Scene: "default"})), 403, "may not use")
		wantRefusal(t, errOf(forum.Comment(ctx, foreign.ID, "")), 404, "no comment")
		wantRefusal(t, forum.DeleteComment(ctx, foreign.ID), 404, "no comment")
		must(n.Comment(ctx, foreign.ID, ""))

		wantRefusal(t, errOf(n.DeleteScene(ctx, "forum")), 409, "revoke it first")
		wantRefusal(t, errOf(n.CreateKey(ctx, client.NewKey{
			Name: "x", Role: client.Application, Scenes: []string{"typo"},
		})), 422, "no scene")
		wantRefusal(t, errOf(n.CreateKey(ctx, client.NewKey{
			Name: "x", Role: client.Admin, Scenes: []string{"forum"},
		})), 422, "admin key cannot be held")
		must(n.RevokeKey(ctx, "forum"))
		wantRefusal(t, errOf(forum.Comment(ctx, own.ID, "")), 401, "revoked")
		wantRefusal(t, errOf(n.CreateKey(ctx, client.NewKey{Name: "forum", Role: client.Admin})), 409, "is or was")
	})
}

func TestFirstKey(t *testing.T) {
	testbed.Each(t, func(t *testing.T, db *testbed.Database) {
		var shown []string
		withoutToken := func(c *Config) {
			c.AdminToken = ""
			c.ShowFirstKey = func(token string) { shown = append(shown, token) }
		}
		start(t, db.Source, withoutToken).stop()
		n := start(t, db.Source, withoutToken)
		if len(shown) != 1 {
			t.Fatalf("%d keys were shown", len(shown))
		}
		admin := must(client.New(n.url, shown[0]))
		keys := must(admin.Keys(t.Context()))
		equal(t, "keys", fmt.Sprint(len(keys), keys[0].Name, keys[0].Token), "1admin")
		wantRefusal(t, errOf(admin.RevokeKey(t.Context(), "admin")), 409, "last admin key")
		equal(t, "the empty token", n.request(" ", "GET", "/v1/keys", "").status, 401)

		var hash string
		equal(t, "reading it", db.SQL.QueryRow("SELECT hash FROM sieve_keys").Scan(&hash), nil)
		equal(t, "the stored hash as a key", n.request(hash, "GET", "/v1/keys", "").status, 401)
	})
}

func TestRate(t *testing.T) {
	n := startOnSQLite(t, func(c *Config) { c.Rate = 1000 })
	key := must(n.CreateKey(t.Context(), client.NewKey{Name: "slow", Role: client.Application, Rate: 1}))
	slow := must(client.New(n.url, key.Token))
	check := func() error { return errOf(slow.Check(t.Context(), "x", client.CheckOptions{})) }
	err := check()
	equal(t, "the first request", err, nil)
	for i := 0; err == nil && i < 100; i++ {
		n.add("default")
		err = check()
	}
	if e, ok := errors.AsType[*client.Error](err); !ok || e.Status != 429 || e.RetryAfter != time.Second {
		t.Errorf("got %v, want 429 with Retry-After", err)
	}
	equal(t, "another key", n.hitWords("", "x"), "")
	testbed.Eventually(t, check)
}
