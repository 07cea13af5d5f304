package api

import (
	"net/http"

	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/service/access"
)

func (a *API) webhookRoutes() {
	handleAll(a, route{"get-webhooks", http.MethodGet, "/v1/webhooks", access.Manage, "Show how each webhook fares", 0},
		func(r request, _ *none) ([]client.WebhookStatus, error) {
			return reply[[]client.WebhookStatus](a.Webhooks.Statuses(r))
		})
	handle(a,
		route{"test-webhook", http.MethodPost, "/v1/webhooks/test", access.Manage, "Send a webhook a test event", 0},
		func(r request, in *struct {
			Scene string `query:"scene" doc:"Test this scene's own webhook, and not that of the settings."`
		}) (client.WebhookAttempt, error) {
			return reply[client.WebhookAttempt](a.Webhooks.Test(r, in.Scene))
		})
}
