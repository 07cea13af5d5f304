package learning

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/engine/fingerprint"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/replica"
	"github.com/wordsieve/wordsieve/internal/service/store"
	"github.com/wordsieve/wordsieve/learn"
)

// The examples are read afresh in every round, and nothing is kept of them. So a comment that has been erased or
// has expired is in no later model. A label is always a person's doing, and never a verdict of the filter or the model.

const (
	day = 24 * time.Hour

	maxExampleBytes = 16 << 10
	// maxSourceBytes bounds what each of the three sources gives, and so the memory of a round.
	maxSourceBytes = 16 << 20
	// Of the newest maxReadDecisions decisions, maxDecided are used.
	maxDecided, maxReadDecisions = 30_000, 300_000
	// The sample of published comments has the last perSlice of each of sampleSlices spans of time.
	sampleSlices, perSlice, sliceLength = 20, 1000, 36 * time.Hour

	// One author, and one group of copies, give at most so many examples of each label.
	perAuthor, perGroup = 20, 3
)

// example is one with where it came from.
type example struct {
	learn.Example
	// decidedAt is zero unless a moderator of the service gave the label.
	decidedAt time.Time
	// publishedAt is zero unless the example is of the sample of published comments.
	publishedAt time.Time
	author      string
}

// gathering collects the examples of one scene.
type gathering struct {
	*Service
	scene    *replica.Scene
	examples []example
	// byComment has the index of each comment that has been looked at, or leftOut.
	byComment map[string]int
	shares    map[share]int
	// room is how many more bytes the source in hand may give.
	room int
}

const leftOut = -1

// share is the examples of one label that an author or a group has.
type share struct {
	author, group string
	harmful       bool
}

func cutShort(text string) string {
	if len(text) <= maxExampleBytes {
		return text
	}
	return strings.Clone(strings.ToValidUTF8(text[:maxExampleBytes], ""))
}

// add takes an example, unless its author or its group has enough already. It returns its index, or leftOut.
func (g *gathering) add(e example, group string) int {
	ofAuthor, ofGroup := share{author: e.author, harmful: e.Harmful}, share{group: group, harmful: e.Harmful}
	if e.author != "" && g.shares[ofAuthor] == perAuthor || group != "" && g.shares[ofGroup] == perGroup {
		return leftOut
	}
	g.shares[ofAuthor]++
	g.shares[ofGroup]++
	e.Text = cutShort(e.Text)
	g.room -= len(e.Text)
	g.examples = append(g.examples, e)
	return len(g.examples) - 1
}

// gather returns a scene's examples, with the newest decisions first.
func (s *Service) gather(ctx context.Context, sc *replica.Scene) ([]example, error) {
	g := &gathering{Service: s, scene: sc, byComment: map[string]int{}, shares: map[share]int{}}
	for _, source := range []func(*store.Tx) error{g.addDecided, g.addImported, g.addPublished} {
		g.room = maxSourceBytes
		if err := s.store.Do(ctx, source); err != nil {
			return nil, err
		}
	}
	return withoutLikelyHarmful(g.examples), nil
}

// addDecided takes the comments whose present text a moderator has judged.
func (g *gathering) addDecided(t *store.Tx) error {
	for cursor, read := "", 0; len(g.examples) < maxDecided && read < maxReadDecisions && g.room > 0; {
		comments, next, err := t.DecidedComments(g.scene.Key, cursor)
		if err != nil || next == "" {
			return err
		}
		cursor, read = next, read+max(len(comments), 1)
		for _, c := range comments {
			if _, seen := g.byComment[c.ID]; seen || !c.IsJudged() || c.OpenReports > 0 {
				continue
			}
			e := example{decidedAt: c.DecidedAt, author: c.Author}
			e.Example = learn.Example{Text: c.Text, Harmful: c.Status == model.Rejected, SingledOut: true}
			g.byComment[c.ID] = g.add(e, c.Group)
		}
	}
	return nil
}

