// Package testbed starts real servers on loopback for tests, and makes them fail: it kills them, cuts their
// connections and fills their disks. Where one is not installed its tests skip, or fail if CI is "true".
//
// Only tests import it, both those of the main module and those in test/.
package testbed

import (
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"
)

const (
	// Ports are chosen from a range that ends below 32768, where Linux starts those of outgoing connections.
	firstPort = 12000
	portCount = 20000
	// patience is long enough for a slow, busy machine. Only a test that fails waits it out.
	patience     = time.Minute
	pollInterval = 20 * time.Millisecond
)

// Program returns the path of the first of the programs that is installed.
func Program(t testing.TB, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
		// Debian keeps servers off a user's path.
		for _, folder := range []string{"/usr/sbin", "/usr/lib/postgresql/*/bin"} {
			if paths, _ := filepath.Glob(filepath.Join(folder, name)); len(paths) > 0 {
				return slices.Max(paths)
			}
		}
	}
	Missing(t, names[0])
	return ""
}

// Missing ends a test that needs something which is not installed. It skips the test, or in CI fails it.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("%s is not installed", what)
	}
	t.Skipf("%s is not installed", what)
}

// FreeAddr returns a loopback address that is not in use. Its port is below those
// that outgoing connections get, so it stays free while a server restarts.
func FreeAddr() string {
	for {
		if l, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", firstPort+rand.IntN(portCount))); err == nil {
			l.Close()
			return l.Addr().String()
		}
	}
}

// Eventually fails the test unless check returns nil within a minute.
func Eventually(t testing.TB, check func() error) {
	t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(pollInterval) {
		err := check()
		if err == nil {
			return
		}
		if time.Now().After(deadline) {
			t.Fatalf("still, after %v: %v", patience, err)
		}
	}
}

// Process is a server that a test can kill and start again.
type Process struct {
	Addr string
	Args []string // the program first
	Env  []string // added to the test's own
	Dir  string   // holds its output, as "log"
	// Ready returns nil once it serves. By default it has to accept a connection.
	Ready func() error

	unprivileged bool
	killWith     syscall.Signal
	cmd          *exec.Cmd
	exited       chan struct{}
}

func (p *Process) command(args ...string) *exec.Cmd {
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Dir = p.Dir
	cmd.Env = append(os.Environ(), p.Env...)
	cmd.SysProcAttr = attributes(p.unprivileged)
	return cmd
}

// Launch starts the process, and does not wait for it.
func (p *Process) Launch(t testing.TB) {
	t.Helper()
	log, err := os.OpenFile(filepath.Join(p.Dir, "log"), os.O_CREATE|os.O_WRONLY|os.O_APPEND, 0o600)
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	cmd, exited := p.command(p.Args...), make(chan struct{})
	cmd.Stdout, cmd.Stderr = log, log
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	p.cmd, p.exited = cmd, exited
	go func() {
		_ = cmd.Wait() // its state is in cmd
		close(exited)
	}()
}

// Await waits until a process that was launched serves.
func (p *Process) Await(t testing.TB) {
	t.Helper()
	Eventually(t, func() error {
		select {
		case <-p.exited:
			t.Fatalf("%s ended:\n%s", p.Args[0], p.Log())
		default:
		}
		if p.Ready != nil {
			return p.Ready()
		}
		conn, err := net.Dial("tcp", p.Addr)
		if err == nil {
			conn.Close()
		}
		return err
	})
}

// Start starts the process, and waits until it serves.
func (p *Process) Start(t testing.TB) {
	t.Helper()
	p.Launch(t)
	p.Await(t)
}

// Log returns all that the process has written.
func (p *Process) Log() string {
	log, _ := os.ReadFile(filepath.Join(p.Dir, "log")) // there is none before it starts
	return string(log)
}

// Kill ends the process with no chance to save anything.
func (p *Process) Kill() {
	if p.killWith == 0 {
		p.killWith = syscall.SIGKILL
	}
	p.Stop(p.killWith)
}

// Signal sends a signal to the process, if it runs.
func (p *Process) Signal(signal os.Signal) { _ = p.cmd.Process.Signal(signal) }

// Stop sends a signal, and returns the status with which the process ends.
func (p *Process) Stop(signal os.Signal) int {
	if p.cmd == nil {
		return 0
	}
	p.Signal(signal)
	<-p.exited
	return p.cmd.ProcessState.ExitCode()
}
