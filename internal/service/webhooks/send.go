package webhooks

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"strconv"
	"syscall"
	"time"

	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/store"
	"github.com/wordsieve/wordsieve/internal/signature"
)

// maxDrained is how much of an answer is read, only so that the connection can be used again.
const maxDrained = 64 << 10

// newHTTPClient returns one that follows no redirect, and dials no address that [model.CheckReceiver] refuses.
func newHTTPClient() *http.Client {
	dialer := &net.Dialer{
		Control: func(_, address string, _ syscall.RawConn) error { return model.CheckReceiver(address) },
	}
	return &http.Client{
		Transport: &http.Transport{
			Proxy: http.ProxyFromEnvironment, DialContext: dialer.DialContext,
			MaxIdleConnsPerHost: maxSending, IdleConnTimeout: time.Minute,
		},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
}

// attempt is what came of sending an event.
type attempt struct {
	status int // of the answer, or zero if there was none
	// outcome is what admins are shown. It is zero if nothing was learnt of the receiver.
	outcome model.WebhookAttempt
	gone    bool          // whether the receiver wants no more events
	rest    time.Duration // how long it should get none
}

// send makes one attempt at an event, and counts and logs it.
func (c *Courier) send(ctx context.Context, to destination, e *store.Event) attempt {
	if to.unknown { // the event is postponed like one that failed, until the faulty row is mended
		return attempt{}
	}
	start := time.Now()
	a, err := c.request(ctx, to.Webhook, e)
	if !errors.Is(err, context.Canceled) { // or else it is this node that stops
		a.outcome = outcomeOf(a.status, err)
	}
	if err == nil {
		c.attempts.WithLabelValues("delivered").Inc()
		return a
	}
	// A receiver that failed slowly rests for as long, so that it cannot keep the slots from others.
	if took := time.Since(start); took > minRest && !errors.Is(err, context.Canceled) {
		a.rest = max(a.rest, took)
	}
	c.attempts.WithLabelValues("failed").Inc()
	c.log.Warn("a webhook failed", "event", e.ID, "scene", e.Scene.Name(), "attempt", e.Attempts,
		"rest_seconds", a.rest.Seconds(), "error", err)
	return a
}

func (c *Courier) request(ctx context.Context, hook model.Webhook, e *store.Event) (attempt, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, hook.URL, bytes.NewReader(e.Body))
	if err != nil {
		return attempt{}, errors.New("the URL is not valid")
	}
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("User-Agent", "wordsieve")
	if err := signature.Sign(request.Header, hook.Secret, e.ID, e.Body, time.Now()); err != nil {
		return attempt{}, err
	}
	response, err := c.http.Do(request)
	if err != nil {
		return attempt{}, errors.Unwrap(err) // without the URL, which may hold a secret
	}
	defer response.Body.Close()
	_, _ = io.CopyN(io.Discard, response.Body, maxDrained)
	if response.StatusCode >= http.StatusOK && response.StatusCode < http.StatusMultipleChoices {
		return attempt{status: response.StatusCode}, nil
	}
	failed := attempt{gone: true}
	if response.StatusCode != http.StatusGone {
		failed = attempt{rest: restAskedFor(response, time.Now())}
	}
	failed.status = response.StatusCode
	return failed, fmt.Errorf("the receiver answered %d", response.StatusCode)
}

// restAskedFor returns how long a receiver that refused an event wants no others.
func restAskedFor(response *http.Response, now time.Time) time.Duration {
	var rest time.Duration
	retryAfter := response.Header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(retryAfter, 10, 64); err == nil || errors.Is(err, strconv.ErrRange) {
		rest = time.Duration(min(seconds, uint64(maxRest/time.Second))) * time.Second
	} else if until, err := http.ParseTime(retryAfter); err == nil {
		rest = min(max(until.Sub(now), 0), maxRest)
	}
	switch response.StatusCode {
	case http.StatusTooManyRequests, http.StatusBadGateway, http.StatusGatewayTimeout:
		return max(rest, minRest)
	}
	return rest
}
