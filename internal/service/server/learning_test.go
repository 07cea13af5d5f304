package server

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/testbed"
	"github.com/wordsieve/wordsieve/internal/testbed/posts"
)

// retrain asks for a round in a scene, and returns the status once it has ended.
func (n *node) retrain(scene string) (status client.LearningStatus) {
	n.t.Helper()
	must(n.Retrain(n.t.Context(), scene))
	await(n.t, "training", false, func() bool {
		status = must(n.Learning(n.t.Context(), scene))
		return status.Training
	})
	return status
}

// history returns labelled posts of a forum whose only trouble so far has been people who beg.
func history(w *posts.Writer) (examples []client.Example) {
	for range 40 {
		examples = append(examples, client.Example{Text: w.Clean() + "跪求各位打赏" + w.Clean(), Harmful: true})
	}
	for range 300 {
		examples = append(examples, client.Example{Text: w.Clean()})
	}
	return examples
}

// count submits ten posts by different authors, and returns how many get a status.
func (n *node) count(status client.Status, post func() string) (count int) {
	for range 10 {
		if text := post(); n.submitAs(text, text).Status == status {
			count++
		}
	}
	return count
}

func TestNewSpamIsLearnedAndHeldOnAnotherNode(t *testing.T) {
	onTwoNodes(t, func(t *testing.T, a, b *node, _ *testbed.Database) {
		ctx, w := t.Context(), posts.New(1)
		wantRefusal(t, errOf(a.Retrain(ctx, "default")), 409, "does not learn")
		must(a.ImportExamples(ctx, "default", history(w)))
		a.configure(func(s *client.Scene) { s.Learning = client.Learning{Mode: "shadow"} }, b)
		first := a.retrain("default").Models[0]

		for i := range 30 {
			c := a.submitAs(fmt.Sprint("seller", i), w.Spam())
			equal(t, "new spam", c.Status, client.Approved)
			must(b.Report(ctx, c.ID, client.NewReport{Reporter: "bo"}))
			must(a.Decide(ctx, c.ID, reject))
		}
		status := a.retrain("default")
		if r := status.LastRound; r.Outcome != "replaced" || r.Harmful != 70 || r.NewMistakes >= r.OldMistakes {
			t.Fatalf("the round: %+v", r)
		}
		equal(t, "the model in use", must(b.Learning(ctx, "default")).Models[0].InUse, true)

		shadowed := b.submit("今天祖传秘方觉得七天见效，名额有限")
		equal(t, "in shadow", []any{shadowed.Status, shadowed.Hint}, []any{client.Approved, ""})
		wouldHold := must(a.Queue(ctx,
			client.QueueQuery{Scene: "default", Suspected: true, Newest: true, Details: true}))
		piece := wouldHold.Items[0].Pieces[0]
		equal(t, "what weighed most", posts.IsPitch(wouldHold.Items[0].Text[piece.Start:piece.End]), true)
		before := must(a.Learning(ctx, "default")).Days
		must(a.Decide(ctx, shadowed.ID, reject))
		after := must(a.Learning(ctx, "default")).Days
		equal(t, "agreed", after[len(after)-1].Agreed, before[len(before)-1].Agreed+1)

		a.configure(func(s *client.Scene) { s.Learning.Mode = "on" }, b)
		if held, passed := b.count(client.Pending, w.Spam), b.count(client.Approved, w.Clean); held < 9 || passed < 9 {
			t.Errorf("%d variants are held, and %d clean posts pass", held, passed)
		}
		held := b.submit("苹果，祖传秘方，七天见效，名额有限")
		equal(t, "why", []any{b.full(held.ID).Hold, posts.IsPitch(held.Hint)}, []any{client.HoldModel, false})
		must(a.Decide(ctx, held.ID, approve))
		equal(t, "no entry is blamed", must(b.Hits(ctx, client.HitQuery{Word: "苹果"}))[0].Reviewed, 0)
		version := a.add("default", wordsieve.Entry{Word: "芒果"}).Version
		equal(t, "after an edit of a list",
			must(b.AtLeast(version).Check(ctx, "祖传秘方七天见效", client.CheckOptions{})).Suspect, true)

		version = must(a.RollbackModel(ctx, "default", first.ID)).Version
		equal(t, "rolled back", must(b.AtLeast(version).Check(ctx, "祖传秘方七天见效", client.CheckOptions{})).Suspect, false)
		wantRefusal(t, errOf(a.RollbackModel(ctx, "default", "none")), 404, "no model")
	})
}

