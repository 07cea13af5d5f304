package client

import (
	"context"
	"net/http"

	"github.com/wordsieve/wordsieve"
)

// Builtin is the name by which a [Scene] uses the built-in list.
const Builtin = "builtin"

// Scene is a named choice of lists, match level and policy.
type Scene struct {
	Name       string           `json:"name,omitempty"`
	Lists      []string         `json:"lists,omitempty" maxItems:"100" doc:"Names of stored lists, and builtin for the built-in list."`
	Categories []string         `json:"categories,omitempty" doc:"Use only these categories of the built-in list. By default, all but insult."`
	Languages  []string         `json:"languages,omitempty" doc:"Use only these languages of the built-in list."`
	AllowLists []string         `json:"allow_lists,omitempty" maxItems:"100" doc:"Names of stored lists whose words are allow phrases."`
	Detectors  []string         `json:"detectors,omitempty" maxItems:"100"`
	Match      wordsieve.Level  `json:"match,omitempty"`
	Confidence float64          `json:"confidence,omitempty" doc:"The least confidence of a hit at the level deep, 0.5 by default."`
	Overlap    bool             `json:"overlap,omitempty"`
	HTML       bool             `json:"html,omitempty" doc:"Take texts for HTML, and check what a reader sees."`
	Policy     wordsieve.Policy `json:"policy,omitzero"`
	Mask       Mask             `json:"mask,omitzero"`
	Webhook    Webhook          `json:"webhook,omitzero" doc:"In place of the one in the settings. Only admins are shown it."`

	Entries     []wordsieve.Entry `json:"entries,omitempty" doc:"Entries that are in no list. None can be disabled."`
	Allow       []string          `json:"allow,omitempty" doc:"Allow phrases that are in no list."`
	ListOptions []ListOptions     `json:"list_options,omitempty" maxItems:"100" doc:"A list is used once for each."`

	Without   []string `json:"without,omitempty" doc:"The words of built-in entries to switch off, as hits spell them. One that the list lacks gives a warning."`
	NoContext bool     `json:"no_context,omitempty" doc:"Keep the Chinese hits that only cut through other words."`

	Flood            Flood    `json:"flood,omitzero"`
	Watch            Watch    `json:"watch,omitzero"`
	HideAfterReports int      `json:"hide_after_reports,omitempty" doc:"How many open reports hide a comment until a moderator decides, 3 by default."`
	Reasons          []string `json:"reasons,omitempty" doc:"The public reasons that the console offers for a rejection, in place of its own."`
	Learning         Learning `json:"learning,omitzero"`
}

// Flood holds the further copies of a text once After of them have come within a time.
type Flood struct {
	After         int `json:"after" doc:"How many copies are let through, from 1 to 1,000."`
	WithinSeconds int `json:"within_seconds,omitempty" doc:"600 by default, and a day at most."`
}

// Watch makes an author watched once After of their comments have been rejected within a time.
type Watch struct {
	After         int `json:"after" doc:"How many rejections, from 1 to 100."`
	WithinSeconds int `json:"within_seconds,omitempty" doc:"A week by default."`
	ForSeconds    int `json:"for_seconds,omitempty" doc:"How long the author is then watched, a week by default."`
}

// ListOptions say how a [Scene] uses one of its Lists, if not just as it is.
type ListOptions struct {
	List       string         `json:"list"`
	Categories []string       `json:"categories,omitempty" doc:"Of the built-in list, in place of the scene's."`
	Languages  []string       `json:"languages,omitempty" doc:"Of the built-in list, in place of the scene's."`
	Category   string         `json:"category,omitempty" doc:"For entries that have none."`
	Risk       wordsieve.Risk `json:"risk,omitempty" doc:"The least risk that entries get."`
}

// Mask says what is written over hits.
type Mask struct {
	Char     string  `json:"char,omitempty" doc:"Written for each character, * by default."`
	KeepEnds bool    `json:"keep_ends,omitempty"`
	String   *string `json:"string,omitempty" maxLength:"64" doc:"Written once for the whole hit. It goes with no other field."`
}

// Settings hold for the whole service. A zero field means its default.
type Settings struct {
	CheckTimeoutMS    int                 `json:"check_timeout_ms,omitempty" minimum:"0" maximum:"30000" doc:"The time for one text, 1000 by default."`
	CommentTTLSeconds int64               `json:"comment_ttl_seconds,omitempty" minimum:"0" maximum:"3153600000" doc:"Delete comments this long after they were approved or rejected. By default they are kept."`
	StatsTTLDays      int                 `json:"stats_ttl_days,omitempty" minimum:"0" maximum:"36500" doc:"How long statistics are kept, 400 by default."`
	AuditTTLDays      int                 `json:"audit_ttl_days,omitempty" minimum:"0" maximum:"36500" doc:"How long the log of decisions is kept, 400 by default."`
	Webhook           Webhook             `json:"webhook,omitzero"`
	OpenAICategories  map[string][]string `json:"openai_categories,omitempty" maxProperties:"1000" doc:"For /v1/moderations: OpenAI's categories for each of ours, or for * those that are left."`
}

