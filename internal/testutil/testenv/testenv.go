// Package testenv finds what tests need outside themselves, and skips them
// where it is missing.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
)

// Missing skips the test for want of something. Under .ci/run, which installs
// everything, it fails the test instead.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("NDNLAB_TEST_ALL") != "" {
		t.Fatalf("missing: %s", what)
	}
	t.Skipf("missing: %s", what)
}

// Tool returns the path of a program.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, name)
	}
	return path
}

// Docker needs an engine that answers.
func Docker(t testing.TB) {
	t.Helper()
	if exec.Command(Tool(t, "docker"), "version").Run() != nil {
		Missing(t, "a Docker engine")
	}
}

// Peer returns the path that an environment variable gives for a program that
// Debian lacks. Without it the test is skipped, also under .ci/run.
func Peer(t testing.TB, variable string) string {
	t.Helper()
	path := os.Getenv(variable)
	if path == "" {
		t.Skipf("%s is not set", variable)
	}
	return path
}

// Root returns the project's top folder.
func Root(t testing.TB) string {
	t.Helper()
	for dir := startDir; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	t.Fatal("no go.mod above ", startDir)
	return ""
}

var startDir, _ = os.Getwd()

// Shared returns the path of a file of reference data kept beside the project,
// and skips the test where that is absent.
func Shared(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(Root(t), "..", "shared", name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("no ../shared/%s", name)
	}
	return path
}

// Must ends the test at an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Modules fills the module cache, for a test that builds outside the checkout
// with no network. Building ndnlab alone fetches fewer modules than that needs.
func Modules(t testing.TB) {
	t.Helper()
	cmd := exec.Command("go", "mod", "download")
	cmd.Dir = Root(t)
	if out, err := cmd.CombinedOutput(); err != nil {
		Missing(t, "the modules of go.mod: "+string(out))
	}
}

// Python returns one that has the Python package's optional libraries. The first on the PATH may not be the system's.
func Python(t testing.TB) string {
	t.Helper()
	if path := python(); path != "" {
		return path
	}
	Missing(t, "python3 with numpy, pandas, pip and wheel")
	return ""
}

var python = sync.OnceValue(func() string {
	for _, path := range []string{"python3", "/usr/bin/python3"} {
		if exec.Command(path, "-c", "import numpy, pandas, pip, wheel").Run() == nil {
			return path
		}
	}
	return ""
})
