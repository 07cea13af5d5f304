package replica

import (
	"context"
	"time"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// A node says how it is every reportEvery. One that has not counts as silent, and later is forgotten.
const (
	reportEvery = 10 * time.Second
	silentAfter = 3 * reportEvery
	forgetAfter = time.Hour
)

// report stores this node's version, if that is news or it is time to show that the node lives.
func (r *Replica) report(ctx context.Context) error {
	if err := r.reporting.Take(ctx); err != nil {
		return err
	}
	defer r.reporting.Give()
	n := r.reported
	if !r.Ready() || n.Version == r.Version() && time.Since(n.SeenAt) < reportEvery {
		return nil
	}
	n.Version, n.SeenAt = r.Version(), store.Now()
	err := r.store.Write(ctx, func(t *store.Tx) error { return t.PutNode(n) })
	if err == nil {
		r.reported = n
	}
	return err
}

// leave takes this node off the table, with those that died long ago.
func (r *Replica) leave(ctx context.Context) error {
	return r.store.Write(ctx, func(t *store.Tx) error {
		return t.DeleteNodes(r.reported.Name, time.Now().Add(-forgetAfter))
	})
}

// Nodes returns each node's version and lag. Nodes serve all scenes, so a caller that is held to some is refused.
func (r *Replica) Nodes(ctx context.Context, c *access.Caller) (nodes []model.Node, err error) {
	if err := c.May(access.Monitor); err != nil {
		return nil, err
	}
	_ = r.report(ctx) // a database that takes no writes can still show what the nodes last said
	err = r.store.Do(ctx, func(t *store.Tx) (err error) {
		nodes, err = t.Nodes(time.Now().Add(-forgetAfter))
		return err
	})
	for i := range nodes {
		nodes[i].Silent = time.Since(nodes[i].SeenAt) > silentAfter
	}
	return nodes, err
}
