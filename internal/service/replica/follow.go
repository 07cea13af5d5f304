package replica

import (
	"context"
	"time"

	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

func (r *Replica) newest(ctx context.Context) (head store.Head, err error) {
	ctx, cancel := context.WithTimeout(ctx, maxLag)
	defer cancel()
	err = r.store.Do(ctx, func(t *store.Tx) (err error) {
		head, err = t.Head()
		return err
	})
	return head, err
}

// Refresh brings the node to the newest version. It costs one small query if it has that already.
func (r *Replica) Refresh(ctx context.Context) error {
	if head, err := r.newest(ctx); err != nil || r.View().is(head) {
		return err
	}
	return r.Follow(ctx)
}

// maxLag is how long a caller waits for a version that it asks for.
const maxLag = 2 * time.Second

// Await returns nil once the node has a version, or a later one.
func (r *Replica) Await(ctx context.Context, version uint64) error {
	if r.Version() >= version {
		return nil
	}
	r.behind.Send()
	timeout := time.After(maxLag)
	for v := r.View(); v.Head.Version < version; v = r.View() {
		select {
		case <-v.replaced:
		case <-ctx.Done():
			return ctx.Err()
		case <-timeout:
			return refusal.Unavailable.Errorf("this node has version %d, and could not get %d in %v", v.Head.Version,
				version, maxLag)
		}
	}
	return nil
}

// A look that ended within lookMargin of a request's start may have begun before what the request needs was stored.
const lookMargin = 200 * time.Millisecond

// AwaitRoutineLook returns once the node has a version, or has found in the ordinary course that the
// database has none newer than its own. It waits maxLag at most.
func (r *Replica) AwaitRoutineLook(ctx context.Context, version uint64) {
	lookedAfter := time.Now().Add(lookMargin).UnixNano()
	timeout, poll := time.After(maxLag), time.Tick(lookMargin/4)
	for v := r.View(); v.Head.Version < version && r.confirmed.Load() < lookedAfter; v = r.View() {
		select {
		case <-v.replaced:
		case <-poll:
		case <-timeout:
			return
		case <-ctx.Done():
			return
		}
	}
}

// Follow is [Replica.Refresh], but always reads the config again.
func (r *Replica) Follow(ctx context.Context) error {
	if err := r.following.Take(ctx); err != nil {
		return err
	}
	defer r.following.Give()
	asked := time.Now()
	update, err := r.store.Since(ctx, r.View().Head)
	if err == nil {
		err = r.readNewModels(ctx, update)
	}
	if err == nil {
		r.apply(update)
		r.confirmed.Store(asked.UnixNano())
	}
	return err
}
