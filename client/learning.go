package client

import (
	"context"
	"net/http"
	"time"
)

// Learning says how a [Scene] learns from its moderators. The zero value means that it does not.
type Learning struct {
	Mode             string  `json:"mode" enum:"shadow,on" doc:"In shadow the model scores every text, and changes no action. Start there."`
	FalseAlarms      float64 `json:"false_alarms,omitempty" doc:"The share of clean comments that may be suspect, 0.01 by default."`
	EverySeconds     int     `json:"every_seconds,omitempty" doc:"The time between two rounds of training, an hour by default."`
	PublishedSeconds int     `json:"published_seconds,omitempty" doc:"How long a comment must stay published without a report to count as clean, a day by default."`
}

// LearningStatus is what a scene has learned, and how that has fared.
type LearningStatus struct {
	Training  bool           `json:"training" doc:"A round is under way, or has been asked for."`
	LastRound *TrainingRound `json:"last_round,omitempty"`
	Models    []LearnedModel `json:"models" doc:"The newest first."`
	Imported  int            `json:"imported" doc:"How many examples have been imported."`
	Days      []SuspectDay   `json:"days" doc:"Those of the last 30 that had suspected comments, the oldest first, going by the newest 20,000."`
}

// TrainingRound is one attempt at a new model.
type TrainingRound struct {
	At      time.Time `json:"at"`
	Outcome string    `json:"outcome" doc:"replaced, worse, unchanged, too_few or failed."`
	Detail  string    `json:"detail,omitempty" doc:"Why there were too few examples, or it failed."`
	Harmful int       `json:"harmful"`
	Clean   int       `json:"clean"`
	// Tested is how many of the newest decisions both models were tried on.
	Tested      int `json:"tested"`
	OldMistakes int `json:"old_mistakes"`
	NewMistakes int `json:"new_mistakes"`
}

// LearnedModel describes a model of a scene.
type LearnedModel struct {
	ID          string    `json:"id"`
	InUse       bool      `json:"in_use"`
	TrainedAt   time.Time `json:"trained_at"`
	Harmful     int       `json:"harmful"`
	Clean       int       `json:"clean"`
	Recall      Estimate  `json:"recall" doc:"The share of harmful comments that it is expected to suspect."`
	FalseAlarms Estimate  `json:"false_alarms"`
}

// Estimate is a share, with its 95% confidence interval.
type Estimate struct {
	Share float64 `json:"share"`
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
}

// SuspectDay counts the comments of a day that a model held, or in shadow would have.
type SuspectDay struct {
	Day       time.Time `json:"day"`
	Agreed    int       `json:"agreed" doc:"A moderator rejected them."`
	Disagreed int       `json:"disagreed" doc:"A moderator approved them."`
	Undecided int       `json:"undecided"`
}

// Learning returns what a scene has learned.
func (c *Client) Learning(ctx context.Context, scene string) (LearningStatus, error) {
	return get[LearningStatus](ctx, c, path("/v1/scenes/%s/learning", scene))
}

// Retrain asks for a round of training now. It runs in the background: wait until [LearningStatus.Training] is false.
func (c *Client) Retrain(ctx context.Context, scene string) (LearningStatus, error) {
	return call[LearningStatus](ctx, c, http.MethodPost, path("/v1/scenes/%s/learning/retrain", scene), nil)
}

// ModelChoice is the body of a request to go back to a model.
type ModelChoice struct {
	Model string `json:"model" doc:"The id of one of the scene's models."`
}

// RollbackModel makes a scene use another of its models, as a new version.
func (c *Client) RollbackModel(ctx context.Context, scene, model string) (Change, error) {
	return call[Change](ctx, c, http.MethodPost, path("/v1/scenes/%s/learning/rollback", scene), ModelChoice{model})
}

// Example is a text from before the service, and what a moderator made of it.
type Example struct {
	Text    string `json:"text" doc:"Only its first 16 KiB are kept."`
	Harmful bool   `json:"harmful"`
	Author  string `json:"author,omitempty" maxLength:"256" doc:"Give it, so that erasing the author reaches this text."`
}

// Examples is the body of a request to import some.
type Examples struct {
	Items []Example `json:"items" maxItems:"10000"`
}

// ExampleCount says how many imported examples a scene has now.
type ExampleCount struct {
	Imported int `json:"imported"`
}

// ImportExamples gives a scene up to 10,000 labelled texts to learn from. One that it has already gets the new label.
func (c *Client) ImportExamples(ctx context.Context, scene string, examples []Example) (ExampleCount, error) {
	return call[ExampleCount](ctx, c, http.MethodPost, path("/v1/scenes/%s/examples", scene), Examples{examples})
}

// DeleteExamples deletes all that were imported into a scene.
func (c *Client) DeleteExamples(ctx context.Context, scene string) (ExampleCount, error) {
	return call[ExampleCount](ctx, c, http.MethodDelete, path("/v1/scenes/%s/examples", scene), nil)
}
