package model

import (
	"net/url"
	"time"
)

// WebhookStatus is how a stored webhook fares.
type WebhookStatus struct {
	Scene        string // empty for that of the settings
	Receiver     string
	Paused       bool
	Waiting      int
	FailingSince time.Time // zero unless the last attempt failed
	LastFailure  WebhookAttempt
}

// WebhookAttempt is what came of one request to a webhook.
type WebhookAttempt struct {
	At        time.Time
	Delivered bool
	Status    int // zero if there was no answer
	Cause     WebhookCause
}

// WebhookCause is why an attempt failed. It is one of a few words, since an error's own text can quote the URL or
// the answer.
type WebhookCause string

// The causes.
const (
	CauseStatus     WebhookCause = "status"     // the answer was not 2xx
	CauseTimeout    WebhookCause = "timeout"    // there was none in time
	CauseDNS        WebhookCause = "dns"        // the host's name did not resolve
	CauseAddress    WebhookCause = "address"    // it resolved to a link-local address
	CauseConnect    WebhookCause = "connect"    // no connection could be made
	CauseTLS        WebhookCause = "tls"        // the certificate or the handshake was not right
	CauseConnection WebhookCause = "connection" // the connection broke, or the answer was not HTTP
)

// hidden stands in for a secret.
const hidden = "(hidden)"

// ReceiverName returns the scheme and the host of a webhook's URL. Receivers put tokens in each of the other parts.
func ReceiverName(address string) string {
	u, err := url.Parse(address)
	if err != nil {
		return hidden
	}
	return u.Scheme + "://" + u.Host + "/…"
}
