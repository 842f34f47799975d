//go:build long

// Package install_test installs ndnlab as a user would, and runs it outside the checkout.
package install_test

import (
	"debug/elf"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

func run(t *testing.T, dir string, env []string, name string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.Command(name, args...)
	cmd.Dir, cmd.Env, cmd.Stderr = dir, append(os.Environ(), env...), &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", cmd, err, out, &stderr)
	}
	return strings.TrimSpace(string(out))
}

// head returns the checkout's commit.
func head(t *testing.T) string {
	out, err := exec.Command(testenv.Tool(t, "git"), "-C", testenv.Root(t), "rev-parse", "HEAD").Output()
	if err != nil {
		testenv.Missing(t, "a git checkout")
	}
	return strings.TrimSpace(string(out))
}

func doesTheMainJob(t *testing.T, binary string) {
	dir := t.TempDir()
	if version := run(t, dir, nil, binary, "version"); !strings.Contains(version, head(t)[:12]) {
		t.Errorf("%q does not tell the commit %s", version, head(t))
	}
	testenv.Docker(t)
	name := fmt.Sprintf("%s-%d", t.Name(), os.Getpid())
	out := run(t, dir, nil, binary, "run", "line", "--runtime", "docker", "--name", name, "--set", "run.warmup=1s", "--set", "run.duration=2s", "--json")
	var result struct {
		Runs []struct{ Requests, FailedRatio, CacheHitRatio float64 }
	}
	if err := json.Unmarshal([]byte(out), &result); err != nil {
		t.Fatal(err)
	}
	if r := result.Runs[0]; r.Requests == 0 || r.FailedRatio > 0 || r.CacheHitRatio == 0 {
		t.Errorf("%+v", r)
	}
}

func TestGoInstall(t *testing.T) {
	testenv.Modules(t)
	commit, dir := head(t), t.TempDir()
	repository := filepath.Join(dir, "ndnlab.git")
	run(t, dir, nil, "git", "init", "-q", "--bare", repository)
	run(t, dir, nil, "git", "-C", repository, "fetch", "-q", "--update-shallow", testenv.Root(t), "HEAD:refs/heads/main")
	run(t, dir, nil, "git", "-C", repository, "symbolic-ref", "HEAD", "refs/heads/main")
	// The module's address leads to that repository; the others come from the module cache.
	run(t, dir, []string{
		"GOBIN=" + dir, "GOPRIVATE=github.com/ndnlab", "GOSUMDB=off",
		"GOPROXY=file://" + run(t, dir, nil, "go", "env", "GOMODCACHE") + "/cache/download",
		"GIT_CONFIG_COUNT=1", "GIT_CONFIG_KEY_0=url.file://" + repository + ".insteadOf", "GIT_CONFIG_VALUE_0=https://github.com/ndnlab/ndnlab",
		"GIT_ALLOW_PROTOCOL=file",
	}, "go", "install", "github.com/ndnlab/ndnlab/cmd/ndnlab@"+commit)
	doesTheMainJob(t, filepath.Join(dir, "ndnlab"))
}

func TestRelease(t *testing.T) {
	head(t)
	dpkg, dir := testenv.Tool(t, "dpkg-deb"), t.TempDir()
	run(t, dir, nil, filepath.Join(testenv.Root(t), "scripts", "release"), ".", "linux/"+runtime.GOARCH)
	run(t, dir, nil, "sh", "-c", "sha256sum -c SHA256SUMS && tar --strip-components=1 -xzf *.tar.gz && "+dpkg+" -x *.deb deb && cmp ndnlab deb/usr/bin/ndnlab")
	binary := filepath.Join(dir, "deb", "usr", "bin", "ndnlab")
	file, err := elf.Open(binary)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if file.Section(".interp") != nil {
		t.Error("it is linked dynamically")
	}
	doesTheMainJob(t, binary)
}
