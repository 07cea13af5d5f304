package webhooks

import (
	"context"
	"maps"
	"slices"

	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/replica"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// Statuses returns how each stored webhook fares: that of the settings, and then the scenes' own by name.
func (c *Courier) Statuses(ctx context.Context) ([]model.WebhookStatus, error) {
	if err := c.replica.Refresh(ctx); err != nil {
		return nil, err
	}
	v := c.replica.View()
	var statuses []model.WebhookStatus
	err := c.store.Do(ctx, func(t *store.Tx) error {
		failures, err := t.Failures()
		if err != nil {
			return err
		}
		waiting, err := waitingByOwner(v, t)
		statuses = statusesIn(v, failures)
		for i := range statuses {
			statuses[i].Waiting = waiting[statuses[i].Scene]
		}
		return err
	})
	return statuses, err
}

// Troubled returns the webhooks that fail or are paused. It counts no events, so it is cheap enough for every page.
func (c *Courier) Troubled(ctx context.Context) ([]model.WebhookStatus, error) {
	var failures store.Failures
	err := c.store.Do(ctx, func(t *store.Tx) (err error) {
		failures, err = t.Failures()
		return err
	})
	isSound := func(s model.WebhookStatus) bool { return !s.Paused && s.FailingSince.IsZero() }
	return slices.DeleteFunc(statusesIn(c.replica.View(), failures), isSound), err
}

// statusesIn describes the webhooks of a view, but for their events.
func statusesIn(v *replica.View, failures store.Failures) (statuses []model.WebhookStatus) {
	add := func(scene string, hook model.Webhook) {
		if hook.URL == "" {
			return
		}
		failure := failures.Of(hook.URL)
		statuses = append(statuses, model.WebhookStatus{
			Scene: scene, Receiver: model.ReceiverName(hook.URL), Paused: hook.Paused,
			FailingSince: failure.Since, LastFailure: failure.Last,
		})
	}
	add("", v.Settings.Webhook)
	for _, name := range slices.Sorted(maps.Keys(v.Scenes)) {
		add(name, v.Scenes[name].Webhook)
	}
	return statuses
}

// waitingByOwner counts undelivered events by the scene whose webhook they go to. That of the settings has no name.
func waitingByOwner(v *replica.View, t *store.Tx) (map[string]int, error) {
	byScene, err := t.UndeliveredByScene()
	if err != nil {
		return nil, err
	}
	byOwner := map[string]int{}
	for scene, events := range byScene {
		to, err := destinationOf(v, t, scene)
		switch {
		case err != nil:
			return nil, err
		case to.own:
			byOwner[scene.Name()] += events
		case to.URL != "":
			byOwner[""] += events
		}
	}
	return byOwner, nil
}
