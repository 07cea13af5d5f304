package console

import (
	"cmp"
	"slices"
	"time"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
)

// topEntries is the number of rows in each ranking.
const topEntries = 8

func (v *visit) overview() error {
	span, step, steps := cmp.Or(v.get("span"), "day"), 24*time.Hour, 30
	p := model.Period{Interval: "day", Scene: v.get("scene")}
	switch span {
	case "day":
		p.Interval, step, steps = "hour", time.Hour, 24
	case "week":
		steps = 7
	}
	p.To = time.Now().UTC().Truncate(step).Add(step)
	p.From = p.To.Add(-time.Duration(steps) * step)
	whole := model.Period{From: p.From, To: p.To, Scene: p.Scene}

	// If the database is down this fails, and the rest need not be tried.
	verdicts, err := v.Statistics.Verdicts(v, v.caller, p)
	if err != nil {
		return err
	}
	categories, errCategories := v.Statistics.Hits(v, v.caller,
		model.HitQuery{Period: whole, By: "category", Limit: topEntries})
	most, errMost := v.Statistics.Hits(v, v.caller, model.HitQuery{Period: whole, Limit: topEntries})
	overturned, errOverturned := v.Statistics.Hits(v, v.caller,
		model.HitQuery{Period: whole, Sort: "overturned", Limit: topEntries})
	queue, errQueue := v.Comments.Pending(v, v.caller)
	if err := cmp.Or(errCategories, errMost, errOverturned, errQueue); err != nil {
		return err
	}
	chart, totals := verdictChart(verdicts, p.From, step, steps)
	var all int64
	for _, total := range totals {
		all += total.Count
	}
	d := data{
		"Span": span, "Scene": p.Scene, "Scenes": v.Scenes.All(v.caller), "Interval": p.Interval,
		"Verdicts": chart, "Totals": totals, "All": all,
		"Flagged":    100 * float64(all-totals[wordsieve.Pass].Count) / float64(max(all, 1)),
		"Categories": bars(categories), "Most": bars(most),
		"Overturned": slices.DeleteFunc(overturned, func(c model.HitCount) bool { return c.Overturned == 0 }),
		"Queue":      queue,
	}
	if v.may(access.Monitor) {
		if err := v.addNodeFigures(d, whole); err != nil {
			return err
		}
	}
	return v.page("overview", v.t("Overview", "概览"), "overview", d)
}

// addNodeFigures adds the parts of the overview that are about all scenes at once.
func (v *visit) addNodeFigures(d data, p model.Period) error {
	latency, err := v.Statistics.Latency(v, v.caller, p)
	if err != nil {
		return err
	}
	d["Latency"], d["Median"], d["P99"] = latencyChart(latency), quantile(latency, 0.5), quantile(latency, 0.99)
	d["Monitor"] = true
	d["Nodes"], err = v.Replica.Nodes(v, v.caller)
	return err
}
