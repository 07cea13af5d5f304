package api

import (
	"net/http"

	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
)

func (a *API) statRoutes() {
	handleAll(a,
		route{
			"get-hits", http.MethodGet, "/v1/stats/hits", access.Review,
			"Count hits, and how often moderators overturn them", 0,
		},
		func(r request, in *client.HitQuery) ([]client.HitCount, error) {
			return reply[[]client.HitCount](a.Statistics.Hits(r, r.caller, convert[model.HitQuery](*in)))
		})
	handleAll(a, route{"get-verdicts", http.MethodGet, "/v1/stats/verdicts", access.Review, "Count verdicts", 0},
		func(r request, in *client.Period) ([]client.VerdictCount, error) {
			return reply[[]client.VerdictCount](a.Statistics.Verdicts(r, r.caller, convert[model.Period](*in)))
		})
}
