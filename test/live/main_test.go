// Package live_test runs labs that stay up, through the whole binary.
package live_test

import (
	"crypto/rand"
	"io"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/testbed/machine"
	"github.com/ndnlab/ndnlab/internal/testbed/supervisor"
	"github.com/ndnlab/ndnlab/internal/testbed/web"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
	"github.com/ndnlab/ndnlab/orchestrator"
)

func TestMain(m *testing.M) {
	orchestrator.Init()
	state, err := os.MkdirTemp("", "state")
	if err == nil {
		err = os.Setenv("NDNLAB_STATE", state)
	}
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(state)
	m.Run()
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func need(t *testing.T, runtime string) {
	t.Helper()
	if _, err := machine.Choose(t.Context(), runtime); err != nil {
		testenv.Missing(t, err.Error())
	}
	testenv.Tool(t, "docker") // the tests look for containers with it
}

func uniqueName() string { return "live-" + strings.ToLower(rand.Text()[:8]) }

// upLab is a lab that a test has started, and that goes when the test ends.
type upLab struct {
	supervisor.Address
	file string
}

func up(t *testing.T, runtime, text string, flags ...string) upLab {
	t.Helper()
	need(t, runtime)
	file := testenv.File(t, "lab.yaml", text)
	args := append([]string{"up", file, "--runtime", runtime, "--name", uniqueName()}, flags...)
	l := upLab{testenv.JSON[supervisor.Address](t, args...), file}
	t.Cleanup(func() { testenv.Run(t, "", "down", l.Name) })
	return l
}

func (l upLab) status(t *testing.T) result.Run {
	t.Helper()
	return testenv.JSON[result.Run](t, "status", l.Name)
}

func (l upLab) get(t *testing.T, node, name string) web.Reply {
	t.Helper()
	return testenv.JSON[web.Reply](t, "get", l.Name, node, name)
}

// expect runs a command, which must end with that status and print each of the phrases.
func expect(t *testing.T, status int, args []string, phrases ...string) {
	t.Helper()
	out := testenv.Run(t, t.TempDir(), args...)
	if out.Status != status {
		t.Errorf("%q: exit status %d, want %d\n%s", args, out.Status, status, out.Stderr)
	}
	contains(t, out.Stdout+out.Stderr, phrases...)
}

func contains(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is not in:\n%s", phrase, text)
		}
	}
}

func until(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !done(); time.Sleep(200 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for", what)
		}
	}
}

// fetch returns "" for anything but success.
func fetch(url string) string {
	response, err := http.Get(url)
	if err != nil {
		return ""
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode != http.StatusOK {
		return ""
	}
	return string(body)
}

func output(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	var stderr strings.Builder
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", cmd, err, out, &stderr)
	}
	return string(out)
}

func containers(t *testing.T, lab string, labels ...string) []string {
	t.Helper()
	args := []string{"ps", "-aq", "--filter", "label=ndnlab.lab=" + lab}
	for _, label := range labels {
		args = append(args, "--filter", "label="+label)
	}
	return strings.Fields(output(t, exec.Command("docker", args...)))
}

// background is a command that runs while the test goes on.
type background struct {
	*exec.Cmd
	stdout, stderr string // files
}

func start(t *testing.T, args ...string) background {
	t.Helper()
	b := background{exec.Command(testenv.Binary(t), args...), testenv.File(t, "stdout", ""), testenv.File(t, "stderr", "")}
	b.Dir = t.TempDir()
	for path, writer := range map[string]*io.Writer{b.stdout: &b.Stdout, b.stderr: &b.Stderr} {
		file, err := os.Create(path)
		check(t, err)
		defer file.Close()
		*writer = file
	}
	check(t, b.Start())
	t.Cleanup(func() {
		if b.ProcessState == nil {
			_ = b.Process.Signal(os.Interrupt)
			_ = b.Wait()
		}
	})
	return b
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	check(t, err)
	return string(text)
}

func (b background) await(t *testing.T, phrase string) {
	t.Helper()
	until(t, phrase, func() bool { return strings.Contains(read(t, b.stdout)+read(t, b.stderr), phrase) })
}

func (b background) end(t *testing.T, status int, phrases ...string) {
	t.Helper()
	defer time.AfterFunc(2*time.Minute, func() { _ = b.Process.Kill() }).Stop()
	if _ = b.Wait(); b.ProcessState.ExitCode() != status {
		t.Errorf("%s: %s, want %d\n%s", b.Cmd, b.ProcessState, status, read(t, b.stderr))
	}
	contains(t, read(t, b.stderr), phrases...)
}

// square has two ways from edge to origin, of which that through near is the cheaper.
const square = `
topology:
  link: {delay: 2ms}
  links:
    - {from: origin, to: near}
    - {from: near, to: edge}
    - {from: origin, to: far}
    - {from: far, to: beyond}
    - {from: beyond, to: edge}
catalogs:
  - {prefix: /lab, objects: 200, origins: [origin], consumers: [edge], rate: 40, lifetime: 30s}
`
