package console

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
)

// reviewRoutes returns those of the queue, and of the proposals that come from it.
func reviewRoutes() map[string]route {
	return map[string]route{
		"GET /review":          {access.Review, (*visit).queue},
		"POST /decide":         {access.Review, (*visit).decide},
		"POST /undo":           {access.Review, (*visit).undo},
		"POST /review-changes": {access.Review, (*visit).queueChanges},
		"POST /review-claim":   {access.Review, (*visit).claimCard},

		"GET /review-author":    {access.Review, (*visit).cardAuthor},
		"POST /review-standing": {access.Review, (*visit).setCardStanding},
		"POST /review-erase":    {access.Review, (*visit).eraseCardAuthor},

		"GET /false-alarm":  {access.Review, (*visit).falseAlarm},
		"POST /false-alarm": {access.Review, (*visit).excuse},

		"GET /proposals":         {access.Manage, (*visit).proposals},
		"GET /proposal":          {access.Manage, (*visit).previewProposal},
		"POST /proposal-accept":  {access.Manage, (*visit).acceptProposal},
		"POST /proposal-dismiss": {access.Manage, (*visit).dismissProposal},
	}
}

// queueQuery reads the address of the review page.
func (v *visit) queueQuery() model.QueueQuery {
	q := model.QueueQuery{
		Status: model.Status(v.get("status")), Scene: v.get("scene"), SceneDeleted: v.has("scene_deleted"),
		Category: strings.TrimSpace(v.get("category")), Search: strings.TrimSpace(v.get("search")),
		Author: v.get("author"), Group: v.get("group"),
		Reported: v.get("tab") == "reported", Appealed: v.get("tab") == "appealed",
		Offsets: model.Bytes, Details: true, Paging: model.Paging{After: v.get("after"), Limit: pageSize},
	}
	q.Suspected = v.get("tab") == "suspected"
	if q.Suspected && q.Scene == "" {
		if scene := v.learningScene(""); scene != nil {
			q.Scene = scene.Name
		}
	}
	usualStatus := model.Pending
	if q.Reported || q.Suspected {
		usualStatus = model.AnyStatus
	}
	q.Status = cmp.Or(q.Status, usualStatus)
	startsNewest := (q.Author != "" || q.Suspected) && !v.r.Form.Has("order")
	q.Newest = v.get("order") == "newest" || startsNewest
	// A card stands for its copies only where the page leaves those out.
	isNarrowed := q.Category+q.Search+q.Author+q.Group+v.get("id") != "" || q.Reported || q.Appealed || q.Suspected
	q.Grouped = q.Status == model.Pending && !isNarrowed && !v.has("ungrouped")
	return q
}

func (v *visit) queue() error {
	q := v.queueQuery()
	page, err := v.findComments(q)
	if err != nil {
		return err
	}
	cards := make([]card, len(page.Items))
	for i, c := range page.Items {
		cards[i] = v.newCard(c, q.Grouped)
	}
	countedScene := q.Scene
	if q.SceneDeleted {
		countedScene = ""
	}
	counts, err := v.tabCounts(countedScene)
	if err != nil {
		return err
	}
	isLookup := q.Author+q.Group+v.get("id") != ""
	tab := v.get("tab")
	if tab == "" && q.Status == model.Pending && !isLookup {
		tab = "pending"
	}
	narrowedBy := q.Category + q.Search + q.After
	if !q.Suspected { // whose tab is always of one scene
		narrowedBy += q.Scene
	}
	return v.page("review", v.t("Review", "审核"), "review", data{
		"Query": q, "ID": v.get("id"), "Ungrouped": v.has("ungrouped"), "Tab": tab,
		"Counts": counts, "CountedScene": countedScene, "LearningScene": v.learningScene(countedScene),
		"Cards": cards, "Next": v.nextPage(page.Next), "Again": v.here("after", ""),
		"Scenes": v.Scenes.All(v.caller), "Categories": builtinCategories(),
		"Filtered": narrowedBy != "" || isLookup || tab == "",
	})
}

// findComments returns the comments of the page. A search starts with those that it names, whatever their status.
func (v *visit) findComments(q model.QueueQuery) (page model.Page[model.FullComment], err error) {
	if v.has("id") {
		page.Items, err = v.commentWithID(v.get("id"))
		return page, err
	}
	if q.Suspected {
		return v.Comments.UndecidedQueue(v, v.caller, q)
	}
	page, err = v.Comments.Queue(v, v.caller, q)
	if err != nil || q.Search == "" || q.After != "" {
		return page, err
	}
	named, err := v.commentWithID(q.Search)
	if err != nil {
		return page, err
	}
	referenced, err := v.Comments.Queue(v, v.caller, model.QueueQuery{
		Reference: q.Search, Status: model.AnyStatus, Scene: q.Scene, SceneDeleted: q.SceneDeleted,
		Offsets: q.Offsets, Details: true, Paging: q.Paging,
	})
	seen := map[string]bool{}
	page.Items = slices.DeleteFunc(slices.Concat(named, referenced.Items, page.Items), func(c model.FullComment) bool {
		isRepeat := seen[c.ID]
		seen[c.ID] = true
		return isRepeat
	})
	return page, err
}

// commentWithID returns one comment, or none.
func (v *visit) commentWithID(id string) ([]model.FullComment, error) {
	comment, err := v.Comments.FullComment(v, v.caller, id, model.Bytes)
	if refusal.NotFound.Matches(err) {
		return nil, nil
	}
	return []model.FullComment{comment}, err
}

// tabCounts returns what the page's tabs say, by their names.
func (v *visit) tabCounts(scene string) (map[string]string, error) {
	n, err := v.Comments.Counts(v, v.caller, scene)
	if err != nil {
		return nil, err
	}
	counts := map[string]string{
		"pending": cappedCount(n.Pending), "reported": cappedCount(n.Reported), "appealed": cappedCount(n.Appealed),
	}
	if !v.may(access.Manage) {
		return counts, nil
	}
	proposals, err := v.Proposals.Count(v, v.caller)
	counts["proposals"] = cappedCount(proposals)
	return counts, err
}
