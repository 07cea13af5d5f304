package comments

import (
	"cmp"
	"context"
	"slices"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/engine/fingerprint"
	"github.com/wordsieve/wordsieve/internal/engine/htmltext"
	"github.com/wordsieve/wordsieve/internal/engine/wording"
	"github.com/wordsieve/wordsieve/internal/scenebuild"
	"github.com/wordsieve/wordsieve/internal/service/checks"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/replica"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

const (
	// maxStoredHits is more than a moderator would read.
	maxStoredHits = 200
	// maxMasked keeps a comment within one packet of MySQL, however long the replacements are.
	maxMasked = 1 << 20
)

// judgement is all that is found out about a new or edited text before anything is locked.
type judgement struct {
	checks.Judgement
	scene    *replica.Scene
	text     string
	standing model.Standing
	// fingerprint is nil if the comment needs no group: it does not wait, and its scene counts no floods.
	fingerprint *fingerprint.Fingerprint
}

// judge checks a text, and looks up its author.
func (s *Service) judge(ctx context.Context, sc *replica.Scene, author, text string) (j *judgement, err error) {
	if err := checks.CheckSize(text); err != nil {
		return nil, err
	}
	j = &judgement{scene: sc, text: text, standing: model.Normal}
	j.Judgement, err = s.checks.JudgeComment(ctx, s.replica.View(), sc, text)
	if err != nil {
		return nil, err
	}
	if len(j.OnceApproved) > maxMasked {
		return nil, refusal.TooLarge.Errorf("the masked text has %d bytes, and the limit is %d",
			len(j.OnceApproved), maxMasked)
	}
	if author != "" {
		err = s.store.Do(ctx, func(t *store.Tx) error {
			standing, err := t.Standing(sc.Key, author)
			j.standing = standing.Now()
			return err
		})
	}
	countsFloods := sc.Flood != scenebuild.Flood{} && j.standing != model.Trusted
	if status, _ := j.status(); status == model.Pending || status == model.Approved && countsFloods {
		j.fingerprint = new(fingerprint.Of(textToFingerprint(sc, text)))
	}
	return j, err
}

// textToFingerprint leaves out the markup of HTML, which unrelated comments share. A comment that is only markup,
// such as a picture, has nothing else to go by.
func textToFingerprint(sc *replica.Scene, text string) string {
	if !sc.HTML {
		return text
	}
	return cmp.Or(htmltext.Parse(text, nil).Text, text)
}

// statusByAction has the status that a comment starts with, by the action of its verdict.
var statusByAction = [...]model.Status{
	wordsieve.Pass:   model.Approved,
	wordsieve.Mask:   model.Approved,
	wordsieve.Review: model.Pending,
	wordsieve.Reject: model.Rejected,
}

// status returns what the verdict and the author's standing together lead to.
func (j *judgement) status() (model.Status, model.Hold) {
	status := statusByAction[j.Verdict.Action]
	switch {
	case j.standing == model.Blocked:
		return model.Rejected, model.HoldBlocked
	case j.standing == model.Watched && status == model.Approved:
		return model.Pending, model.HoldWatched
	case j.standing == model.Trusted && status == model.Pending:
		return model.Approved, ""
	case j.isSuspected() && status != model.Approved:
		return status, model.HoldModel
	}
	return status, ""
}

// listsHold reports whether the hits alone keep the text from readers.
func (j *judgement) listsHold() bool {
	policy, score := &j.scene.Policy, j.Verdict.Score
	isGrave := func(h wordsieve.Hit) bool { return policy.Action(h) >= wordsieve.Review }
	reaches := func(threshold float64) bool { return threshold > 0 && score >= threshold }
	return slices.ContainsFunc(j.Verdict.Hits, isGrave) || reaches(policy.ReviewAt) || reaches(policy.RejectAt)
}

// isSuspected reports whether the model makes a difference to the text, or would if it were not in shadow.
func (j *judgement) isSuspected() bool { return j.Verdict.Suspect && !j.listsHold() }

// applyTo gives a comment the text, its verdict and its status.
func (j *judgement) applyTo(c *store.Comment) {
	policy, verdict := &j.scene.Policy, &j.Verdict
	c.Text, c.Masked = j.text, j.OnceApproved
	c.Language = cmp.Or(policy.Language, wording.LanguageOf(j.text))
	c.Action, c.Fault = verdict.Action, verdict.Fault
	c.Suspicion, c.Suspected = verdict.Suspicion, j.isSuspected()
	c.Status, c.Hold = j.status()
	c.Hint = ""
	if c.Status == statusByAction[verdict.Action] { // or else it would tell of an outcome that did not come about
		c.Hint = verdict.Hint
	}

	c.Hits = gravestHits(policy, verdict.Hits)
	c.Category, c.Causes = "", nil
	if len(c.Hits) > 0 {
		c.Category = c.Hits[0].Category
		if j.listsHold() {
			c.Causes = causes(policy, c.Hits)
		}
	}
	slices.SortStableFunc(c.Hits, func(a, b wordsieve.Hit) int { return cmp.Or(a.Start-b.Start, b.End-a.End) })
}

// gravestHits returns as many hits as are stored, the gravest first. Overlapping ones
// could otherwise add up to far more than the text.
func gravestHits(p *wordsieve.Policy, all []wordsieve.Hit) []wordsieve.Hit {
	hits := slices.Clone(all)
	slices.SortStableFunc(hits, func(a, b wordsieve.Hit) int { return cmp.Compare(p.Action(b), p.Action(a)) })
	size := 0
	for i, h := range hits {
		size += len(h.Word) + len(h.Text)
		if i == maxStoredHits || i > 0 && size > checks.MaxText {
			return hits[:i]
		}
	}
	return hits
}

// causes returns the entries that kept a comment from being approved, given its gravest hits.
// If none calls for more than a mask, it was the weights of them all.
func causes(p *wordsieve.Policy, hits []wordsieve.Hit) (causes []store.Cause) {
	byWeight := p.Action(hits[0]) < wordsieve.Review
	for _, h := range hits {
		cause := store.Cause{Word: h.Word, Category: h.Category}
		contributed := byWeight || p.Action(h) >= wordsieve.Review
		if contributed && !slices.Contains(causes, cause) {
			causes = append(causes, cause)
		}
	}
	return causes
}
