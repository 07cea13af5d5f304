package comments

import (
	"cmp"
	"context"
	"net/url"
	"strings"
	"unicode"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/checks"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// Limits on what a comment carries beside its text, in characters.
const (
	maxName          = 256 // an author, a reporter, a thread or a reference
	maxURL           = 4000
	maxMetadataKeys  = 32
	maxMetadataKey   = 64
	maxMetadataValue = 1000
)

// checkContext refuses a submission whose fields beside the text are past their limits.
func checkContext(sub model.Submission) error {
	err := cmp.Or(
		refusal.CheckLength("author", sub.Author, maxName),
		refusal.CheckLength("reference", sub.Reference, maxName),
		refusal.CheckLength("thread", sub.Thread, maxName),
		refusal.CheckLength("url", sub.URL, maxURL),
	)
	switch {
	case err != nil:
		return err
	case sub.URL != "" && !isWebLink(sub.URL):
		return refusal.Invalid.Errorf("the url must start with http:// or https:// and a host")
	case len(sub.Context) > checks.MaxText:
		return refusal.TooLarge.Errorf("the context has %d bytes, and the limit is %d", len(sub.Context),
			checks.MaxText)
	case sub.Metadata == nil:
		return nil
	case len(*sub.Metadata) > maxMetadataKeys:
		return refusal.Invalid.Errorf("the metadata can have at most %d keys", maxMetadataKeys)
	}
	for key, value := range *sub.Metadata {
		if refusal.CheckLength("", key, maxMetadataKey) != nil ||
			refusal.CheckLength("", value, maxMetadataValue) != nil {
			return refusal.Invalid.Errorf(
				"the metadata %.80q is too long: a key can have %d characters, and a value %d",
				key, maxMetadataKey, maxMetadataValue)
		}
	}
	return nil
}

// isWebLink reports whether a browser would take a link for one to a web page. Only its start is parsed, since
// browsers accept paths, such as one with a bare %, that package url does not.
func isWebLink(link string) bool {
	scheme, rest, _ := strings.Cut(link, "://")
	if end := strings.IndexAny(rest, "/?#"); end >= 0 {
		rest = rest[:end]
	}
	u, err := url.Parse(scheme + "://" + rest)
	if err != nil || strings.ContainsFunc(link, unicode.IsControl) {
		return false
	}
	return (u.Scheme == "http" || u.Scheme == "https") && u.Hostname() != ""
}

// Comments returns a page of a thread, or the comments that have a reference, as readers may see them.
func (s *Service) Comments(
	ctx context.Context, c *access.Caller, q model.CommentQuery,
) (page model.Page[model.Comment], err error) {
	switch {
	case q.Thread == "" && q.Reference == "":
		return page, refusal.Invalid.Errorf("name a thread or a reference")
	case !isCursor(q.After):
		return page, refusal.ErrCursor
	}
	sc, err := s.replica.View().SceneFor(c, q.Scene)
	if err != nil {
		return page, err
	}
	selection := store.Selection{
		Scenes: []store.SceneKey{sc.Key}, Thread: q.Thread, Reference: q.Reference, Status: q.Status,
		After: q.After, Limit: q.Size(),
	}
	err = s.store.Do(ctx, func(t *store.Tx) error {
		comments, next, err := t.Comments(selection)
		for _, comment := range comments {
			page.Items = append(page.Items, forReaders(comment, q.Language))
		}
		page.Next = next
		return err
	})
	return page, err
}
