package checks

import (
	"context"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
)

// MaxExplained is the most bytes of a text that is explained, which has no deadline.
const MaxExplained = 16 << 10

// explainCost is about how many times the work of a check an explanation is.
const explainCost = 16

// Explain says why a scene flags a text or does not, and by which policy. It counts in no statistics.
func (s *Service) Explain(
	ctx context.Context, c *access.Caller, scene, text string,
) (wordsieve.Explanation, *wordsieve.Policy, error) {
	sc, err := s.replica.View().SceneFor(c, scene)
	if err == nil && len(text) > MaxExplained {
		err = refusal.TooLarge.Errorf("a text of at most %d KiB can be explained", MaxExplained>>10)
	}
	if err != nil {
		return wordsieve.Explanation{}, nil, err
	}
	done, err := s.admitWork(ctx, explainCost*len(text))
	if err != nil {
		return wordsieve.Explanation{}, nil, err
	}
	defer done()
	e := sc.Filter.Explain(text)
	if c.May(access.Review) != nil { // these tell how to get past the entries and the model
		e.Candidates, e.Pieces = nil, nil
	}
	return e, &sc.Policy, nil
}
