package api

import (
	"net/http"

	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
)

// namedBody is the input of a route with a name in its path, and JSON.
type namedBody[T any] struct {
	Named
	Body T
}

func (a *API) listRoutes() {
	handleAll(a, route{"get-lists", http.MethodGet, "/v1/lists", access.Review, "List the lists", 0},
		func(r request, _ *none) ([]client.List, error) {
			return convert[[]client.List](a.Lists.All(r.caller)), nil
		})
	handle(a,
		route{"create-list", http.MethodPost, "/v1/lists", access.Manage, "Create an empty list", http.StatusCreated},
		func(r request, in *body[client.NewList]) (client.List, error) {
			return reply[client.List](a.Lists.CreateList(r, r.caller, convert[model.NewList](in.Body)))
		})
	handle(a, route{"get-list", http.MethodGet, "/v1/lists/{name}", access.Review, "Describe a list", 0},
		func(r request, in *Named) (client.List, error) {
			return reply[client.List](a.Lists.List(r.caller, in.Name))
		})
	handle(a,
		route{
			"delete-list", http.MethodDelete, "/v1/lists/{name}", access.Manage, "Delete a list that no scene uses", 0,
		},
		func(r request, in *struct {
			Named
			Transfer
		}) (client.Change, error) {
			return reply[client.Change](a.Lists.DeleteList(r, r.caller, in.Name))
		})

	handlePage(a,
		route{
			"get-entries", http.MethodGet, "/v1/lists/{name}/words", access.Review, "Search and page through a list", 0,
		},
		func(r request, in *struct {
			Named
			client.EntryQuery
		}) (client.Page[client.Entry], error) {
			return reply[client.Page[client.Entry]](a.Lists.Entries(r.caller, in.Name,
				convert[model.EntryQuery](in.EntryQuery)))
		})
	handle(a,
		route{
			"edit-list", http.MethodPatch, "/v1/lists/{name}/words", access.Manage,
			"Add, remove and switch entries, all or nothing", 0,
		},
		func(r request, in *namedBody[client.Edit]) (client.Change, error) {
			return reply[client.Change](a.Lists.Edit(r, r.caller, in.Name, convert[model.Edit](in.Body)))
		})
	handle(a,
		route{
			"roll-back", http.MethodPost, "/v1/lists/{name}/rollback", access.Manage,
			"Make a list what it was at a version", 0,
		},
		func(r request, in *struct {
			Named
			Transfer
			Body client.Rollback
		}) (client.Change, error) {
			return reply[client.Change](a.Lists.Rollback(r, r.caller, in.Name, convert[model.Rollback](in.Body)))
		})
	handle(a, route{"reload", http.MethodPost, "/v1/reload", access.Manage, "Pick up rows changed in SQL", 0},
		func(r request, _ *Transfer) (client.ReloadReport, error) {
			return reply[client.ReloadReport](a.Lists.Reload(r))
		})

	handlePage(a,
		route{"get-changes", http.MethodGet, "/v1/changes", access.Review, "Page through the history, newest first", 0},
		func(r request, in *client.HistoryQuery) (client.Page[client.Change], error) {
			return reply[client.Page[client.Change]](a.Lists.History(r, r.caller, convert[model.HistoryQuery](*in)))
		})
	handlePage(a,
		route{
			"get-differences", http.MethodGet, "/v1/changes/{version}/words", access.Review,
			"Page through what one version did to a list", 0,
		},
		func(r request, in *struct {
			Version int64 `path:"version"`
			client.Paging
		}) (client.Page[client.Difference], error) {
			return reply[client.Page[client.Difference]](a.Lists.Differences(r, r.caller, in.Version,
				convert[model.Paging](in.Paging)))
		})
}
