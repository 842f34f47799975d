// Package peers lets tests and benchmarks run NDN forwarders side by side:
// ndnlab's own, and ndnd and NFD where NDNLAB_NDND and NDNLAB_NFD give their paths.
package peers

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

const patience = 30 * time.Second

// Eventually waits for something to hold.
func Eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("never happened: ", what)
		}
	}
}

// Dir makes a folder whose path is short enough for Unix sockets.
func Dir(t testing.TB) string {
	t.Helper()
	dir, err := os.MkdirTemp("", "ndn")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { os.RemoveAll(dir) })
	return dir
}

// Host is where applications run: a home folder, and their forwarder's socket.
type Host struct{ Home, Socket string }

// NewHost makes a host whose socket is yet to be listened on.
func NewHost(t testing.TB) Host {
	dir := Dir(t)
	return Host{dir, filepath.Join(dir, "ndn.sock")}
}

// Command prepares a program that uses this host's forwarder and keys, and ends with the test at the latest.
func (h Host) Command(t testing.TB, program string, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir = h.Home
	cmd.Env = append(os.Environ(), "HOME="+h.Home, "NDN_CLIENT_TRANSPORT=unix://"+h.Socket)
	return cmd
}

// Run runs a program that must succeed, and returns all that it printed.
func (h Host) Run(t testing.TB, program string, args ...string) string {
	t.Helper()
	out, err := h.Command(t, program, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", program, args, err, out)
	}
	return string(out)
}

// Write puts a file in the home folder and returns its path.
func (h Host) Write(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(h.Home, name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// Start leaves a command running. Its output is shown if the test fails.
func Start(t testing.TB, cmd *exec.Cmd) *os.Process {
	t.Helper()
	log, err := os.CreateTemp(cmd.Dir, "log")
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	cmd.Stdout, cmd.Stderr = log, log
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = cmd.Wait() // it was killed as the test ended
		if text, _ := os.ReadFile(log.Name()); t.Failed() {
			t.Logf("%s:\n%s", cmd, text[max(len(text)-2000, 0):])
		}
	})
	return cmd.Process
}
