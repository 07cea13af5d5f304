package model

import (
	"cmp"
	"errors"
	"net"
	"net/netip"
	"net/url"
	"time"

	"github.com/wordsieve/wordsieve/internal/signature"
)

// Webhook is where the service posts events.
type Webhook struct {
	URL    string `json:"url,omitempty"`
	Secret string `json:"secret,omitempty"`
	// Paused is set by the service when the receiver answers 410. Events wait until it is cleared or URL changes.
	Paused bool `json:"paused,omitempty"`
}

// Event is what a webhook receives. It can arrive more than once and out of order,
// so keep the one with the highest Comment.Revision.
type Event struct {
	Type      string    `json:"type"`
	Timestamp time.Time `json:"timestamp"`
	Comment   Comment   `json:"data"`
}

// WithSecret completes a webhook that has no secret with the current one, or a new one.
func WithSecret(w, current Webhook) Webhook {
	if w.URL != "" {
		w.Secret = cmp.Or(w.Secret, current.Secret, signature.NewSecret())
	}
	return w
}

// NextWebhook returns what is stored when w replaces the current one. A pause ends with the URL that it was for.
func NextWebhook(w, current Webhook) Webhook {
	if current.Paused && w.URL != current.URL {
		w.Paused = false
	}
	return WithSecret(w, current)
}

// CheckWebhook returns an error unless w is empty, or events can be signed for it and sent to it.
func CheckWebhook(w Webhook) error {
	if w == (Webhook{}) {
		return nil
	}
	u, err := url.Parse(w.URL)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" {
		return errors.New("a webhook's url must start with http:// or https:// and a host")
	}
	// The dialer checks names too, unless it is a proxy that resolves them.
	if _, err := netip.ParseAddr(u.Hostname()); err == nil {
		if err := CheckReceiver(net.JoinHostPort(u.Hostname(), "80")); err != nil {
			return err
		}
	}
	return signature.CheckSecret(w.Secret)
}

// ErrLinkLocal is the refusal of [CheckReceiver].
var ErrLinkLocal = errors.New("a webhook cannot go to a link-local address")

// CheckReceiver refuses link-local addresses, where clouds serve a machine's credentials.
// Other private addresses are allowed, since that is where applications run.
func CheckReceiver(address string) error {
	target, err := netip.ParseAddrPort(address)
	if err == nil && target.Addr().Unmap().IsLinkLocalUnicast() {
		return ErrLinkLocal
	}
	return err
}
