package lists

import (
	"cmp"
	"context"
	"encoding/base64"
	"io"
	"slices"
	"strings"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/store"
	"github.com/wordsieve/wordsieve/wordlist"
)

// Entries returns a page of a list as this node uses it, in the order of the words' bytes.
func (s *Service) Entries(
	c *access.Caller, list string, q model.EntryQuery,
) (page model.Page[model.Entry], err error) {
	if err := s.checkReader(c, list); err != nil {
		return page, err
	}
	after, err := base64.RawURLEncoding.DecodeString(q.After)
	if err != nil {
		return page, refusal.ErrCursor
	}
	var more bool
	page.Items, more, err = s.search(list, q, string(after), q.Size())
	if more {
		page.Next = base64.RawURLEncoding.EncodeToString([]byte(page.Items[len(page.Items)-1].Word))
	}
	return page, err
}

// search returns the entries of the first words after one that fit a query, and whether there are more.
func (s *Service) search(
	list string, q model.EntryQuery, after string, limit int,
) (entries []model.Entry, more bool, err error) {
	unwanted := func(e model.Entry) bool {
		return q.Category != "" && e.Category != q.Category || q.State != "" && e.Disabled != (q.State == "disabled")
	}
	var decoder store.Decoder
	part, fits := strings.ToLower(q.Search), map[store.Group]bool{}
	err = s.replica.ReadList(list, func(words store.Words) {
		var found []string
		// Rather than sort the whole list, found is cut back to a page and one word more whenever it has doubled.
		beyond := "" // the first word that was last cut off; no word from there on can be on the page
		for word, group := range words {
			if word <= after || beyond != "" && word >= beyond ||
				part != "" && !strings.Contains(strings.ToLower(word), part) {
				continue
			}
			if _, ok := fits[group]; !ok {
				fits[group] = len(slices.DeleteFunc(decoder.Append(nil, word, group), unwanted)) > 0
			}
			if !fits[group] {
				continue
			}
			found = append(found, word)
			if len(found) > 2*limit+2 {
				slices.Sort(found)
				found, beyond = found[:limit+1], found[limit+1]
			}
		}
		slices.Sort(found)
		more = len(found) > limit
		for _, word := range found[:min(limit, len(found))] {
			entries = decoder.Append(entries, word, words[word])
		}
	})
	return slices.DeleteFunc(entries, unwanted), more, err
}

// Export writes a list as a file, or else nothing.
func (s *Service) Export(ctx context.Context, c *access.Caller, list string, w io.Writer, o model.ExportOptions) error {
	if err := s.checkReader(c, list); err != nil {
		return err
	}
	if err := s.bulk.Take(ctx); err != nil {
		return err
	}
	defer s.bulk.Give()
	stored, _, err := s.search(list, model.EntryQuery{State: cmp.Or(o.State, "enabled")}, "", everyWord)
	if err != nil {
		return err
	}
	entries := make([]wordsieve.Entry, len(stored))
	for i := range stored {
		entries[i] = stored[i].Entry
	}
	if err := wordlist.Write(w, entries, cmp.Or(o.Format, "json")); err != nil {
		return refusal.Invalid.Errorf("%v", err)
	}
	return nil
}

// Word returns the entries of one word.
func (s *Service) Word(c *access.Caller, list, word string) (entries []model.Entry, err error) {
	if err := s.checkReader(c, list); err != nil {
		return nil, err
	}
	err = s.replica.ReadList(list, func(words store.Words) {
		entries = new(store.Decoder).Append(nil, word, words[word])
	})
	return entries, err
}

// everyWord is a limit that no list reaches, and that can be doubled in 32 bits.
const everyWord = 1 << 29
