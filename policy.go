package wordsieve

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
)

// AnyCategory stands for every category in a [Policy].
const AnyCategory = "*"

// Policy says what hits lead to. The zero Policy is the default: low risk masks,
// medium goes to review and high rejects.
type Policy struct {
	// Actions gives the action by category and risk. What a category leaves out is
	// taken from [AnyCategory], and then from the default. A hit whose action is
	// [Pass] is reported and weighed, but not masked.
	Actions map[string]map[Risk]Action `json:"actions,omitempty"`
	// ReviewAt and RejectAt are the scores from which a text is sent to review or
	// rejected, however mild each hit is. Zero means never.
	ReviewAt float64 `json:"review_at,omitempty"`
	RejectAt float64 `json:"reject_at,omitempty"`
	// Language is that of the hint: "zh", "en", or empty for Chinese if the text
	// has a Han character and English if not.
	Language string `json:"language,omitempty"`
	// Withhold lists the categories whose hits the hint does not quote, so that
	// it cannot teach an author what to disguise.
	Withhold []string `json:"withhold,omitempty"`
	// RejectDeep lets hits that needed the level [Deep] reject a text. Without it
	// they, and their weights, lead to [Review] at most.
	RejectDeep bool `json:"reject_deep,omitempty"`
	// OnFault is what becomes of a text whose check ran out of time or failed.
	OnFault Fallback `json:"on_fault,omitempty"`
	// OnSuspect is the least that becomes of a text that the filter's [Model] suspects.
	OnSuspect Fallback `json:"on_suspect,omitempty"`
}

// WithPolicy sets what hits lead to.
func WithPolicy(p Policy) Option {
	p.Actions, p.Withhold = maps.Clone(p.Actions), slices.Clone(p.Withhold)
	for category, byRisk := range p.Actions {
		p.Actions[category] = maps.Clone(byRisk)
	}
	return func(s *settings) { s.policy = p }
}

func (p *Policy) validate() error {
	for category, byRisk := range p.Actions {
		for risk, action := range byRisk {
			if risk > High || action > Reject {
				return fmt.Errorf("category %.40q has %v for %v", category, action, risk)
			}
		}
	}
	switch {
	case !isFiniteAmount(p.ReviewAt) || !isFiniteAmount(p.RejectAt):
		return errors.New("a threshold must be a number from zero up")
	case p.RejectAt > 0 && p.ReviewAt > p.RejectAt:
		return fmt.Errorf("the threshold for review, %v, is above that for reject, %v", p.ReviewAt, p.RejectAt)
	case p.Language != "" && phrasesIn(p.Language) == nil:
		return fmt.Errorf("unknown language %.40q: use zh or en", p.Language)
	}
	_, faultErr := p.OnFault.MarshalText()
	_, suspectErr := p.OnSuspect.MarshalText()
	return errors.Join(faultErr, suspectErr)
}

// isFiniteAmount reports whether x is a number from zero up. NaN is not.
func isFiniteAmount(x float64) bool { return x >= 0 && !math.IsInf(x, 1) }

// action looks up what a hit of this category and risk leads to.
func (p *Policy) action(category string, risk Risk) Action {
	if len(p.Actions) > 0 {
		for _, key := range [...]string{category, AnyCategory} {
			if action, ok := p.Actions[key][risk]; ok {
				return action
			}
		}
	}
	return Mask + Action(risk) // Low masks, Medium reviews and High rejects
}

// capDeep lowers an action to Review if it rests on the level Deep, unless the policy trusts that level.
func (p *Policy) capDeep(action Action, deep bool) Action {
	if deep && !p.RejectDeep {
		return min(action, Review)
	}
	return action
}

// Action returns what one hit leads to, leaving the thresholds aside.
func (p Policy) Action(h Hit) Action { return p.actionOf(&h) }

func (p *Policy) actionOf(h *Hit) Action {
	return p.capDeep(p.action(h.Category, h.Risk), h.Confidence > 0)
}

// anyLeadsTo reports whether one of the hits has that action.
func (p *Policy) anyLeadsTo(hits []Hit, action Action) bool {
	for i := range hits {
		if p.actionOf(&hits[i]) == action {
			return true
		}
	}
	return false
}

func (p *Policy) hasThreshold() bool { return p.ReviewAt > 0 || p.RejectAt > 0 }

// actionForScore returns the action of the highest threshold that a score reaches.
func (p *Policy) actionForScore(score float64) Action {
	switch {
	case p.RejectAt > 0 && score >= p.RejectAt:
		return Reject
	case p.ReviewAt > 0 && score >= p.ReviewAt:
		return Review
	}
	return Pass
}

func (p *Policy) withholds(category string) bool {
	return slices.Contains(p.Withhold, category) || slices.Contains(p.Withhold, AnyCategory)
}