func TestWhatIsLearnedFrom(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, n *node, db *testbed.Database) {
		ctx, w := t.Context(), posts.New(2)
		n.addFruit()
		learning := client.Learning{Mode: "on", PublishedSeconds: 1}
		n.configure(func(s *client.Scene) { s.Learning = learning })
		must(n.PutScene(ctx, client.Scene{Name: "other", Lists: []string{"default"}, Learning: learning}))
		counts := func(scene string) string {
			r := n.retrain(scene).LastRound
			return fmt.Sprint(r.Harmful, " harmful, ", r.Clean, " clean")
		}
		rejected := func(author, text string) string {
			return must(n.Decide(ctx, n.submitAs(author, text).ID, reject)).ID
		}
		// None of these is an example.
		n.submitAs("a", "榴莲"+w.Clean())
		n.submitAs("b", "香蕉"+w.Clean())
		must(n.SetStanding(ctx, "default", "b", client.NewStanding{Standing: client.Blocked, RejectWaiting: true}))
		must(n.Report(ctx, n.submitAs("c", w.Clean()).ID, client.NewReport{Reporter: "bo"}))
		must(n.EditComment(ctx, rejected("d", w.Spam()), w.Clean()))
		must(n.Undo(ctx, map[string]int{rejected("e", "香蕉"+w.Spam()): 2}))
		n.submitAs("flooder", advert)
		n.submitAs("loud", w.Clean())

		for range 25 {
			rejected("loud", w.Spam())
		}
		for i := range 10 {
			rejected(fmt.Sprint("bot", i), variant(i)+"香蕉")
		}
		must(n.Decide(ctx, n.submitAs("f", "香蕉"+w.Clean()).ID, approve))
		n.submitAs("g", w.Clean())
		time.Sleep(time.Second)
		equal(t, "the examples", counts("default"), "23 harmful, 2 clean")
		round := must(n.Learning(ctx, "default")).LastRound
		equal(t, "too few", []any{round.Outcome, strings.Contains(round.Detail, "100 clean")}, []any{"too_few", true})
		equal(t, "another tenant's", counts("other"), "0 harmful, 0 clean")

		imported := []client.Example{{Text: "x", Author: "loud"}, {Text: "y"}, {Text: "y", Harmful: true}, {Text: " "}}
		equal(t, "imported", must(n.ImportExamples(ctx, "default", imported)).Imported, 2)
		must(n.EraseAuthor(ctx, "default", "loud"))
		equal(t, "after erasing", counts("default"), "4 harmful, 2 clean")
		must(n.DeleteExamples(ctx, "default"))
		must(n.PatchSettings(ctx, client.SettingsPatch{CommentTTLSeconds: new(int64(1))}))
		await(t, "after expiry", "0 harmful, 0 clean", func() string { return counts("default") })

		must(n.ImportExamples(ctx, "other", history(w)))
		n.retrain("other")
		must(n.DeleteScene(ctx, "other"))
		n.retrain("default")
		var left int
		const all = "SELECT (SELECT COUNT(*) FROM sieve_models) + (SELECT COUNT(*) FROM sieve_examples)"
		equal(t, "a deleted scene's", []any{db.SQL.QueryRow(all).Scan(&left), left}, []any{nil, 0})
	})
}

func TestAWorseModelIsNotUsed(t *testing.T) {
	n := startOnSQLite(t)
	ctx, w := t.Context(), posts.New(3)
	examples := history(w)
	must(n.ImportExamples(ctx, "default", examples))
	n.configure(func(s *client.Scene) { s.Learning = client.Learning{Mode: "on"} })
	first := n.retrain("default").Models[0]
	for i := range 12 {
		must(n.Decide(ctx, n.submitAs(fmt.Sprint(i), w.Clean()+"跪求各位打赏").ID, reject))
	}
	for i := range examples { // someone imports the history again, with its labels the wrong way round
		examples[i].Harmful = !examples[i].Harmful
	}
	must(n.ImportExamples(ctx, "default", append(examples, history(w)[40:150]...)))
	status := n.retrain("default")
	equal(t, "the outcome", status.LastRound.Outcome, "worse")
	equal(t, "the models", status.Models, []client.LearnedModel{first})
}

func TestSuggestionsWaitForAnAdmin(t *testing.T) {
	n := startOnSQLite(t)
	ctx := t.Context()
	must(n.ImportExamples(ctx, "default", history(posts.New(4))))
	n.configure(func(s *client.Scene) { s.Learning = client.Learning{Mode: "shadow"} })
	waiting := func() []client.Proposal {
		n.retrain("default")
		return must(n.Proposals(ctx, client.ProposalQuery{})).Items
	}
	first := waiting()[0]
	equal(t, "suggested", []any{first.By, first.Figures.Gained, n.hitWords("", "跪求各位打赏")}, []any{"(service)", 40, ""})
	equal(t, "only once", len(waiting()), 1)
	must(n.AcceptProposal(ctx, first.ID))
	equal(t, "accepted", n.hitWords("", "跪求各位打赏"), first.Phrase)
	equal(t, "no longer missed", len(waiting()), 0)
}

func TestOneNodeTrainsAndAnotherTakesOver(t *testing.T) {
	onTwoNodes(t, func(t *testing.T, a, b *node, db *testbed.Database) {
		ctx := t.Context()
		must(a.ImportExamples(ctx, "default", history(posts.New(5))))
		// A node took the round, and died.
		db.Exec(t, "UPDATE sieve_training SET lease = 'dead', lease_ends_at = "+
			fmt.Sprint(time.Now().Add(time.Second).UnixMilli()))
		a.configure(func(s *client.Scene) { s.Learning = client.Learning{Mode: "on"} }, b)
		await(t, "models", 1, func() int { return len(must(b.Learning(ctx, "default")).Models) })
		await(t, "training", false, func() bool { return must(b.Learning(ctx, "default")).Training })
		equal(t, "rounds", strings.Count(a.log.String()+b.log.String(), "a round of training has ended"), 1)

		db.Exec(t, "UPDATE sieve_models SET file = 'damaged'")
		c := start(t, db.Source)
		equal(t, "a node that cannot read it", c.submit("苹果").VisibleText, "**")
		equal(t, "says so", strings.Contains(must(c.Reload(ctx)).Problems[0], "not a model"), true)
	})
}
