package console

import (
	"encoding/json"

	"github.com/wordsieve/wordsieve/internal/service/comments"
)

// queueChanges answers the page's poll with its counts, its claims, and the cards that are out of date.
func (v *visit) queueChanges() error {
	cards, claims, err := v.changedCards(func(comments.State) bool { return false })
	if err != nil {
		return err
	}
	counts, err := v.tabCounts(v.get("scene"))
	if err != nil {
		return err
	}
	return v.fragment("queue-changes", data{"Cards": cards, "Claims": claims, "Counts": counts})
}

// changedCards returns those of the page's open cards that have changed, or that are wanted anyway.
// For the rest it says, by id, who else is looking at them.
func (v *visit) changedCards(wanted func(comments.State) bool) (cards []card, claims map[string]string, err error) {
	refs := v.refs("seen")
	states, err := v.Comments.States(v, v.caller, idsOfRefs(refs))
	if err != nil {
		return nil, nil, err
	}
	claims = map[string]string{}
	for _, ref := range refs {
		state, exists := states[ref.id]
		if exists && state.Revision == ref.revision && state.OpenReports == ref.openReports && !wanted(state) {
			claims[ref.id] = v.describeClaim(state.ClaimedBy)
			continue
		}
		c, err := v.rereadChanged(ref)
		if err != nil {
			return nil, nil, err
		}
		cards = append(cards, c)
	}
	return cards, claims, nil
}

// claimCard claims the first of some comments that is free. It answers in JSON, since the script moves the focus.
func (v *visit) claimCard() error {
	claims, err := v.Comments.Claim(v, v.caller, idsOfRefs(v.refs("id")))
	if err != nil {
		return err
	}
	others := map[string]string{}
	for id, claimant := range claims.Others {
		others[id] = v.describeClaim(claimant)
	}
	v.w.Header().Set("Content-Type", "application/json")
	return json.NewEncoder(v.w).Encode(data{"claimed": claims.Claimed, "others": others})
}
