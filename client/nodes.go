package client

import (
	"context"
	"time"
)

// MinVersionHeader makes a node wait, for two seconds at most, until it has a version.
const MinVersionHeader = "Wordsieve-Min-Version"

// AtLeast returns a client whose calls are answered by this version or a later one,
// whichever node they reach. A node that cannot get it in two seconds answers 503.
func (c *Client) AtLeast(version uint64) *Client {
	later := *c
	later.minVersion = max(c.minVersion, version)
	return &later
}

// Node is what a process last said of itself. It says so within a second of a change.
type Node struct {
	Name       string    `json:"name"`
	Kind       string    `json:"kind" doc:"serve or worker."`
	Version    uint64    `json:"version"`
	Lag        uint64    `json:"lag" doc:"The versions that it lacks."`
	LagSeconds float64   `json:"lag_seconds" doc:"The age of the first of them."`
	StartedAt  time.Time `json:"started_at"`
	SeenAt     time.Time `json:"seen_at"`
	Silent     bool      `json:"silent" doc:"It has said nothing for 30 seconds, so it is dead or cut off. After an hour it is forgotten."`
}

// Nodes returns the nodes, by name. A key that is held to scenes is refused.
func (c *Client) Nodes(ctx context.Context) ([]Node, error) { return all[Node](ctx, c, "/v1/nodes") }
