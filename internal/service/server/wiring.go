package server

import (
	"context"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/api"
	"github.com/wordsieve/wordsieve/internal/service/checks"
	"github.com/wordsieve/wordsieve/internal/service/cluster"
	"github.com/wordsieve/wordsieve/internal/service/comments"
	"github.com/wordsieve/wordsieve/internal/service/console"
	"github.com/wordsieve/wordsieve/internal/service/job"
	"github.com/wordsieve/wordsieve/internal/service/keys"
	"github.com/wordsieve/wordsieve/internal/service/learning"
	"github.com/wordsieve/wordsieve/internal/service/lists"
	"github.com/wordsieve/wordsieve/internal/service/preview"
	"github.com/wordsieve/wordsieve/internal/service/proposals"
	"github.com/wordsieve/wordsieve/internal/service/replica"
	"github.com/wordsieve/wordsieve/internal/service/retention"
	"github.com/wordsieve/wordsieve/internal/service/scenes"
	"github.com/wordsieve/wordsieve/internal/service/settings"
	"github.com/wordsieve/wordsieve/internal/service/statistics"
	"github.com/wordsieve/wordsieve/internal/service/store"
	"github.com/wordsieve/wordsieve/internal/service/webhooks"
	"github.com/wordsieve/wordsieve/internal/service/worker"
)

// bulkTurns is how many imports, exports and previews can run at once. Each can hold a whole list in memory.
const bulkTurns = 2

// wiring is what the server needs of a node's parts, once they are connected.
type wiring struct {
	// start loads the lists.
	start func(context.Context) error
	// background has the Run of each part that has jobs.
	background []func(context.Context)
	api        *api.API
	worker     worker.Parts // only of a worker
}

// wire makes the parts of a node, each from those before it. redis may be nil.
func wire(c *Config, name string, db *store.Store, redis *cluster.Redis) *wiring {
	metrics := prometheus.NewRegistry()
	metrics.MustRegister(
		collectors.NewGoCollector(),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}),
		store.Metrics{Store: db, Backlogs: !c.Worker},
	)
	kind := "serve"
	if c.Worker {
		kind = "worker"
	}
	bulk := make(job.Turns, bulkTurns)

	p := api.Parts{Log: c.Log, Metrics: metrics, Proxies: c.Proxies}
	p.Replica = replica.New(replica.Options{
		Store: db, Redis: redis, Log: c.Log, Metrics: metrics, Name: name, Kind: kind,
		Keys: access.NodeKeys{AdminToken: c.AdminToken, Rate: c.Rate},
	})
	p.Keys = keys.New(db, p.Replica, c.AdminToken != "", c.ShowFirstKey)
	p.Statistics = statistics.New(db, c.Log, metrics)
	previews := preview.New(db, p.Replica, bulk)
	p.Lists = lists.New(db, p.Replica, previews, bulk)

	w := &wiring{start: func(ctx context.Context) error { return p.Replica.Start(ctx, p.Keys.Prepare) }}
	reload := func(ctx context.Context) { p.Lists.Run(ctx, c.Log, c.ReloadEvery) }
	w.background = append(w.background, p.Replica.Run, p.Statistics.Run, reload)
	if c.Worker {
		p.Checks = checks.NewForWorker(p.Replica, p.Statistics, c.Log)
		w.api = api.NewForWorker(p)
		w.worker = worker.Parts{
			Name: name, Redis: redis, Replica: p.Replica, Checks: p.Checks, Log: c.Log, Metrics: metrics,
		}
		return w
	}

	p.Checks = checks.New(p.Replica, p.Statistics, c.Log)
	p.Scenes = scenes.New(db, p.Replica, p.Lists, previews, c.Log)
	p.Settings = settings.New(db, p.Replica)
	outbox := webhooks.NewOutbox(db, p.Replica)
	p.Comments = comments.New(db, p.Replica, p.Checks, outbox, p.Statistics, c.Log)
	p.Proposals = proposals.New(db, p.Replica, p.Scenes, p.Comments)
	courier := webhooks.NewCourier(outbox, p.Scenes, p.Settings, c.Log, metrics)
	p.Learning = learning.New(db, p.Replica, p.Proposals, c.Log)
	w.background = append(w.background, courier.Run, p.Learning.Run, retention.New(db, p.Replica, c.Log).Run)
	p.Webhooks = courier

	w.api = api.New(p)
	console.Mount(w.api.Handle, console.Parts{
		Learning:  p.Learning,
		Proposals: p.Proposals,
		Replica:   p.Replica, Checks: p.Checks, Comments: p.Comments, Lists: p.Lists, Scenes: p.Scenes,
		Settings: p.Settings, Keys: p.Keys, Statistics: p.Statistics, Log: c.Log, Proxies: c.Proxies,
		Webhooks: courier,
	})
	return w
}
