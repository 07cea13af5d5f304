package server

import (
	"strings"
	"testing"

	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/testbed"
)

func TestFilteringChanges(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, n *node, _ *testbed.Database) {
		ctx := t.Context()
		n.addTenant("acme")
		ann := n.newClient("ann", client.Admin)
		must(ann.CreateList(ctx, client.NewList{Name: "spam"}))
		must(ann.DeleteScene(ctx, "acme"))
		for q, want := range map[client.HistoryQuery]string{
			{By: "ann"}:                      "delete scene acme, create list spam",
			{By: "ann", Subject: "list"}:     "create list spam",
			{Subject: "key"}:                 "create key ann",
			{Name: "acme", Subject: "scene"}: "delete scene acme, create scene acme",
			{Name: "acme"}:                   "delete scene acme, edit list acme, create scene acme, create list acme",
			{List: "acme", By: "ann"}:        "",
			{By: "a\x00n"}:                   "",
		} {
			var got []string
			for q.Limit = 1; ; {
				page := must(n.History(ctx, q))
				for _, c := range page.Items {
					got = append(got, c.Operation+" "+c.Subject+" "+c.Name)
				}
				q.After = page.Next
				if q.After == "" {
					break
				}
			}
			equal(t, "changes", strings.Join(got, ", "), want)
		}
	})
}
