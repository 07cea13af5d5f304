package terminal

import (
	"io"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
)

const (
	// quietPeriod keeps the bar from flickering between results, and from appearing at all for work that is soon over.
	quietPeriod = 200 * time.Millisecond
	// redrawPeriod is short enough for the bar to seem to move smoothly.
	redrawPeriod = 100 * time.Millisecond

	// These columns have fixed widths, so that the bar keeps its length.
	percentWidth  = len("100 %")
	timeLeftWidth = len(" 59m59s")
)

// ProgressBar counts bytes towards a total, on a terminal that it shares with results.
//
// It steps aside before anything else is written, and returns once the terminal has been quiet for a moment. So
// results go straight to their own stream, and are never delayed or drawn over.
//
// It is for one goroutine. A nil ProgressBar does nothing.
type ProgressBar struct {
	screen      io.Writer
	label       string // shown in place of the bytes, if it is not empty
	total, done int64
	started     time.Time
	lastWrite   time.Time
	midLine     bool // the cursor is after text, which drawing would erase

	// Both are nil while the bar is hidden.
	container *mpb.Progress
	bar       *mpb.Bar
}

// NewProgressBar returns a bar, as yet hidden, that draws on the terminal screen.
func NewProgressBar(screen io.Writer, total int64) *ProgressBar {
	now := time.Now()
	return &ProgressBar{screen: screen, total: total, started: now, lastWrite: now}
}

// NewWorkBar is [NewProgressBar] for steps of work that has a name.
func NewWorkBar(screen io.Writer, label string, steps int64) *ProgressBar {
	b := NewProgressBar(screen, steps)
	b.label = label
	return b
}

// Add counts n more bytes as done.
func (b *ProgressBar) Add(n int) {
	if b == nil {
		return
	}
	b.done += int64(n)
	if b.bar == nil {
		if b.midLine || b.done >= b.total || time.Since(b.lastWrite) < quietPeriod {
			return
		}
		b.show()
	}
	b.bar.SetCurrent(b.done)
}

func (b *ProgressBar) show() {
	title := decor.CountersKibiByte("% .0f / % .0f")
	if b.label != "" {
		title = decor.Name(b.label)
	}
	b.container = mpb.New(mpb.WithOutput(b.screen), mpb.WithRefreshRate(redrawPeriod))
	b.bar = b.container.AddBar(b.total,
		mpb.BarRemoveOnComplete(),
		mpb.PrependDecorators(title),
		mpb.AppendDecorators(
			decor.Percentage(decor.WC{W: percentWidth}),
			decor.NewAverageETA(decor.ET_STYLE_GO, b.started, nil, decor.WC{W: timeLeftWidth}),
			decor.Name(" left"),
		),
	)
}

// Hide erases the bar.
func (b *ProgressBar) Hide() {
	if b == nil || b.bar == nil {
		return
	}
	b.bar.Abort(true)
	b.container.Wait()
	b.container, b.bar = nil, nil
}

// Share returns a writer that hides the bar and then writes to w. Use it in place of any w that leads to the bar's
// terminal.
func (b *ProgressBar) Share(w io.Writer) io.Writer {
	if b == nil {
		return w
	}
	return sharedWriter{b, w}
}

type sharedWriter struct {
	bar *ProgressBar
	w   io.Writer
}

func (s sharedWriter) Write(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	s.bar.Hide()
	n, err := s.w.Write(p)
	s.bar.lastWrite = time.Now()
	s.bar.midLine = p[len(p)-1] != '\n'
	return n, err
}
