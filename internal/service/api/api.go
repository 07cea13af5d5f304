// Package api is the service's HTTP routes and their OpenAPI document.
//
// It is a way in, and has no rules of its own. It checks a request's key, converts what package client sends into
// the types of package model, calls the package that does the work, and converts the answer back.
package api

import (
	"context"
	"log/slog"
	"net/http"
	"net/netip"
	"sync/atomic"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"golang.org/x/sync/semaphore"

	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/checks"
	"github.com/wordsieve/wordsieve/internal/service/comments"
	"github.com/wordsieve/wordsieve/internal/service/keys"
	"github.com/wordsieve/wordsieve/internal/service/learning"
	"github.com/wordsieve/wordsieve/internal/service/lists"
	"github.com/wordsieve/wordsieve/internal/service/proposals"
	"github.com/wordsieve/wordsieve/internal/service/replica"
	"github.com/wordsieve/wordsieve/internal/service/scenes"
	"github.com/wordsieve/wordsieve/internal/service/settings"
	"github.com/wordsieve/wordsieve/internal/service/statistics"
	"github.com/wordsieve/wordsieve/internal/service/webhooks"
)

// Limits on a request. Those on its content are in the packages that do the work.
const (
	maxBody = 16 << 20
	// BodyTimeout is the time to send a request, or receive an answer, but for a list file.
	BodyTimeout = 30 * time.Second
	fileTimeout = 10 * time.Minute
)

// Parts are the parts of a node that the routes call.
type Parts struct {
	Replica    *replica.Replica
	Checks     *checks.Service
	Comments   *comments.Service
	Learning   *learning.Service
	Lists      *lists.Service
	Proposals  *proposals.Service
	Scenes     *scenes.Service
	Settings   *settings.Service
	Keys       *keys.Service
	Statistics *statistics.Service
	Webhooks   *webhooks.Courier
	Log        *slog.Logger
	Metrics    *prometheus.Registry
	// Proxies are the networks whose X-Forwarded-For is believed.
	Proxies []netip.Prefix
}

// API is an [http.Handler].
type API struct {
	Parts
	mux      *http.ServeMux
	huma     huma.API
	requests *prometheus.CounterVec
	draining atomic.Bool
	bodies   *semaphore.Weighted // the bytes of the large ones in flight

	wrongKeys     *wrongKeys
	wrongKeyCount prometheus.Counter
}

// NewForWorker returns only the routes of health and metrics, which need no parts but Replica and Keys.
func NewForWorker(parts Parts) *API {
	a := &API{Parts: parts, mux: http.NewServeMux(), bodies: newBodyBudget(), wrongKeys: newWrongKeys()}
	a.wrongKeyCount = promauto.With(parts.Metrics).NewCounter(prometheus.CounterOpts{
		Name: "wordsieve_wrong_keys_total", Help: "Requests to the API whose key is unknown or revoked.",
	})
	a.requests = promauto.With(parts.Metrics).NewCounterVec(prometheus.CounterOpts{
		Name: "wordsieve_http_requests_total", Help: "Requests answered.",
	}, []string{"route", "status"})
	a.huma = huma.NewAPI(config(), gate{a})
	a.mux.HandleFunc("/", a.noRoute)
	a.nodeRoutes()
	return a
}

// New returns all the routes of a node.
func New(parts Parts) *API {
	a := NewForWorker(parts)
	a.checkRoutes()
	a.openAIRoutes()
	a.commentRoutes()
	a.readerRoutes()
	a.moderatorRoutes()
	a.authorRoutes()
	a.learningRoutes()
	a.listRoutes()
	a.proposalRoutes()
	a.fileRoutes()
	a.settingRoutes()
	a.webhookRoutes()
	a.statRoutes()
	completeDocument(a.huma.OpenAPI())
	return a
}

func (a *API) ServeHTTP(w http.ResponseWriter, r *http.Request) { a.mux.ServeHTTP(w, r) }

// Handle adds a route that is not part of the API, and checks its callers by itself.
func (a *API) Handle(pattern string, handler http.Handler) { a.mux.Handle(pattern, handler) }

// Drain makes the node say that it is not ready, so that a load balancer moves on.
func (a *API) Drain() { a.draining.Store(true) }

// route describes one operation.
type route struct {
	id, method, path string
	needs            access.Permission // zero if it is open to all
	summary          string
	status           int // of success, if it is not 200
}

func (r route) operation() huma.Operation {
	op := huma.Operation{
		OperationID: r.id, Method: r.method, Path: r.path, Summary: r.summary, DefaultStatus: r.status,
		MaxBodyBytes: maxBody, BodyReadTimeout: BodyTimeout, Metadata: map[string]any{permissionKey: r.needs},
	}
	if r.needs != 0 {
		op.Security = []map[string][]string{{"key": {}}}
		op.Extensions = map[string]any{"x-roles": r.needs.Roles()}
		op.Parameters = []*huma.Param{{
			Name: client.MinVersionHeader, In: "header", Schema: &huma.Schema{Type: huma.TypeInteger},
			Description: "Wait, for two seconds at most, until this node has this version.",
		}}
	}
	return op
}

// request is what a handler knows besides its input.
type request struct {
	context.Context
	caller *access.Caller // nil on an open route
}

// register adds an operation whose output is as huma wants it.
func register[In, Out any](a *API, op huma.Operation, handler func(request, *In) (*Out, error)) {
	huma.Register(a.huma, op, func(ctx context.Context, in *In) (*Out, error) {
		caller, _ := ctx.Value(callerKey{}).(*access.Caller)
		out, err := handler(request{ctx, caller}, in)
		if err != nil {
			return nil, a.problem(op.OperationID, err)
		}
		return out, nil
	})
}

// body is an input or output that is only JSON.
type body[T any] struct{ Body T }

// handle adds a route that answers with JSON.
func handle[In, Out any](a *API, r route, handler func(request, *In) (Out, error)) {
	register(a, r.operation(), func(req request, in *In) (*body[Out], error) {
		out, err := handler(req, in)
		return &body[Out]{out}, err
	})
}

// handlePage adds a route that answers with a page, whose items are never null.
func handlePage[In, Item any](a *API, r route, handler func(request, *In) (client.Page[Item], error)) {
	handle(a, r, func(req request, in *In) (client.Page[Item], error) {
		page, err := handler(req, in)
		if page.Items == nil {
			page.Items = []Item{}
		}
		return page, err
	})
}

// handleAll adds a route that answers with one page of all there is.
func handleAll[In, Item any](a *API, r route, handler func(request, *In) ([]Item, error)) {
	handlePage(a, r, func(req request, in *In) (client.Page[Item], error) {
		items, err := handler(req, in)
		return client.Page[Item]{Items: items}, err
	})
}

// Huma passes over embedded structs that are not exported.
type (
	// Named is the input of a route with a name in its path.
	Named struct {
		Name string `path:"name"`
	}
	// Identified is the input of a route with a comment's id in its path.
	Identified struct {
		ID string `path:"id"`
	}
	none = struct{}
)
