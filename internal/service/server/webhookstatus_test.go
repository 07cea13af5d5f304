package server

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/signature"
	"github.com/wordsieve/wordsieve/internal/testbed"
)

func TestEveryNodeShowsAFailingWebhook(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, n *node, db *testbed.Database) {
		ctx := t.Context()
		other := start(t, db.Source)
		wantRefusal(t, errOf(n.TestWebhook(ctx, "")), 404, "no webhook")
		shared, own := newReceiver(t, signature.NewSecret()), newReceiver(t, signature.NewSecret())
		must(n.PutSettings(ctx, client.Settings{Webhook: shared.Webhook}))
		must(n.PutScene(ctx, client.Scene{Name: "shop", Lists: []string{"default"}, Webhook: own.Webhook}))
		wantRefusal(t, errOf(other.TestWebhook(ctx, "default")), 404, "no webhook of its own")
		wantRefusal(t, errOf(other.TestWebhook(ctx, "nobody")), 404, "no scene")
		summary := func() string {
			var lines []string
			for _, s := range must(other.Webhooks(ctx)) {
				lines = append(lines, fmt.Sprintf("%s:%d:%d", s.Scene, s.Waiting, s.LastFailure.Status))
			}
			return strings.Join(lines, " ")
		}
		equal(t, "at first", summary(), ":0:0 shop:0:0")

		shared.refusal.Store(&refusal{status: 500})
		must(n.Decide(ctx, n.submit("hello").ID, client.Decision{Status: client.Rejected}))
		await(t, "after a decision", ":1:500 shop:0:0", summary)
		first := must(other.Webhooks(ctx))[0]
		equal(t, "the receiver", first.Receiver, strings.Replace(shared.URL, "hook?token=in-the-url", "…", 1))

		shared.refusal.Store(&refusal{status: 503})
		tested := must(n.TestWebhook(ctx, ""))
		equal(t, "a test", tested, client.WebhookAttempt{At: tested.At, Status: 503, Cause: "status"})
		await(t, "after it", ":1:503 shop:0:0", summary)
		equal(t, "since when", must(other.Webhooks(ctx))[0].FailingSince, first.FailingSince)

		shared.refusal.Store(nil)
		await(t, "after a delivery", ":0:0 shop:0:0", summary)
		equal(t, "it fails no more", must(n.Webhooks(ctx))[0].FailingSince.IsZero(), true)

		own.refusal.Store(&refusal{status: 410})
		must(n.TestWebhook(ctx, "shop"))
		equal(t, "a scene's own", summary(), ":0:0 shop:0:410")
		equal(t, "a test pauses nothing", must(other.Webhooks(ctx))[1].Paused, false)
		own.refusal.Store(nil)
		equal(t, "a test that works", must(n.TestWebhook(ctx, "shop")).Delivered, true)
		equal(t, "ends the failure", summary(), ":0:0 shop:0:0")
		own.mu.Lock()
		defer own.mu.Unlock()
		equal(t, "the event", own.events[0].Type+" "+own.events[0].Comment.Scene, "webhook.test shop")
	})
}

func TestWhyAWebhookFails(t *testing.T) {
	n := startOnSQLite(t)
	const private = "what-only-the-receiver-knows"
	serve := func(newServer func(http.Handler) *httptest.Server, handler http.HandlerFunc) string {
		server := newServer(handler)
		t.Cleanup(server.Close)
		return server.URL
	}
	refuse := func(w http.ResponseWriter, _ *http.Request) { http.Error(w, private, http.StatusForbidden) }
	babble := func(w http.ResponseWriter, _ *http.Request) {
		conn, _, _ := http.NewResponseController(w).Hijack()
		defer conn.Close()
		fmt.Fprintln(conn, private)
	}
	for _, c := range [][2]string{
		{"connect", "http://" + testbed.FreeAddr()}, {"status", serve(httptest.NewServer, refuse)},
		{"connection", serve(httptest.NewServer, babble)}, {"tls", serve(httptest.NewTLSServer, refuse)},
		{"tls", strings.Replace(serve(httptest.NewServer, refuse), "http:", "https:", 1)},
	} {
		url := strings.Replace(c[1], "://", "://user:"+private+"@", 1) + "/" + private + "?token=" + private
		must(n.PutSettings(t.Context(), client.Settings{Webhook: client.Webhook{URL: url}}))
		shown := n.request(adminToken, "POST", "/v1/webhooks/test", "").body +
			n.request(adminToken, "GET", "/v1/webhooks", "").body
		if strings.Count(shown, `"cause":"`+c[0]+`"`) != 2 || strings.Contains(shown, private) {
			t.Errorf("%s: got %s", c[0], shown)
		}
	}
}
