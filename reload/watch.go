package reload

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/fsnotify/fsnotify"

	"github.com/wordsieve/wordsieve/internal/listfile"
)

const (
	// firstRetry is the wait after a failed reload. It doubles with each further one.
	firstRetry = 5 * time.Second
	// Files are also looked at this often, since network file systems send no
	// events and a process can run out of watches.
	pollInterval = 10 * time.Second
	// With no events at all they are looked at more often, but looking takes at most one part in
	// unwatchedRest of the time, so that a large folder does not keep a core busy.
	unwatchedInterval = time.Second
	unwatchedRest     = 50
	// promptsPerSettle divides Config.Settle to give the wait from an event to a look, so that a burst costs one look.
	promptsPerSettle = 4
)

// system is a variable so that tests can take another system's path.
var system = runtime.GOOS

// newWatcher returns nil if folders cannot or should not be watched. On systems with kqueue, fsnotify opens
// every file in a watched folder. That can use up the process's descriptors, and closing one drops all the
// locks that the process has on that file, such as SQLite's.
func newWatcher() *fsnotify.Watcher {
	if slices.Contains([]string{"darwin", "ios", "freebsd", "openbsd", "netbsd", "dragonfly"}, system) {
		return nil
	}
	watcher, err := fsnotify.NewWatcher()
	if err != nil {
		return nil
	}
	return watcher
}

// unwatchedPause returns the time until the next look at files that send no events, given how long the last took.
func unwatchedPause(look time.Duration) time.Duration {
	return min(max(unwatchedInterval, unwatchedRest*look), pollInterval)
}

// fingerprint describes the files at or under the paths, so that a change shows. It
// also returns the folders whose events could mean one: a file's own is not
// enough, for editors and Kubernetes replace a name rather than write to it.
func fingerprint(paths []string) (state string, folders []string) {
	var b strings.Builder
	var visit func(path string, depth int)
	visit = func(path string, depth int) {
		target, _ := filepath.EvalSymlinks(path) // Stat fails too
		folders = append(folders, filepath.Dir(path))
		info, err := os.Stat(path)
		if err != nil {
			fmt.Fprintln(&b, path, err)
			return
		}
		folders = append(folders, filepath.Dir(target))
		if !info.IsDir() {
			fmt.Fprintln(&b, path, target, info.Size(), info.Mode(), info.ModTime().UnixNano(), identity(info))
			return
		}
		folders = append(folders, target)
		children, _ := os.ReadDir(path) // loading reports it
		for _, child := range children {
			if depth < listfile.MaxFolderDepth && !listfile.IsIgnored(child.Name()) {
				visit(filepath.Join(path, child.Name()), depth+1)
			}
		}
	}
	for _, path := range paths {
		visit(filepath.Clean(path), 0)
	}
	slices.Sort(folders)
	return b.String(), slices.Compact(folders)
}

// follow reloads until ctx is done. An event only prompts a look at the fingerprint, so
// those that are lost, or are about other files, do no harm.
func (r *Reloader) follow(ctx context.Context) {
	defer close(r.done)
	var (
		events   <-chan fsnotify.Event
		faults   <-chan error
		watcher  *fsnotify.Watcher
		watched  []string // the folders at the last look
		seen     string   // the fingerprint at the last look
		prompted bool     // a look is coming soon, so another event adds nothing
		retrying bool     // the timer due is set for a retry
		retry    = firstRetry
	)
	hasFiles := len(r.source.paths()) > 0
	if hasFiles {
		watcher = newWatcher()
	}
	if watcher != nil {
		events, faults = watcher.Events, watcher.Errors
		defer watcher.Close()
	}
	look, due := time.NewTimer(0), time.NewTimer(r.config.Interval)
	defer look.Stop()
	defer due.Stop()
	prompt := func() {
		if !prompted {
			prompted = true
			look.Reset(r.config.Settle / promptsPerSettle)
		}
	}
	for overdue := false; ; {
		select {
		case <-ctx.Done():
			return
		case <-events:
			prompt()
			continue
		case <-faults:
			prompt()
			continue
		case <-due.C:
			overdue = true
			prompt()
			continue
		case <-look.C:
		}

		began := time.Now()
		state, folders := fingerprint(r.source.paths())
		pause := pollInterval
		if watcher != nil {
			watch(watcher, folders)
			// A change between the fingerprint and a new watch sends no event, so only another look can see it.
			if !slices.Equal(folders, watched) {
				watched, pause = folders, r.config.Settle
			}
		} else if hasFiles {
			pause = unwatchedPause(time.Since(began))
		}
		changed, settled := state != *r.lastRead.Load(), state == seen
		seen = state
		prompted = changed && !settled
		if prompted {
			look.Reset(r.config.Settle)
			continue
		}
		look.Reset(pause)
		if !changed && !overdue {
			// A caller's reload failed, and the change that it was for is yet to be read.
			if r.Status().Err != nil && !retrying {
				retrying = true
				due.Reset(min(firstRetry, r.config.Interval))
			}
			continue
		}
		overdue = false
		before := r.Status()
		retrying = r.Reload(ctx) != nil
		if retrying {
			due.Reset(min(retry, r.config.Interval))
			retry = min(2*retry, r.config.Interval)
		} else {
			retry = firstRetry
			due.Reset(r.config.Interval)
		}
		after := r.Status()
		isNews := after.Err != nil || before.Err != nil || after.Version != before.Version
		if isNews && r.config.OnReload != nil && ctx.Err() == nil {
			r.config.OnReload(after)
		}
	}
}

// watch makes the folders the only ones watched. Polling covers any that cannot be.
func watch(watcher *fsnotify.Watcher, folders []string) {
	for _, folder := range watcher.WatchList() {
		if !slices.Contains(folders, folder) {
			_ = watcher.Remove(folder)
		}
	}
	for _, folder := range folders {
		_ = watcher.Add(folder)
	}
}
