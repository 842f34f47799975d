// Package rig runs ndnlab so that a test can tell its own labs' processes and
// containers from all others, disturb them, and see what they leave.
package rig

import (
	"bytes"
	"crypto/rand"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

// Patience bounds every wait. It tells a hang from a slow machine, no more.
const Patience = 90 * time.Second

// Rig has a folder, a state folder and a path to ndnlab of its own.
type Rig struct {
	Name   string // a lab's name that no other test has
	Dir    string // which any user may write
	Binary string
	Env    []string
	// Prepare, if set, may change a command before it starts.
	Prepare func(*exec.Cmd)
	t       testing.TB
}

// New returns a rig for a runtime. At the test's end it removes the rig's labs.
func New(t testing.TB, runtime string) *Rig {
	t.Helper()
	if runtime == "docker" {
		testenv.Docker(t)
	}
	dir, err := os.MkdirTemp("", "rig")
	testenv.Must(t, err)
	t.Cleanup(func() { os.RemoveAll(dir) })
	testenv.Must(t, os.Chmod(dir, 0o777))
	r := &Rig{
		Name: "rig-" + rand.Text()[:10], Dir: dir, Binary: filepath.Join(dir, "ndnlab"),
		Env: []string{"NDNLAB_STATE=" + filepath.Join(dir, "state")}, t: t,
	}
	if os.Link(testenv.Binary(t), r.Binary) != nil {
		Copy(t, testenv.Binary(t), r.Binary)
	}
	if runtime != "docker" { // so that other tests' load on the engine does not slow this one
		r.Env = append(r.Env, "DOCKER_HOST=unix://"+filepath.Join(dir, "no-engine"))
	}
	if runtime == "netns" {
		needNamespaces(r)
	}
	t.Cleanup(func() {
		r.Run("down", "--all") // of this state folder only
	})
	return r
}

func needNamespaces(r *Rig) {
	doctor := JSON[struct {
		Runtimes []struct {
			Name, Detail string
			Available    bool
		}
	}](r.t, r.Run("doctor", "--json"))
	for _, d := range doctor.Runtimes {
		if d.Name == "netns" && !d.Available {
			testenv.Missing(r.t, d.Detail)
		}
	}
}

// File writes a file in the rig's folder, where commands run, and returns its name.
func (r *Rig) File(name, text string) string {
	r.t.Helper()
	testenv.Must(r.t, os.WriteFile(filepath.Join(r.Dir, name), []byte(text), 0o644))
	return name
}

// Process is a running command.
type Process struct {
	*os.Process
	t              testing.TB
	cmd            *exec.Cmd
	stdout, stderr buffer
	done           chan struct{}
}

// Start starts ndnlab.
func (r *Rig) Start(args ...string) *Process {
	r.t.Helper()
	p := &Process{t: r.t, cmd: exec.Command(r.Binary, args...), done: make(chan struct{})}
	p.cmd.Dir, p.cmd.Env = r.Dir, append(os.Environ(), r.Env...)
	p.cmd.Stdout, p.cmd.Stderr, p.cmd.SysProcAttr = &p.stdout, &p.stderr, &syscall.SysProcAttr{}
	if r.Prepare != nil {
		r.Prepare(p.cmd)
	}
	testenv.Must(r.t, p.cmd.Start())
	p.Process = p.cmd.Process
	go func() {
		_ = p.cmd.Wait()
		close(p.done)
	}()
	r.t.Cleanup(func() { _ = p.Kill() })
	return p
}

// Run runs ndnlab to its end.
func (r *Rig) Run(args ...string) testenv.Output {
	r.t.Helper()
	return r.Start(args...).Wait()
}

// Wait waits for the end. The status is -1 after a signal.
func (p *Process) Wait() testenv.Output {
	p.t.Helper()
	return p.WaitFor(Patience)
}

// WaitFor is Wait for a command that may take longer than Patience.
func (p *Process) WaitFor(limit time.Duration) testenv.Output {
	p.t.Helper()
	select {
	case <-p.done:
	case <-time.After(limit):
		_ = p.Signal(syscall.SIGQUIT)
		time.Sleep(time.Second)
		p.t.Fatalf("%s hangs:\n%s", strings.Join(p.cmd.Args, " "), p.stderr.String())
	}
	return testenv.Output{Stdout: p.stdout.String(), Stderr: p.stderr.String(), Status: p.cmd.ProcessState.ExitCode()}
}

// Until polls while the process runs.
func (p *Process) Until(what string, done func() bool) {
	p.t.Helper()
	for deadline := time.Now().Add(Patience); !done(); time.Sleep(100 * time.Millisecond) {
		select {
		case <-p.done:
			p.t.Fatalf("ndnlab ended before %s:\n%s", what, p.stderr.String())
		default:
		}
		if time.Now().After(deadline) {
			p.t.Fatalf("gave up waiting until %s:\n%s", what, p.stderr.String())
		}
	}
}

// JSON requires success, and decodes the output.
func JSON[T any](t testing.TB, out testenv.Output) (value T) {
	t.Helper()
	if out.Status != 0 {
		t.Fatalf("exit status %d\n%s", out.Status, out.Stderr)
	}
	if err := json.Unmarshal([]byte(out.Stdout), &value); err != nil {
		t.Fatalf("%v in\n%s", err, out.Stdout)
	}
	return value
}

type buffer struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (b *buffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.Write(p)
}

func (b *buffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.String()
}
