package server

import (
	"fmt"
	"strings"
	"testing"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/testbed"
)

// addTenant makes a scene with a list of the same name, which has a word of its own, and returns the list's edit.
func (n *node) addTenant(name string) client.Change {
	must(n.CreateList(n.t.Context(), client.NewList{Name: name}))
	must(n.PutScene(n.t.Context(), client.Scene{Name: name, Lists: []string{name}}))
	return n.add(name, wordsieve.Entry{Word: name + "word", Category: name})
}

func TestAHeldModeratorReadsOnlyTheListsOfItsScenes(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, n *node, _ *testbed.Database) {
		ctx := t.Context()
		earlier := n.addTenant("acme") // another tenant had the name before
		must(n.DeleteScene(ctx, "acme"))
		deletion := must(n.DeleteList(ctx, "acme"))
		own, foreign := n.addTenant("acme"), n.addTenant("rival")
		must(n.CreateList(ctx, client.NewList{Name: "allowed"}))
		scene := client.Scene{Name: "acme", Lists: []string{"acme"}, AllowLists: []string{"allowed"}}
		sceneVersion := must(n.PutScene(ctx, scene)).Version
		key := must(n.CreateKey(ctx, client.NewKey{Name: "mo", Role: client.Moderator, Scenes: []string{"acme"}}))
		mo := must(client.New(n.url, key.Token))
		names := func() (names []string) {
			for _, list := range must(mo.Lists(ctx)) {
				names = append(names, list.Name)
			}
			return names
		}
		equal(t, "its lists", names(), []string{"acme", "allowed"})

		for _, route := range []string{"lists/%s", "lists/%s/words", "lists/%s/export", "changes?list=%s"} {
			get := func(list string) answer { return n.request(key.Token, "GET", "/v1/"+fmt.Sprintf(route, list), "") }
			equal(t, route+" of its own", get("acme").status, 200)
			equal(t, route+" of another", get("rival").status, 404)
			asIfMissing := strings.ReplaceAll(get("nobody").body, "nobody", "rival")
			equal(t, route+" tells nothing", get("rival").body, asIfMissing)
		}
		history := must(mo.History(ctx, client.HistoryQuery{List: "acme"})).Items
		equal(t, "its history, since the list was made again", len(history), 2)
		equal(t, "an admin's", len(must(n.History(ctx, client.HistoryQuery{List: "acme"})).Items), 5)
		wantRefusal(t, errOf(mo.History(ctx, client.HistoryQuery{Name: "rival"})), 403, "may not")
		equal(t, "its own edit", must(mo.Differences(ctx, own.Version, client.Paging{})).Items[0].Word, "acmeword")
		for _, version := range []uint64{earlier.Version, deletion.Version, foreign.Version, sceneVersion, 999} {
			wantRefusal(t, errOf(mo.Differences(ctx, version, client.Paging{})), 404, "there is no version")
		}
		equal(t, "its scenes", len(must(mo.Scenes(ctx))), 1)
		wantRefusal(t, errOf(mo.Scene(ctx, "rival")), 403, "may not use")

		scene.AllowLists = nil
		must(n.PutScene(ctx, scene))
		equal(t, "once its scene drops a list", names(), []string{"acme"})
	})
}

func TestAHeldModeratorCountsOnlyItsScenes(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, n *node, _ *testbed.Database) {
		ctx := t.Context()
		for _, name := range []string{"acme", "beta", "rival"} {
			n.addTenant(name)
			n.hitWords(name, name+"word")
		}
		must(n.DeleteScene(ctx, "beta"))
		must(n.PutScene(ctx, client.Scene{Name: "beta", Lists: []string{"acme"}}))
		n.hitWords("beta", "acmeword")
		mo := n.newClient("mo", client.Moderator, "acme", "beta")

		equal(t, "entries", must(mo.Hits(ctx, client.HitQuery{})),
			[]client.HitCount{{Category: "acme", Word: "acmeword", Hits: 2}})
		equal(t, "scenes", must(mo.Hits(ctx, client.HitQuery{By: "scene"})),
			[]client.HitCount{{Scene: "acme", Hits: 1}, {Scene: "beta", Hits: 1}})
		equal(t, "another's word", len(must(mo.Hits(ctx, client.HitQuery{Word: "rivalword"}))), 0)
		equal(t, "verdicts", must(mo.Verdicts(ctx, client.Period{}))[0].Texts, 2)
		equal(t, "of one scene", must(mo.Verdicts(ctx, client.Period{Scene: "beta"}))[0].Texts, 1)
		equal(t, "an admin's", must(n.Verdicts(ctx, client.Period{}))[0].Texts, 4)
		for _, scene := range []string{"rival", "nobody"} {
			period := client.Period{Scene: scene}
			wantRefusal(t, errOf(mo.Verdicts(ctx, period)), 403, "may not use")
			wantRefusal(t, errOf(mo.Hits(ctx, client.HitQuery{Period: period})), 403, "may not use")
		}
		wantRefusal(t, errOf(mo.Nodes(ctx)), 403, "held to scenes")
	})
}
