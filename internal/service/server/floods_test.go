package server

import (
	"fmt"
	"sync"
	"testing"
	"time"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/testbed"
)

const advert = "本店新到一批名牌手表，全场三折包邮，数量有限先到先得，详情请看主页"

// variant returns a copy of the advert as its sender would vary it.
func variant(i int) string { return fmt.Sprintf("%s！%c %d", advert, '甲'+rune(i), 1000+i*37) }

func TestFloodIsHeldExactlyAcrossNodes(t *testing.T) {
	onTwoNodes(t, func(t *testing.T, a, b *node, _ *testbed.Database) {
		ctx := t.Context()
		a.configure(func(s *client.Scene) { s.Flood = client.Flood{After: 5, WithinSeconds: 600} }, b)
		var senders sync.WaitGroup
		for i := range 40 {
			n := []*node{a, b}[i%2]
			senders.Go(func() {
				n.submitAs(fmt.Sprint("bot", i), variant(i))
				n.submitAs(fmt.Sprint("reader", i), []string{"谢谢分享", "+1", "Thanks for sharing, great post!"}[i%3])
			})
		}
		senders.Wait()
		cards := must(a.Queue(ctx, client.QueueQuery{Grouped: true})).Items
		equal(t, "cards", []any{len(cards), cards[0].Copies, cards[0].Hold}, []any{1, 35, client.HoldFlood})
		equal(t, "all that wait", must(a.QueueCounts(ctx, "")).Pending, 35)
		a.setStanding("staff", client.Trusted)
		equal(t, "a trusted author's copy", a.submitAs("staff", advert).Status, client.Approved)
		equal(t, "a small edit frees none", must(a.EditComment(ctx, cards[0].ID, advert)).Status, client.Pending)
		equal(t, "an edit into a copy", must(b.EditComment(ctx, a.submit("hi").ID, advert)).Status, client.Pending)

		rejected := must(b.DecideGroup(ctx, cards[0].ID, client.Decision{Status: client.Rejected, Revision: 2}))
		equal(t, "rejected, with the published ones", len(rejected.Revisions), 41)
		equal(t, "the trusted one stays", a.queued(client.QueueQuery{Status: client.Approved, Search: "手表"}), advert)
		must(a.Undo(ctx, rejected.Revisions))
		equal(t, "undone", must(a.QueueCounts(ctx, "")).Pending, 36)

		card := must(a.Queue(ctx, client.QueueQuery{Grouped: true, Newest: true})).Items[0]
		must(b.DecideGroup(ctx, card.ID, client.Decision{Status: client.Approved, Revision: card.Revision}))
		equal(t, "an edited copy is read by itself", a.queued(client.QueueQuery{}), advert)
		equal(t, "an approved text is no flood", a.submit(variant(99)).Status, client.Approved)
	})
}

func TestFloodWindowAndRepeats(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, n *node, _ *testbed.Database) {
		ctx := t.Context()
		const link = "see https://deals.example/a"
		for range 4 {
			equal(t, "without flood", n.submit(link).Status, client.Approved)
		}
		flood := client.Flood{After: 2}
		n.configure(func(s *client.Scene) { s.Flood = flood })
		for range 4 {
			must(n.Submit(ctx, client.Submission{Text: link, IdempotencyKey: "k"}))
		}
		equal(t, "a retry is no copy", n.submit(link).Status, client.Approved)
		equal(t, "the third", n.submit(link).Status, client.Pending)
		must(n.PutScene(ctx, client.Scene{Name: "other", Lists: []string{"default"}, Flood: flood}))
		equal(t, "in another scene", must(n.Submit(ctx, client.Submission{Text: link, Scene: "other"})).Status,
			client.Approved)
		n.configure(func(s *client.Scene) { s.Flood.WithinSeconds = 1 })
		time.Sleep(time.Second)
		equal(t, "after the window", n.submit(link).Status, client.Approved)
		wantRefusal(t, errOf(n.PutScene(ctx, client.Scene{
			Name: "other", Lists: []string{"default"}, Flood: client.Flood{WithinSeconds: 5},
		})), 422, "flood.after")
	})
}

func TestHeldCopiesAreOneCard(t *testing.T) {
	onEachDatabase(t, func(t *testing.T, n *node, _ *testbed.Database) {
		ctx := t.Context()
		n.addFruit()
		n.add("default", wordsieve.Entry{Word: "手表", Risk: wordsieve.Medium})
		first := n.submit(variant(0))
		n.submit("香蕉")
		for i := 1; i < 300; i++ {
			n.submit(variant(i))
		}
		n.submit("香 蕉！")
		n.submit("香蕉好")
		n.submit(advert + "香蕉")
		for _, limit := range []int{1, 100} {
			equal(t, "cards", n.queued(client.QueueQuery{Grouped: true, Paging: client.Paging{Limit: limit}}),
				variant(0)+" 香蕉 香蕉好")
		}
		equal(t, "approved", len(must(n.DecideGroup(ctx, first.ID, approve)).Revisions), 300)
		equal(t, "a copy with another word waits", n.queued(client.QueueQuery{Search: "手表"}), advert+"香蕉")
	})
}