func (g *gathering) addImported(t *store.Tx) error {
	for cursor := ""; g.room > 0; {
		imported, next, err := t.Examples(g.scene.Key, cursor)
		if err != nil || next == "" {
			return err
		}
		cursor = next
		for _, e := range imported {
			g.add(example{Example: learn.Example{Text: e.Text, Harmful: e.Harmful}, author: e.Author}, "")
		}
	}
	return nil
}

// addPublished takes a sample of the comments that have stayed published without a report, spread over a month.
// A scene that has fewer than the sample's size gives them all, however old.
func (g *gathering) addPublished(t *store.Tx) error {
	settled := store.Now().Add(-g.scene.Learning.Published())
	selection := store.Selection{
		Scenes: []store.SceneKey{g.scene.Key}, Status: model.Approved, Newest: true, Limit: perSlice,
		After: store.CursorAt(settled),
	}
	// The slices start at midnight, so that a round which comes soon after another draws the same sample.
	sliceEnd := settled.Truncate(day)
	for range sampleSlices {
		comments, next, err := t.Comments(selection)
		if err != nil {
			return err
		}
		for _, c := range comments {
			if g.room > 0 && c.EditedAt.Before(settled) {
				g.addIfUnchallenged(c)
			}
		}
		if next == "" || g.room <= 0 {
			break
		}
		selection.After = next
		if skipTo := store.CursorAt(sliceEnd); skipTo < next && hasCommentsBefore(t, selection, skipTo) {
			selection.After = skipTo
		}
		sliceEnd = sliceEnd.Add(-sliceLength)
	}
	return nil
}

// hasCommentsBefore reports whether a selection goes on past a cursor. If that cannot be read, the next page fails too.
func hasCommentsBefore(t *store.Tx, s store.Selection, cursor string) bool {
	s.After, s.Limit = cursor, 1
	ids, _ := t.CommentIDs(s)
	return len(ids) > 0
}

func (g *gathering) addIfUnchallenged(c *store.Comment) {
	index, seen := g.byComment[c.ID]
	// What a trusted author got past a listed word says nothing of that word.
	isByStanding := c.Action >= wordsieve.Review && !c.Suspected
	switch {
	case seen && index != leftOut: // a moderator approved it, and chance would have drawn it too
		g.examples[index].SingledOut = false
	case !seen && c.OpenReports == 0 && !isByStanding:
		e := example{Example: learn.Example{Text: c.Text}, publishedAt: c.CreatedAt, author: c.Author}
		g.byComment[c.ID] = g.add(e, c.Group)
	}
}

// withoutLikelyHarmful drops the published comments that are copies of a harmful one, or by its author.
// Those have more likely gone unreported than been found clean.
func withoutLikelyHarmful(examples []example) []example {
	authors, signatures := map[string]bool{}, map[uint64][]byte{}
	for _, e := range examples {
		if !e.Harmful {
			continue
		}
		authors[e.author] = e.author != ""
		mark := fingerprint.Of(e.Text)
		for _, band := range mark.Bands {
			signatures[band] = mark.Signature[:]
		}
	}
	return slices.DeleteFunc(examples, func(e example) bool {
		if e.publishedAt.IsZero() {
			return false
		}
		mark := fingerprint.Of(e.Text)
		isCopy := func(band uint64) bool { return mark.Likeness(signatures[band]) > 0 }
		return authors[e.author] || !mark.Commonplace && slices.ContainsFunc(mark.Bands[:], isCopy)
	})
}

// plain returns examples as package learn takes them.
func plain(examples []example) []learn.Example {
	all := make([]learn.Example, len(examples))
	for i := range examples {
		all[i] = examples[i].Example
	}
	return all
}

// digestOf returns a hash of the examples, and of the settings that they are learned with.
func digestOf(sc *replica.Scene, examples []example) string {
	hash := sha256.New()
	fmt.Fprintln(hash, sc.Learning.FalseAlarms, sc.HTML)
	for _, e := range examples {
		fmt.Fprintln(hash, e.Harmful, e.SingledOut, len(e.Text), e.Text)
	}
	return hex.EncodeToString(hash.Sum(nil))
}
