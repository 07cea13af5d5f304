package learn

import (
	"cmp"
	"context"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"
)

// readingShare is about how much of the time of training goes to reading the examples.
const readingShare = 0.5

// work spreads a job over cores, and adds up its progress.
type work struct {
	cores  int
	mu     sync.Mutex
	done   float64
	report func(done float64) // nil if nobody asks
}

func newWork(o Options) *work {
	return &work{cores: cmp.Or(max(o.Cores, 0), runtime.GOMAXPROCS(0)), report: o.Progress}
}

func (w *work) add(share float64) {
	if w.report == nil {
		return
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.done = min(1, w.done+share)
	w.report(w.done)
}

// inParallel calls do with each number below n, on several cores, unless ctx is done first.
func (w *work) inParallel(ctx context.Context, n int, do func(i int)) error {
	var running errgroup.Group
	running.SetLimit(w.cores)
	for i := 0; i < n && ctx.Err() == nil; i++ {
		running.Go(func() error {
			do(i)
			return nil
		})
	}
	_ = running.Wait() // none of them fails
	return ctx.Err()
}

// inChunks is inParallel for work so small that it is done in ranges.
func (w *work) inChunks(ctx context.Context, n int, do func(from, to int)) error {
	const size = 256
	return w.inParallel(ctx, (n+size-1)/size, func(i int) { do(i*size, min(n, (i+1)*size)) })
}
