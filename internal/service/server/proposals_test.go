package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"testing"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/proposals"
	"github.com/wordsieve/wordsieve/internal/testbed"
)

func TestProposalsAreAcceptedOrRefused(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, n *node, _ *testbed.Database) {
		ctx, mo := t.Context(), n.newClient("mo", client.Moderator)
		n.add("default", wordsieve.Entry{Word: "苹果"})
		comment := n.submit("苹果手机")
		must(n.Report(ctx, comment.ID, client.NewReport{Reporter: "bo"}))
		phrase := client.NewProposal{Kind: client.ProposeAllow, Phrase: "苹果手机", CommentID: comment.ID}
		first := must(mo.Propose(ctx, phrase))
		equal(t, "who and where", first.By+" "+first.Scene, "mo default")
		equal(t, "the same again", must(n.Propose(ctx, phrase)), first)

		equal(t, "the list", must(n.AcceptProposal(ctx, first.ID)).Name, "default-allow")
		got := must(n.FullComment(ctx, comment.ID))
		equal(t, "text, revision and reports", fmt.Sprint(got.VisibleText, got.Revision, got.OpenReports), "苹果手机2 1")
		wantRefusal(t, errOf(n.AcceptProposal(ctx, first.ID)), 404, "no proposal")

		entry := client.NewProposal{Kind: client.ProposeEntry, Phrase: "葡萄", Risk: wordsieve.High}
		must(n.AcceptProposal(ctx, must(mo.Propose(ctx, entry)).ID))
		equal(t, "the entry", n.submit("葡萄").Status, client.Rejected)

		must(n.PutScene(ctx, client.Scene{Name: "shop", Lists: []string{"default"}}))
		for detail, wrong := range map[string]client.NewProposal{
			"no category":   {Kind: client.ProposeAllow, Phrase: "a b", Category: "ads"},
			"add[0]":        {Kind: client.ProposeAllow, Phrase: " "},
			"negative":      {Kind: client.ProposeEntry, Phrase: "a b", Figures: &client.ProposalFigures{Gained: -1}},
			"another scene": {Kind: client.ProposeAllow, Phrase: "a b", Scene: "shop", CommentID: comment.ID},
		} {
			wantRefusal(t, errOf(mo.Propose(ctx, wrong)), 422, detail)
		}

		must(mo.Propose(ctx, phrase))
		must(mo.Propose(ctx, client.NewProposal{Kind: client.ProposeAllow, Phrase: "a b", Scene: "shop"}))
		equal(t, "in one scene", len(must(mo.Proposals(ctx, client.ProposalQuery{Scene: "shop"})).Items), 1)
		equal(t, "deleting the comment", n.DeleteComment(ctx, comment.ID), nil)
		must(n.DeleteScene(ctx, "shop"))
		equal(t, "those left", len(must(mo.Proposals(ctx, client.ProposalQuery{})).Items), 0)
	})
}

// proposerOn starts another node, and returns a way to propose an entry there as the service.
func proposerOn(t *testing.T, db *testbed.Database) func(phrase string) (model.Proposal, error) {
	s := must(Start(t.Context(), config(db.Source, io.Discard)))
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan error)
	go func() { done <- s.Run(ctx) }()
	t.Cleanup(func() {
		cancel()
		equal(t, "stopping", <-done, nil)
	})
	service := &access.Caller{NewKey: model.NewKey{Name: access.ByService}}
	return func(phrase string) (model.Proposal, error) {
		entry := model.NewProposal{Kind: model.ProposeEntry, Phrase: phrase}
		p, _, err := s.wired.api.Proposals.Propose(ctx, service, entry)
		return p, err
	}
}

func TestTheServiceCannotRepeatADismissedProposal(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, n *node, db *testbed.Database) {
		ctx, suggest := t.Context(), proposerOn(t, db)
		equal(t, "the proposer", must(n.DismissProposal(ctx, must(suggest("葡萄")).ID)).By, "(service)")
		equal(t, "again", errors.Is(errOf(suggest("葡萄")), proposals.ErrDismissed), true)

		comment := n.submit("葡萄")
		must(n.Propose(ctx, client.NewProposal{Kind: client.ProposeEntry, Phrase: "葡萄", CommentID: comment.ID}))
		equal(t, "deleting the comment", n.DeleteComment(ctx, comment.ID), nil)
		equal(t, "after a person's has gone", errors.Is(errOf(suggest("葡萄")), proposals.ErrDismissed), true)
	})
}

func TestOnlySoManyProposalsWait(t *testing.T) {
	t.Parallel()
	db := testbed.NewDatabase(t, testbed.SQLite)
	n, ctx := start(t, db.Source), t.Context()
	suggest := proposerOn(t, db)
	propose := func(i int) error {
		return errOf(n.Propose(ctx, client.NewProposal{Kind: client.ProposeAllow, Phrase: fmt.Sprint("phrase ", i)}))
	}
	for i := range proposals.MaxWaiting {
		if i == proposals.MaxWaiting/2 {
			equal(t, "the service", fmt.Sprint(errOf(suggest("葡萄"))),
				"there can be at most 100 proposals waiting in a scene")
		}
		equal(t, "proposing", propose(i), nil)
	}
	wantRefusal(t, propose(-1), 409, "at most 200")
	first := must(n.Proposals(ctx, client.ProposalQuery{}))
	second := must(n.Proposals(ctx, client.ProposalQuery{Paging: client.Paging{After: first.Next}}))
	equal(t, "the second page", second.Items[0].Phrase+second.Next, "phrase 100")
}
