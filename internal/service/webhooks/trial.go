package webhooks

import (
	"context"
	"encoding/json"

	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/replica"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// Test sends one event of the type webhook.test to a scene's own webhook, or with no scene to that of the settings.
// It is sent even if the webhook is paused or rests, and changes neither. Its outcome starts or ends a failure.
func (c *Courier) Test(ctx context.Context, scene string) (model.WebhookAttempt, error) {
	if err := c.replica.Refresh(ctx); err != nil {
		return model.WebhookAttempt{}, err
	}
	hook, err := storedWebhook(c.replica.View(), scene)
	if err != nil {
		return model.WebhookAttempt{}, err
	}
	id, at := store.NewID()
	// The body has the shape of every other event, and an id that no comment has.
	sample := model.Comment{ID: id, Scene: scene, Status: model.Pending, Revision: 1, CreatedAt: at}
	body, err := json.Marshal(model.Event{Type: "webhook.test", Timestamp: at, Comment: sample})
	if err != nil {
		return model.WebhookAttempt{}, err
	}
	limited, cancel := context.WithTimeout(ctx, sendTimeout)
	defer cancel()
	a, failure := c.request(limited, hook, &store.Event{ID: id, Body: body})
	if err := ctx.Err(); err != nil {
		return model.WebhookAttempt{}, err
	}
	outcome := outcomeOf(a.status, failure)
	err = c.store.Write(ctx, func(t *store.Tx) error { return t.NoteAttempt(hook.URL, outcome) })
	if err != nil { // the admin is still told what the receiver said
		c.log.Warn("the test of a webhook could not be noted", "scene", scene, "error", err)
	}
	return outcome, nil
}

// storedWebhook returns a scene's own webhook, or with no scene that of the settings.
func storedWebhook(v *replica.View, scene string) (model.Webhook, error) {
	sc := v.Scenes[scene]
	switch {
	case scene == "" && v.Settings.Webhook.URL == "":
		return model.Webhook{}, refusal.NotFound.Errorf("the settings have no webhook")
	case scene == "":
		return v.Settings.Webhook, nil
	case sc == nil:
		return model.Webhook{}, replica.NoScene(scene)
	case sc.Webhook.URL == "":
		return model.Webhook{}, refusal.NotFound.Errorf("the scene %q has no webhook of its own", scene)
	}
	return sc.Webhook, nil
}
