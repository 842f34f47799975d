// Package python_test runs the tests of the Python package, which are in python/tests.
package python_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

// python runs in the package's folder. Later variables override earlier ones.
func python(t *testing.T, env []string, args ...string) []byte {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.Command(testenv.Python(t), args...)
	cmd.Dir, cmd.Stderr = filepath.Join(testenv.Root(t), "python"), &stderr
	cmd.Env = slices.Concat(os.Environ(), []string{"NDNLAB=" + testenv.Binary(t), "PYTHONPATH=" + cmd.Dir, "PYTHONDONTWRITEBYTECODE=1"}, env)
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s%s", args, err, out, stderr.Bytes())
	}
	return out
}

func TestPackage(t *testing.T) {
	t.Parallel()
	// Go's test cache knows only of the files that Go has opened.
	testenv.Must(t, os.CopyFS(t.TempDir(), os.DirFS(filepath.Join(testenv.Root(t), "python"))))
	python(t, nil, "-m", "unittest", "discover", "-s", "tests")
}

func TestAWheelInstallsAndNeedsNoLibrary(t *testing.T) {
	t.Parallel()
	source, wheels, site := t.TempDir(), t.TempDir(), t.TempDir()
	testenv.Must(t, os.CopyFS(source, os.DirFS(filepath.Join(testenv.Root(t), "python"))))
	python(t, nil, "-m", "pip", "wheel", "--no-index", "--no-build-isolation", "--wheel-dir", wheels, source)
	python(t, nil, "-m", "pip", "install", "--no-index", "--find-links", wheels, "--target", site, "ndnlab")
	const script = "import sys; sys.path.insert(0, sys.argv[1]); from ndnlab import *; print(run('line', set={'run.warmup': '1s'}).runs[0]['runtime'])"
	if out := python(t, nil, "-I", "-S", "-c", script, site); string(out) != "sim\n" {
		t.Errorf("it printed %q", out)
	}
	if _, err := os.Stat(filepath.Join(site, "ndnlab", "py.typed")); err != nil {
		t.Error(err)
	}
}

func TestTheExampleLearnsToBeatLCE(t *testing.T) {
	t.Parallel()
	hops := map[string]float64{}
	out := python(t, nil, "examples/learn.py")
	for _, m := range regexp.MustCompile(`(?m)^(\w+) +hit ratio [\d.]+, hops ([\d.]+)$`).FindAllStringSubmatch(string(out), -1) {
		hops[m[1]], _ = strconv.ParseFloat(m[2], 64)
	}
	if len(hops) != 3 || hops["learned"] > 0.95*hops["lce"] {
		t.Errorf("it printed\n%s", out)
	}
}
