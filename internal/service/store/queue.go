package store

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/wordsieve/wordsieve/internal/service/model"
)

// statuses are all that a comment can have.
var statuses = []model.Status{model.Approved, model.Pending, model.Rejected}

// Selection chooses a page of comments. An empty field chooses all.
type Selection struct {
	Status model.Status
	Scenes []SceneKey
	// These are matched exactly. Attention is [Reported] or [Appealed].
	Category, Author, Thread, Reference, Group, Attention string
	// Suspected needs Scenes.
	Suspected bool
	// Undecided leaves out the comments that have a moderator's decision. No index has it.
	Undecided bool
	// Search is part of the text or the author, in any case.
	Search string
	// OnePerGroup leaves out all but the first comment of each group that has the Status.
	OnePerGroup bool

	Newest bool
	After  string // an id
	Limit  int
}

// maxPageBytes ends a page of long comments early.
const maxPageBytes = 8 << 20

// One page looks through at most so many comments, and so many of their bytes.
const maxSearched, maxSearchedBytes = 20_000, 8 * maxPageBytes

// Comments returns a page of comments, and the After of the next if there may be one.
func (t *Tx) Comments(s Selection) (comments []*Comment, next string, err error) {
	// A driver reads every row that was asked for, so a page that may end early is asked for in parts.
	const part = 128
	search := strings.ToLower(s.Search)
	firsts := groupFirsts{tx: t, selection: s, known: map[string]string{}}
	for size, read := 0, 0; read < maxSearched && size < maxSearchedBytes; read += part {
		wanted := part
		if search == "" && read == len(comments) { // nothing is being passed over
			wanted = min(part, s.Limit+1-len(comments))
		}
		found, err := t.nextComments(s, wanted)
		if err != nil {
			return nil, "", err
		}
		for _, c := range found {
			isFirst, err := firsts.has(c)
			if err != nil {
				return nil, "", err
			}
			if isFirst && c.contains(search) {
				if len(comments) == s.Limit || size > maxPageBytes && len(comments) > 0 {
					return comments, s.After, nil
				}
				comments = append(comments, c)
			}
			s.After = c.ID
			size += len(c.Text) + len(c.Masked) + len(c.Context)
		}
		if len(found) < wanted {
			return comments, "", nil
		}
	}
	return comments, s.After, nil
}

// contains reports whether the text or the author has a part, which is in lower case.
func (c *Comment) contains(part string) bool {
	return part == "" || strings.Contains(strings.ToLower(c.Text), part) ||
		strings.Contains(strings.ToLower(c.Author), part)
}

// groupFirsts knows the comment that stands for each group, on whichever page that is.
type groupFirsts struct {
	tx        *Tx
	selection Selection
	known     map[string]string // ids by group
}

// has reports whether a comment is to be shown, as far as its group goes.
func (g *groupFirsts) has(c *Comment) (bool, error) {
	if !g.selection.OnePerGroup || c.Group == "" {
		return true, nil
	}
	if _, ok := g.known[c.Group]; !ok {
		g.known[c.Group] = c.ID
		if g.selection.After != "" { // an earlier page may have had it
			whole := Selection{Group: c.Group, Status: c.Status, Newest: g.selection.Newest}
			from, args := whole.clauses(g.tx.dialect, 1)
			ids, err := column[string](g.tx, "SELECT id FROM "+from, args...)
			if err != nil || len(ids) == 0 {
				return false, err
			}
			g.known[c.Group] = ids[0]
		}
	}
	return g.known[c.Group] == c.ID, nil
}

// nextComments returns the first comments of a selection, before its search and its grouping.
func (t *Tx) nextComments(s Selection, limit int) (comments []*Comment, err error) {
	for _, run := range s.sortedRuns() {
		from, args := run.clauses(t.dialect, limit)
		some, err := t.readComments(from, args...)
		if err != nil {
			return nil, err
		}
		comments = append(comments, some...)
		slices.SortFunc(comments, func(a, b *Comment) int {
			if s.Newest {
				a, b = b, a
			}
			return cmp.Or(a.CreatedAt.Compare(b.CreatedAt), cmp.Compare(a.ID, b.ID))
		})
		comments = comments[:min(len(comments), limit)]
	}
	return comments, nil
}

