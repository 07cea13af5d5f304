package api

import (
	"net/http"

	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
)

func (a *API) proposalRoutes() {
	const proposals = "/v1/proposals"
	handle(a, route{"propose", http.MethodPost, proposals, access.Review, "Propose an allow phrase or an entry", 0},
		func(r request, in *body[client.NewProposal]) (client.Proposal, error) {
			proposal, _, err := a.Proposals.Propose(r, r.caller, convert[model.NewProposal](in.Body))
			return reply[client.Proposal](proposal, err)
		})
	handlePage(a,
		route{"get-proposals", http.MethodGet, proposals, access.Review, "Page through the proposals that wait", 0},
		func(r request, in *client.ProposalQuery) (client.Page[client.Proposal], error) {
			query := convert[model.ProposalQuery](*in)
			return reply[client.Page[client.Proposal]](a.Proposals.Waiting(r, r.caller, query))
		})
	handle(a,
		route{"accept-proposal", http.MethodPost, proposals + "/{id}/accept", access.Manage, "Accept a proposal", 0},
		func(r request, in *Identified) (client.Change, error) {
			return reply[client.Change](a.Proposals.Accept(r, r.caller, in.ID))
		})
	handle(a,
		route{"dismiss-proposal", http.MethodPost, proposals + "/{id}/dismiss", access.Manage, "Dismiss a proposal", 0},
		func(r request, in *Identified) (client.Proposal, error) {
			return reply[client.Proposal](a.Proposals.Dismiss(r, r.caller, in.ID))
		})
}
