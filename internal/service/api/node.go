package api

import (
	"encoding/json"
	"net/http"
	"sync"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humago"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/service/access"
)

// maxScrapes bounds the scrapes under way, each of which queries the database.
const maxScrapes = 4

type health struct {
	Status     string `json:"status" enum:"ok"`
	Database   string `json:"database,omitempty" enum:"up,down" doc:"A node answers checks, and so is ready, while it is down."`
	WriteFault string `json:"write_fault,omitempty" doc:"Why a database that is up takes no writes, such as disk_full."`
}

// nodeRoutes adds those that say how this node and the others are.
func (a *API) nodeRoutes() {
	handle(a, route{"get-health", http.MethodGet, "/healthz", 0, "Say that the process is alive", 0},
		func(request, *none) (health, error) { return health{Status: "ok"}, nil })
	handle(a, route{"get-readiness", http.MethodGet, "/readyz", 0, "Say whether the node can answer checks", 0},
		func(request, *none) (health, error) {
			switch {
			case a.draining.Load():
				return health{}, problemOf(http.StatusServiceUnavailable, "this node is shutting down")
			case a.Replica.Database().Damaged:
				return health{}, problemOf(http.StatusServiceUnavailable, "the database is damaged; see the node's log")
			case !a.Replica.Ready():
				return health{}, problemOf(http.StatusServiceUnavailable, "this node does not have its lists yet")
			case a.Replica.Database().Up:
				return health{Status: "ok", Database: "up", WriteFault: a.Replica.Database().WriteFault}, nil
			}
			return health{Status: "ok", Database: "down"}, nil
		})

	handleAll(a, route{"get-nodes", http.MethodGet, "/v1/nodes", access.Review, "Show each node's version and lag", 0},
		func(r request, _ *none) ([]client.Node, error) {
			return reply[[]client.Node](a.Replica.Nodes(r, r.caller))
		})

	metrics := promhttp.HandlerFor(a.Metrics,
		promhttp.HandlerOpts{MaxRequestsInFlight: maxScrapes, ErrorHandling: promhttp.ContinueOnError})
	register(a,
		route{
			"get-metrics", http.MethodGet, "/metrics", access.Monitor, "Read metrics in Prometheus's format", 0,
		}.operation(),
		func(request, *none) (*huma.StreamResponse, error) {
			return &huma.StreamResponse{Body: func(ctx huma.Context) {
				r, w := humago.Unwrap(ctx)
				metrics.ServeHTTP(w, r)
			}}, nil
		})

	document := sync.OnceValues(func() ([]byte, error) { return json.Marshal(a.huma.OpenAPI()) })
	handle(a, route{"get-openapi", http.MethodGet, "/openapi.json", 0, "Read this document", 0},
		func(request, *none) (json.RawMessage, error) { return document() })
}
