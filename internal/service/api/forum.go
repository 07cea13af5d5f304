package api

import (
	"net/http"

	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
)

// identifiedBody is the input of a route with a comment's id in its path, and JSON.
type identifiedBody[T any] struct {
	Identified
	Body T
}

// identifiedPage is the input of a route that pages through what belongs to a comment.
type identifiedPage struct {
	Identified
	client.Paging
}

// readerRoutes adds those through which an application passes on what its readers and authors do.
func (a *API) readerRoutes() {
	handlePage(a,
		route{"get-comments", http.MethodGet, "/v1/comments", access.Use, "Page through a thread, oldest first", 0},
		func(r request, in *client.CommentQuery) (client.Page[client.Comment], error) {
			return reply[client.Page[client.Comment]](a.Comments.Comments(r, r.caller,
				convert[model.CommentQuery](*in)))
		})
	handle(a,
		route{
			"edit-comment", http.MethodPatch, "/v1/comments/{id}", access.Submit,
			"Replace a comment's text, and judge it again", 0,
		},
		func(r request, in *identifiedBody[client.NewText]) (client.Comment, error) {
			return reply[client.Comment](a.Comments.Edit(r, r.caller, in.ID, in.Body.Text))
		})
	report := route{
		"report-comment", http.MethodPost, "/v1/comments/{id}/reports", access.Submit,
		"Pass on a reader's report of a published comment", http.StatusCreated,
	}
	register(a, report.operation(), func(r request, in *identifiedBody[client.NewReport]) (*submitted, error) {
		return createdOnce(a.Comments.Report(r, r.caller, in.ID, convert[model.NewReport](in.Body)))
	})
	a.describeRepeat(report, "This reader has reported the comment before")
	handle(a,
		route{
			"appeal-comment", http.MethodPost, "/v1/comments/{id}/appeal", access.Submit,
			"Pass on an author's one appeal against a rejection", 0,
		},
		func(r request, in *identifiedBody[client.NewAppeal]) (client.Comment, error) {
			return reply[client.Comment](a.Comments.Appeal(r, r.caller, in.ID, in.Body.Reason))
		})
}

// moderatorRoutes adds those that go with the queue.
func (a *API) moderatorRoutes() {
	const review = access.Review
	handlePage(a,
		route{
			"get-versions", http.MethodGet, "/v1/queue/{id}/versions", review,
			"Page through a comment's earlier texts, newest first", 0,
		},
		func(r request, in *identifiedPage) (client.Page[client.CommentVersion], error) {
			return reply[client.Page[client.CommentVersion]](
				a.Comments.Versions(r, r.caller, in.ID, convert[model.Paging](in.Paging)))
		})
	handlePage(a,
		route{
			"get-reports", http.MethodGet, "/v1/queue/{id}/reports", review,
			"Page through a comment's reports, newest first", 0,
		},
		func(r request, in *identifiedPage) (client.Page[client.Report], error) {
			return reply[client.Page[client.Report]](
				a.Comments.Reports(r, r.caller, in.ID, convert[model.Paging](in.Paging)))
		})
	handle(a,
		route{
			"decide-group", http.MethodPost, "/v1/comments/{id}/group-decision", review,
			"Approve or reject a comment and its copies", 0,
		},
		func(r request, in *struct {
			Identified
			Transfer
			Body client.Decision
		}) (client.GroupOutcome, error) {
			return reply[client.GroupOutcome](
				a.Comments.DecideGroup(r, r.caller, in.ID, convert[model.Decision](in.Body)))
		})
	handleAll(a, route{"undo", http.MethodPost, "/v1/decisions/undo", review, "Take decisions back", 0},
		func(r request, in *struct {
			Transfer
			Body client.Undo
		}) ([]client.Outcome, error) {
			return reply[[]client.Outcome](a.Comments.Undo(r, r.caller, in.Body.Revisions))
		})
	handle(a,
		route{"claim", http.MethodPost, "/v1/claims", review, "Claim the first comment that nobody else has", 0},
		func(r request, in *body[client.NewClaim]) (client.Claims, error) {
			return reply[client.Claims](a.Comments.Claim(r, r.caller, in.Body.IDs))
		})
	handle(a, route{"get-queue-counts", http.MethodGet, "/v1/stats/queue", review, "Count what waits", 0},
		func(r request, in *struct {
			Scene string `query:"scene"`
		}) (client.QueueCounts, error) {
			return reply[client.QueueCounts](a.Comments.Counts(r, r.caller, in.Scene))
		})
}

// NamedAuthor is the input of a route with a scene and an author in its path.
type NamedAuthor struct {
	Scene  string `path:"scene"`
	Author string `path:"author" doc:"As the application names the author, escaped as part of a path."`
}

func (a *API) authorRoutes() {
	const authors, author = "/v1/scenes/{scene}/authors", "/v1/scenes/{scene}/authors/{author}"
	handlePage(a,
		route{
			"get-authors", http.MethodGet, authors, access.Review,
			"Page through the trusted, watched and blocked authors", 0,
		},
		func(r request, in *struct {
			NamedScene
			client.Paging
		}) (client.Page[client.Author], error) {
			return reply[client.Page[client.Author]](
				a.Comments.Authors(r, r.caller, in.Scene, convert[model.Paging](in.Paging)))
		})
	handle(a, route{"get-author", http.MethodGet, author, access.Review, "Read an author's standing and record", 0},
		func(r request, in *NamedAuthor) (client.Author, error) {
			return reply[client.Author](a.Comments.Author(r, r.caller, in.Scene, in.Author))
		})
	handle(a, route{"put-standing", http.MethodPut, author, access.Review, "Set an author's standing", 0},
		func(r request, in *struct {
			NamedAuthor
			Transfer
			Body client.NewStanding
		}) (client.Author, error) {
			return reply[client.Author](
				a.Comments.SetStanding(r, r.caller, in.Scene, in.Author, convert[model.NewStanding](in.Body)))
		})
	handle(a, route{"erase-author", http.MethodDelete, author, access.Use, "Erase an author's texts and name", 0},
		func(r request, in *struct {
			NamedAuthor
			Transfer
		}) (client.Erasure, error) {
			return reply[client.Erasure](a.Comments.EraseAuthor(r, r.caller, in.Scene, in.Author))
		})
}
