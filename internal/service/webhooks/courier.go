package webhooks

import (
	"context"
	"errors"
	"log/slog"
	"math/rand/v2"
	"net/http"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"github.com/wordsieve/wordsieve/internal/service/job"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/replica"
	"github.com/wordsieve/wordsieve/internal/service/scenes"
	"github.com/wordsieve/wordsieve/internal/service/settings"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

const (
	// sendTimeout runs from the claim, and leaves a receiver the 15 seconds that Standard Webhooks asks for.
	sendTimeout = 20 * time.Second
	// lease is how long other nodes leave an event to the one that claimed it.
	lease = sendTimeout + 5*time.Second
	// maxBackoff is the longest wait between two attempts at an event.
	maxBackoff = 10 * time.Minute
	// maxSending is how many attempts one node has under way at once.
	maxSending = 16
	// A rest is a time in which no node sends to a receiver. minRest is that of one which says that it is
	// overloaded, but not for how long.
	minRest = time.Second
	// maxRest keeps a mistaken Retry-After from stopping a webhook for good.
	maxRest = 24 * time.Hour
)

// dueAtOnce is how many due events one query reads.
const dueAtOnce = 100

// Courier delivers the events of the outbox.
type Courier struct {
	store   *store.Store
	replica *replica.Replica
	posted  job.Signal
	// scenes and settings pause a webhook whose receiver is gone.
	scenes   *scenes.Service
	settings *settings.Service
	log      *slog.Logger

	http     *http.Client
	slots    job.Turns
	sending  sync.WaitGroup
	reviewed time.Time // when the holds were last looked at

	attempts *prometheus.CounterVec
	dropped  prometheus.Counter
}

// NewCourier returns a courier that has not started.
func NewCourier(
	o *Outbox, sc *scenes.Service, set *settings.Service, log *slog.Logger, metrics prometheus.Registerer,
) *Courier {
	c := &Courier{
		store: o.store, replica: o.replica, posted: o.posted, scenes: sc, settings: set, log: log,
		http: newHTTPClient(), slots: make(job.Turns, maxSending),
		attempts: promauto.With(metrics).NewCounterVec(prometheus.CounterOpts{
			Name: "wordsieve_webhook_attempts_total", Help: "Attempts to deliver a webhook.",
		}, []string{"result"}),
		dropped: promauto.With(metrics).NewCounter(prometheus.CounterOpts{
			Name: "wordsieve_dropped_events_total", Help: "Webhook events dropped after a week without a webhook.",
		}),
	}
	// Both series exist from the start, so that an alert sees the first failure.
	c.attempts.WithLabelValues("delivered")
	c.attempts.WithLabelValues("failed")
	return c
}

// Run delivers events until ctx is done, and waits for the attempts under way.
func (c *Courier) Run(ctx context.Context) {
	job.Run(ctx, c.log, job.Job{Name: "send webhooks", Every: time.Second, Wake: c.posted, Do: c.sendDue})
	c.sending.Wait()
	c.http.CloseIdleConnections()
}

// sendDue starts to send every event that is due, or puts it on hold.
func (c *Courier) sendDue(ctx context.Context) error {
	for c.replica.Ready() {
		if err := c.reviewHolds(ctx); err != nil {
			return err
		}
		var due []store.Event
		err := c.store.Do(ctx, func(t *store.Tx) (err error) {
			due, err = t.DueEvents(time.Now(), dueAtOnce)
			return err
		})
		if err != nil || len(due) == 0 {
			return err
		}
		// An event may be for a webhook that another node has only just set.
		if err := c.replica.Refresh(ctx); err != nil {
			return err
		}
		held := map[store.SceneKey]bool{}
		for _, e := range due {
			if held[e.Scene] { // it was put on hold with the first of its scene
				continue
			}
			held[e.Scene], err = c.start(ctx, &e)
			if err != nil && !errors.Is(err, store.ErrNotFound) {
				return err
			}
		}
	}
	return nil
}

// start claims an event and sends it in the background, or else puts its scene's due events on hold.
func (c *Courier) start(ctx context.Context, e *store.Event) (held bool, err error) {
	if err := c.slots.Take(ctx); err != nil {
		return false, err
	}
	claimed := time.Now()
	var to destination
	err = c.store.Write(ctx, func(t *store.Tx) (err error) {
		to, held, err = c.mustHold(t, e.Scene)
		if err != nil {
			return err
		}
		if held {
			return t.HoldEvents(e.Scene, claimed)
		}
		return t.ClaimEvent(e, claimed.Add(lease))
	})
	if err != nil || held {
		c.slots.Give()
		return held, err
	}
	c.sending.Go(func() {
		defer c.slots.Give()
		limited, cancel := context.WithDeadline(ctx, claimed.Add(sendTimeout))
		defer cancel()
		c.settle(ctx, e, to, c.send(limited, to, e))
	})
	return false, nil
}

// settle stores what came of an attempt. If that is lost, the event is sent again when its lease ends.
func (c *Courier) settle(ctx context.Context, e *store.Event, to destination, a attempt) {
	if a.gone {
		if err := c.pauseWebhook(ctx, e.Scene, to); err != nil {
			c.log.Warn("a webhook that answered 410 could not be paused", "scene", e.Scene.Name(), "error", err)
		}
	}
	_ = c.store.Write(context.WithoutCancel(ctx), func(t *store.Tx) error {
		if !a.outcome.At.IsZero() {
			if err := t.NoteAttempt(to.URL, a.outcome); err != nil {
				return err
			}
		}
		if a.outcome.Delivered {
			return t.DeleteEvent(e)
		}
		if a.rest > 0 {
			if err := t.Rest(to.URL, time.Now().Add(a.rest)); err != nil {
				return err
			}
		}
		return t.PostponeEvent(e, time.Now().Add(backoff(e.Attempts)))
	})
}

// pauseWebhook pauses one whose receiver answered 410, unless an admin has changed it meanwhile.
// That is a version like any other, so that every node stops and the audit log says why.
func (c *Courier) pauseWebhook(ctx context.Context, scene store.SceneKey, to destination) (err error) {
	const note = "the webhook's receiver answered 410 Gone"
	var change model.Change
	if to.own {
		change, err = c.scenes.PauseWebhook(ctx, scene, to.Webhook, note)
	} else {
		change, err = c.settings.PauseWebhook(ctx, to.Webhook, note)
	}
	if err == nil && change.Operation != model.OperationNone {
		c.log.Error("a webhook answered 410 and is paused; its events wait until an admin resumes it",
			"subject", change.Subject, "name", change.Name)
	}
	return err
}

// backoff returns the wait after so many attempts. It doubles each time, less a random part of up to a quarter.
func backoff(attempts int) time.Duration {
	const maxDoublings = 20 // past maxBackoff, and short of an overflow
	wait := min(time.Second<<min(attempts-1, maxDoublings), maxBackoff)
	return wait - rand.N(wait/4)
}
