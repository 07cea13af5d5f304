package store

import (
	"context"
	"time"

	"github.com/prometheus/client_golang/prometheus"
)

// backlogTimeout keeps a slow database from failing a whole scrape.
const backlogTimeout = 3 * time.Second

var failedWrites = prometheus.NewDesc("wordsieve_failed_writes_total", "Writes to the database that failed.",
	[]string{"cause"}, nil)

// Metrics is a [prometheus.Collector] of the database's health.
// Some of its metrics are absent while the database is down, so it describes none in advance.
type Metrics struct {
	Store *Store
	// Backlogs adds the comments and the events that wait, which costs two queries.
	Backlogs bool
}

// Describe sends nothing.
func (Metrics) Describe(chan<- *prometheus.Desc) {}

// Collect sends the metrics as they are now.
func (m Metrics) Collect(out chan<- prometheus.Metric) {
	s := m.Store
	out <- boolGauge("database_up", "Whether the database answers.", s.Up())
	out <- boolGauge("database_writable", "Whether the database takes writes.", s.Up() && s.WriteFault() == "")
	out <- boolGauge("database_damaged", "Whether the SQLite file was found damaged.", s.Damage() != nil)
	for fault, n := range s.FailedWrites() {
		out <- prometheus.MustNewConstMetric(failedWrites, prometheus.CounterValue, float64(n), string(fault))
	}
	if !m.Backlogs {
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), backlogTimeout)
	defer cancel()
	backlog := func(name, what string, read func(*Tx) (Backlog, error)) {
		_ = s.Do(ctx, func(t *Tx) error { // after an error they are absent, which is truer than zero
			b, err := read(t)
			if err != nil {
				return err
			}
			age := 0.0
			if b.Length > 0 {
				age = time.Since(b.Oldest).Seconds()
			}
			out <- gauge(name+"_length", "How many "+what+".", float64(b.Length))
			out <- gauge(name+"_age_seconds", "How long the oldest has waited.", age)
			return nil
		})
	}
	backlog("queue", "comments wait for a moderator", func(t *Tx) (Backlog, error) { return t.Pending() })
	backlog("outbox", "webhooks wait for delivery", (*Tx).Undelivered)
}

func gauge(name, help string, value float64) prometheus.Metric {
	description := prometheus.NewDesc("wordsieve_"+name, help, nil, nil)
	return prometheus.MustNewConstMetric(description, prometheus.GaugeValue, value)
}

func boolGauge(name, help string, value bool) prometheus.Metric {
	if value {
		return gauge(name, help, 1)
	}
	return gauge(name, help, 0)
}