// index returns the narrowest index for a selection, and whether it has the status and the scene before the time.
func (s Selection) index() (name string, byStatus, byScene bool) {
	switch {
	case s.Reference != "":
		return "by_reference", false, false
	case s.Thread != "":
		return "by_thread", false, true
	case s.Group != "":
		return "by_group", true, false
	case s.Author != "":
		return "by_author", false, false
	case s.Attention != "":
		return "by_attention", false, false
	case s.Suspected:
		return "by_suspicion", false, true
	case len(s.Scenes) > 0:
		return "by_scene", true, true
	case s.Category != "":
		return "by_category", true, false
	}
	return "by_status", true, false
}

// sortedRuns splits a selection into those that its index has in the order of time, so that nothing is sorted.
func (s Selection) sortedRuns() (runs []Selection) {
	_, byStatus, byScene := s.index()
	someStatuses := []model.Status{s.Status}
	if byStatus && s.Status == "" {
		someStatuses = statuses
	}
	someScenes := [][]SceneKey{s.Scenes}
	if byScene {
		someScenes = slices.Collect(slices.Chunk(s.Scenes, 1))
	}
	for _, status := range someStatuses {
		for _, scenes := range someScenes {
			s.Status, s.Scenes = status, scenes
			runs = append(runs, s)
		}
	}
	return runs
}

// source returns the table and the conditions of a selection, to follow FROM.
func (s Selection) source(d *dialect) (from string, args []any) {
	var c conditions
	c.equal("status", string(s.Status))
	c.inScenes(s.Scenes)
	c.equal("category", s.Category)
	c.equal("group_id", s.Group)
	c.equal("attention", s.Attention)
	c.equalBytes("author", s.Author)
	c.equalBytes("thread", s.Thread)
	c.equalBytes("reference", s.Reference)
	if s.Suspected {
		c.add("suspected = 1")
	}
	if s.Undecided {
		c.add("(decided_by = '' OR status = 'pending')")
	}
	beyond := ">"
	if s.Newest {
		beyond = "<"
	}
	if at, ok := TimeOf(s.After); ok {
		c.add("created_at "+beyond+"= ? AND (created_at "+beyond+" ? OR id "+beyond+" ?)",
			millis(at), millis(at), s.After)
	}
	index, _, _ := s.index()
	return d.commentsBy(index) + c.where(), c.args
}

// clauses is source with an order and a limit.
func (s Selection) clauses(d *dialect, limit int) (from string, args []any) {
	from, args = s.source(d)
	// The id alone would give this order, but then a planner may walk the primary key past a million decided comments.
	order := " ORDER BY created_at, id"
	if s.Newest {
		order = " ORDER BY created_at DESC, id DESC"
	}
	return from + order + " LIMIT ?", append(args, limit)
}

// CommentIDs returns the ids of the first comments of a selection that has a status, and no search.
func (t *Tx) CommentIDs(s Selection) ([]string, error) {
	from, args := s.clauses(t.dialect, s.Limit)
	return column[string](t, "SELECT id FROM "+from, args...)
}

// CountComments returns how many comments a selection has, up to [MaxCounted].
func (t *Tx) CountComments(s Selection) (int, error) {
	from, args := s.source(t.dialect)
	return t.countUpTo(MaxCounted, from, args...)
}

// Backlog is things that wait.
type Backlog struct {
	Length int64
	Oldest time.Time // zero if there is none
}

// Pending returns the comments that wait for a moderator, in some scenes or else in all.
func (t *Tx) Pending(scenes ...SceneKey) (b Backlog, err error) {
	from, args := Selection{Status: model.Pending, Scenes: scenes}.source(t.dialect)
	err = t.one(into(&b.Length, moment{&b.Oldest}), "SELECT COUNT(*), MIN(created_at) FROM "+from, args...)
	return b, err
}
