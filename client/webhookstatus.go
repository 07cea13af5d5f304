package client

import (
	"context"
	"net/http"
	"time"
)

// WebhookStatus is how a stored webhook fares. All nodes give the same.
type WebhookStatus struct {
	Scene        string         `json:"scene,omitempty" doc:"Absent for the webhook of the settings."`
	Receiver     string         `json:"receiver" doc:"Its URL, which ends after the host."`
	Paused       bool           `json:"paused"`
	Waiting      int            `json:"waiting" doc:"The events that have yet to be delivered to it."`
	FailingSince time.Time      `json:"failing_since,omitzero" doc:"Absent unless the last attempt failed."`
	LastFailure  WebhookAttempt `json:"last_failure,omitzero"`
}

// WebhookAttempt is what came of one request to a webhook. It never quotes the answer.
type WebhookAttempt struct {
	At        time.Time `json:"at"`
	Delivered bool      `json:"delivered"`
	Status    int       `json:"status,omitempty" doc:"The HTTP status. Absent if there was no answer."`
	Cause     string    `json:"cause,omitempty" doc:"status, timeout, dns, address, connect, tls or connection."`
}

// Webhooks returns the status of the settings' webhook and of each scene's own. It needs an admin key.
func (c *Client) Webhooks(ctx context.Context) ([]WebhookStatus, error) {
	return all[WebhookStatus](ctx, c, "/v1/webhooks")
}

// TestWebhook sends an event of the type webhook.test to a scene's own webhook, or to that of the settings if scene
// is empty. A receiver that fails is no error: see [WebhookAttempt.Delivered]. It needs an admin key.
func (c *Client) TestWebhook(ctx context.Context, scene string) (WebhookAttempt, error) {
	return call[WebhookAttempt](ctx, c, http.MethodPost, "/v1/webhooks/test"+query("scene", scene), nil)
}