// SettingsPatch changes some of the [Settings]. A nil field stays as it is, and a pointer to zero resets it.
type SettingsPatch struct {
	CheckTimeoutMS    *int          `json:"check_timeout_ms,omitempty" minimum:"0" maximum:"30000"`
	CommentTTLSeconds *int64        `json:"comment_ttl_seconds,omitempty" minimum:"0" maximum:"3153600000"`
	StatsTTLDays      *int          `json:"stats_ttl_days,omitempty" minimum:"0" maximum:"36500"`
	AuditTTLDays      *int          `json:"audit_ttl_days,omitempty" minimum:"0" maximum:"36500"`
	Webhook           *WebhookPatch `json:"webhook,omitempty"`
	// OpenAICategories replaces the categories that it names, and removes those whose value is nil.
	OpenAICategories map[string][]string `json:"openai_categories,omitempty" maxProperties:"1000"`
}

// WebhookPatch changes some fields of a [Webhook].
type WebhookPatch struct {
	URL    *string `json:"url,omitempty" maxLength:"2000" doc:"Empty or null removes the webhook."`
	Secret *string `json:"secret,omitempty" maxLength:"200" doc:"Empty or null makes a new one."`
	Paused *bool   `json:"paused,omitempty"`
}

// Saved is what was stored, with the first version that has it.
type Saved[T any] struct {
	Value   T      `json:"value"`
	Version uint64 `json:"version"`
	ETag    string `json:"etag" doc:"For If-Match in the next change."`
	Warning string `json:"warning,omitempty" doc:"What looks like a mistake, such as a category that no entry has."`
}

// IfMatch returns a client that changes or deletes a scene, or changes the settings, only if that still has
// this ETag. Otherwise the error has the status 412. Other calls are not affected.
func (c *Client) IfMatch(etag string) *Client {
	conditional := *c
	conditional.ifMatch = etag
	return &conditional
}

// Scenes returns all scenes, by name.
func (c *Client) Scenes(ctx context.Context) ([]Scene, error) {
	return all[Scene](ctx, c, "/v1/scenes")
}

// Scene returns one scene.
func (c *Client) Scene(ctx context.Context, name string) (Scene, error) {
	return get[Scene](ctx, c, path("/v1/scenes/%s", name))
}

// SceneWithETag returns one scene, and its ETag for [Client.IfMatch].
func (c *Client) SceneWithETag(ctx context.Context, name string) (Scene, string, error) {
	return getWithETag[Scene](ctx, c, path("/v1/scenes/%s", name))
}

// PutScene creates a scene, or replaces all of one.
func (c *Client) PutScene(ctx context.Context, s Scene) (Saved[Scene], error) {
	return call[Saved[Scene]](ctx, c, http.MethodPut, path("/v1/scenes/%s", s.Name), s)
}

// DeleteScene deletes a scene other than "default". Its comments stay, for keys that are not held to
// scenes. A later scene of that name starts empty.
func (c *Client) DeleteScene(ctx context.Context, name string) (Change, error) {
	return call[Change](ctx, c, http.MethodDelete, path("/v1/scenes/%s", name), nil)
}

// Settings returns the settings in force, with the defaults filled in.
func (c *Client) Settings(ctx context.Context) (Settings, error) {
	return get[Settings](ctx, c, "/v1/settings")
}

// SettingsWithETag returns the settings in force, and their ETag for [Client.IfMatch].
func (c *Client) SettingsWithETag(ctx context.Context) (Settings, string, error) {
	return getWithETag[Settings](ctx, c, "/v1/settings")
}

// PatchSettings changes some of the settings, and leaves the rest as they are.
func (c *Client) PatchSettings(ctx context.Context, p SettingsPatch) (Saved[Settings], error) {
	return call[Saved[Settings]](ctx, c, http.MethodPatch, "/v1/settings", p)
}

// PutSettings replaces all the settings. A zero field gets its default, so a zero Webhook removes the webhook.
func (c *Client) PutSettings(ctx context.Context, s Settings) (Saved[Settings], error) {
	return call[Saved[Settings]](ctx, c, http.MethodPut, "/v1/settings", s)
}
