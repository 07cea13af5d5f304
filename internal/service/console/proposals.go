package console

import (
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
)

func (v *visit) proposals() error {
	q := model.ProposalQuery{Scene: v.get("scene"), Paging: model.Paging{After: v.get("after"), Limit: pageSize}}
	page, err := v.Proposals.Waiting(v, v.caller, q)
	if err != nil {
		return err
	}
	count, err := v.Proposals.Count(v, v.caller)
	if err != nil {
		return err
	}
	return v.page("proposals", v.t("Proposals", "提议"), "proposals",
		data{"Proposals": page.Items, "Count": cappedCount(count), "Scene": q.Scene, "Next": v.nextPage(page.Next)})
}

func (v *visit) previewProposal() error {
	proposal, preview, err := v.Proposals.Preview(v, v.caller, v.get("id"))
	if err != nil {
		return v.proposalError(err)
	}
	d := data{"Proposal": proposal, "Preview": preview, "Always": true, "Save": v.t("Accept", "采纳")}
	var source model.FullComment
	if proposal.CommentID != "" {
		source, err = v.Comments.FullComment(v, v.caller, proposal.CommentID, model.Bytes)
		if err != nil {
			return v.proposalError(err)
		}
		d["Source"] = card{FullComment: source}
	}
	if proposal.Kind == model.ProposeAllow {
		preview.Warning = v.bareEntryWarning(proposal.Scene, source.Hits, proposal.Phrase)
	}
	return v.fragment("proposal", d)
}

func (v *visit) acceptProposal() error {
	change, err := v.Proposals.Accept(v, v.caller, v.get("id"))
	return v.saved(change.Version, v.proposalError(err), "proposals")
}

func (v *visit) dismissProposal() error {
	if _, err := v.Proposals.Dismiss(v, v.caller, v.get("id")); err != nil {
		return v.proposalError(err)
	}
	return v.redirect(link("proposals"))
}

// proposalError says why a proposal that the page shows may be missing.
func (v *visit) proposalError(err error) error {
	if refusal.NotFound.Matches(err) {
		return refusal.NotFound.Errorf("%s", v.t(
			"This proposal has been settled or withdrawn. Reload the page.", "该提议已被处理或撤回，请刷新页面。"))
	}
	return err
}
