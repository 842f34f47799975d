package testenv

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/rogpeppe/go-internal/lockedfile"
)

var built struct {
	sync.Once
	path string
	err  error
}

// Binary returns the path of ndnlab, built from this checkout. All packages'
// tests share the file, because linking it takes seconds.
func Binary(t testing.TB) string {
	t.Helper()
	root := Root(t)
	built.Do(func() { built.path, built.err = build(root) })
	if built.err != nil {
		t.Fatal(built.err)
	}
	return built.path
}

func build(root string) (string, error) {
	sum := sha256.Sum256([]byte(root))
	dir := filepath.Join(os.TempDir(), fmt.Sprintf("ndnlab-test-%d-%x", os.Getuid(), sum[:4]))
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return "", err
	}
	unlock, err := lockedfile.MutexAt(filepath.Join(dir, "lock")).Lock()
	if err != nil {
		return "", err
	}
	defer unlock()
	path := filepath.Join(dir, "ndnlab")
	cmd := exec.Command("go", "build", "-o", path, "./cmd/ndnlab")
	cmd.Dir = root
	if out, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("go build: %w\n%s", err, out)
	}
	return path, nil
}

// Output is what a command left behind.
type Output struct {
	Stdout, Stderr string
	Status         int
}

// Run runs ndnlab in dir.
func Run(t testing.TB, dir string, args ...string) Output {
	t.Helper()
	var stdout, stderr bytes.Buffer
	cmd := exec.Command(Binary(t), args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return Output{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

// JSON runs ndnlab with --json in a new folder, requires success, and decodes the output.
func JSON[T any](t testing.TB, args ...string) (value T) {
	t.Helper()
	out := Run(t, t.TempDir(), append(args, "--json")...)
	if out.Status != 0 {
		t.Fatalf("ndnlab %s: exit status %d\n%s", strings.Join(args, " "), out.Status, out.Stderr)
	}
	if err := json.Unmarshal([]byte(out.Stdout), &value); err != nil {
		t.Fatalf("ndnlab %s: %v in\n%s", strings.Join(args, " "), err, out.Stdout)
	}
	return value
}

// File writes a file in a new folder and returns its path.
func File(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}
