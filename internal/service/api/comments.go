package api

import (
	"net/http"

	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
)

type submission struct {
	Key  string `header:"Idempotency-Key" maxLength:"256" doc:"The same as idempotency_key."`
	Body client.Submission
}

type submitted struct {
	Status int
	Body   client.Comment
}

func (a *API) submit(r request, in *submission) (*submitted, error) {
	if in.Body.IdempotencyKey == "" {
		in.Body.IdempotencyKey = in.Key
	}
	if in.Key != "" && in.Key != in.Body.IdempotencyKey {
		return nil, problemOf(http.StatusUnprocessableEntity, "the header and the body have different idempotency keys")
	}
	return createdOnce(a.Comments.Submit(r, r.caller, convert[model.Submission](in.Body)))
}

// createdOnce answers with a comment: 201 the first time, and 200 if the request only repeats an earlier one.
func createdOnce(stored model.Comment, created bool, err error) (*submitted, error) {
	comment := convert[client.Comment](stored)
	if created {
		return &submitted{http.StatusCreated, comment}, err
	}
	return &submitted{http.StatusOK, comment}, err
}

// describeRepeat adds the second answer of such a route to the document.
func (a *API) describeRepeat(r route, description string) {
	responses := a.huma.OpenAPI().Paths[r.path].Post.Responses
	responses["200"] = new(*responses["201"])
	responses["200"].Description = description
}

func (a *API) commentRoutes() {
	submit := route{
		"submit-comment", http.MethodPost, "/v1/comments", access.Submit, "Check and store a comment",
		http.StatusCreated,
	}
	register(a, submit.operation(), a.submit)
	a.describeRepeat(submit, "The comment that was submitted with this idempotency key before")

	handle(a,
		route{
			"get-comment", http.MethodGet, "/v1/comments/{id}", access.Use, "Read a comment as readers may see it", 0,
		},
		func(r request, in *struct {
			Identified
			Language string `query:"language" enum:"zh,en" doc:"That of a placeholder. By default the policy's, or else the comment's."`
		}) (client.Comment, error) {
			return reply[client.Comment](a.Comments.Comment(r, r.caller, in.ID, in.Language))
		})
	register(a,
		route{
			"delete-comment", http.MethodDelete, "/v1/comments/{id}", access.Use, "Delete a comment for good",
			http.StatusNoContent,
		}.operation(),
		func(r request, in *Identified) (*none, error) {
			return nil, a.Comments.DeleteComment(r, r.caller, in.ID)
		})

	handlePage(a,
		route{"get-queue", http.MethodGet, "/v1/queue", access.Review, "Page through comments with their originals", 0},
		func(r request, in *client.QueueQuery) (client.Page[client.FullComment], error) {
			return reply[client.Page[client.FullComment]](
				a.Comments.Queue(r, r.caller, convert[model.QueueQuery](*in)))
		})
	handle(a,
		route{
			"get-full-comment", http.MethodGet, "/v1/queue/{id}", access.Review, "Read a comment with its original", 0,
		},
		func(r request, in *struct {
			Identified
			Offsets client.Unit `query:"offsets" enum:"codepoints,utf16,bytes"`
		}) (client.FullComment, error) {
			return reply[client.FullComment](a.Comments.FullComment(r, r.caller, in.ID, model.Unit(in.Offsets)))
		})
	handle(a,
		route{"decide", http.MethodPost, "/v1/comments/{id}/decision", access.Review, "Approve or reject a comment", 0},
		func(r request, in *struct {
			Identified
			Body client.Decision
		}) (client.Comment, error) {
			return reply[client.Comment](a.Comments.Decide(r, r.caller, in.ID, convert[model.Decision](in.Body)))
		})
	handlePage(a,
		route{
			"get-decisions", http.MethodGet, "/v1/decisions", access.Manage,
			"Page through the audit log of comments and standings", 0,
		},
		func(r request, in *client.DecisionQuery) (client.Page[client.PastDecision], error) {
			return reply[client.Page[client.PastDecision]](
				a.Comments.Decisions(r, convert[model.DecisionQuery](*in)))
		})
	handleAll(a,
		route{"decide-all", http.MethodPost, "/v1/decisions", access.Review, "Approve or reject several comments", 0},
		func(r request, in *body[client.BulkDecision]) ([]client.Outcome, error) {
			return reply[[]client.Outcome](a.Comments.DecideAll(r, r.caller, convert[model.BulkDecision](in.Body)))
		})
}
