package api

import (
	"net/http"

	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
)

// NamedScene is the input of a route about something that a scene has.
type NamedScene struct {
	Scene string `path:"scene"`
}

func (a *API) learningRoutes() {
	const learning, examples, manage = "/v1/scenes/{scene}/learning", "/v1/scenes/{scene}/examples", access.Manage
	handle(a, route{"get-learning", http.MethodGet, learning, access.Review, "Read what a scene has learned", 0},
		func(r request, in *NamedScene) (client.LearningStatus, error) {
			return reply[client.LearningStatus](a.Learning.Status(r, r.caller, in.Scene))
		})
	handle(a,
		route{
			"retrain", http.MethodPost, learning + "/retrain", manage, "Start a round of training in the background",
			http.StatusAccepted,
		},
		func(r request, in *NamedScene) (client.LearningStatus, error) {
			return reply[client.LearningStatus](a.Learning.Retrain(r, r.caller, in.Scene))
		})
	handle(a,
		route{"roll-back-model", http.MethodPost, learning + "/rollback", manage, "Go back to an earlier model", 0},
		func(r request, in *struct {
			NamedScene
			Body client.ModelChoice
		}) (client.Change, error) {
			return reply[client.Change](a.Learning.Rollback(r, r.caller, in.Scene, in.Body.Model))
		})
	handle(a, route{"import-examples", http.MethodPost, examples, manage, "Import labelled texts to learn from", 0},
		func(r request, in *struct {
			NamedScene
			Body client.Examples
		}) (client.ExampleCount, error) {
			count, err := a.Learning.Import(r, r.caller, in.Scene, convert[[]model.Example](in.Body.Items))
			return client.ExampleCount{Imported: count}, err
		})
	handle(a, route{"delete-examples", http.MethodDelete, examples, manage, "Delete all imported texts", 0},
		func(r request, in *struct {
			NamedScene
			Transfer
		}) (client.ExampleCount, error) {
			return client.ExampleCount{}, a.Learning.DeleteImported(r, r.caller, in.Scene)
		})
}
