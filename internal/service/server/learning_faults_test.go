package server

import (
	"fmt"
	"log/slog"
	"testing"

	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/store"
	"github.com/wordsieve/wordsieve/internal/testbed"
	"github.com/wordsieve/wordsieve/internal/testbed/posts"
)

func TestOnlyATextThatWasReadCountsAsAgreed(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, n *node, _ *testbed.Database) {
		ctx, w := t.Context(), posts.New(6)
		must(n.ImportExamples(ctx, "default", history(w)))
		n.configure(func(s *client.Scene) { s.Learning = client.Learning{Mode: "on"} })
		n.retrain("default")
		const begging = "跪求各位打赏"
		must(n.Decide(ctx, n.submitAs("read", begging).ID, reject))
		must(n.Decide(ctx, n.submitAs("excused", begging).ID, approve))
		n.submitAs("waiting", begging)

		n.submitAs("blocked", begging)
		block := client.NewStanding{Standing: client.Blocked, RejectWaiting: true}
		must(n.SetStanding(ctx, "default", "blocked", block))
		swapped := must(n.Decide(ctx, n.submitAs("editor", w.Clean()).ID, reject))
		must(n.EditComment(ctx, swapped.ID, begging))

		var agreed, disagreed, undecided int
		for _, day := range must(n.Learning(ctx, "default")).Days {
			agreed += day.Agreed
			disagreed += day.Disagreed
			undecided += day.Undecided
		}
		equal(t, "agreed, disagreed and undecided", []int{agreed, disagreed, undecided}, []int{1, 1, 1})
	})
}

func TestSuggestionsGoWithTheirExamples(t *testing.T) {
	n := startOnSQLite(t)
	ctx := t.Context()
	must(n.ImportExamples(ctx, "default", history(posts.New(4))))
	n.configure(func(s *client.Scene) { s.Learning = client.Learning{Mode: "shadow"} })
	must(n.Propose(ctx, client.NewProposal{Kind: client.ProposeAllow, Phrase: "an admin's own"}))
	waiting := func() int {
		n.retrain("default")
		return len(must(n.Proposals(ctx, client.ProposalQuery{})).Items)
	}
	equal(t, "with the examples", waiting(), 2)
	must(n.DeleteExamples(ctx, "default"))
	equal(t, "without them", waiting(), 1)
}

// A round can outlast its scene, whose name another tenant may have by then.
func TestARoundCannotProposeToALaterSceneOfItsName(t *testing.T) {
	ctx, log := t.Context(), slog.New(slog.DiscardHandler)
	source := testbed.NewDatabase(t, testbed.SQLite).Source
	n := start(t, source)
	shop := client.Scene{Name: "shop", Lists: []string{"default"}}
	must(n.PutScene(ctx, shop))

	db := must(store.Open(source, log))
	t.Cleanup(func() { db.Close() })
	must(db.Probe(ctx))
	trainer := wire(&Config{Options: Options{Log: log}}, "trainer", db, nil)
	must(0, trainer.start(ctx))
	round := access.ServiceIn(trainer.api.Replica.View().Scenes["shop"].Key)
	propose := func(phrase string) error {
		proposal := model.NewProposal{Scene: "shop", Kind: model.ProposeAllow, Phrase: phrase}
		_, _, err := trainer.api.Proposals.Propose(ctx, round, proposal)
		return err
	}
	equal(t, "in its own scene", propose("first phrase"), nil)

	must(n.DeleteScene(ctx, "shop"))
	must(n.PutScene(ctx, shop))
	equal(t, "in the next", fmt.Sprint(propose("second phrase")), access.ForbiddenScene("shop").Error())
}
