// Package swarm_test runs labs on a real Swarm of three engines, made by scripts/swarm-cluster.
package swarm_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/runtime/state"
	"github.com/ndnlab/ndnlab/internal/testenv"
	"github.com/ndnlab/ndnlab/internal/testenv/rig"
)

func TestMain(m *testing.M) {
	rig.Parallel("8")
	os.Exit(m.Run())
}

// TestSwarm has one cluster for all, so its parts go in order.
func TestSwarm(t *testing.T) {
	c := startCluster(t)
	t.Run("no manager", c.testNoManager)
	if !t.Run("image", c.testImage) {
		return // the others need the image that it loads
	}
	t.Run("side by side", func(t *testing.T) {
		for name, test := range map[string]func(*testing.T){
			"tree": c.testTree, "up": c.testUp, "sweep": c.testSweep, "clocks": c.testClocks, "registry": c.testRegistry,
		} {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				test(t)
			})
		}
	})
	t.Run("far host", c.testFarHost)
	t.Run("lost host", c.testLostHost)
}

type cluster struct{ script, dir string }

func startCluster(t *testing.T) cluster {
	if os.Getuid() != 0 {
		testenv.Missing(t, "root, to start Docker engines")
	}
	for _, tool := range []string{"docker", "dockerd", "ip", "unshare", "nsenter", "flock", "pgrep"} {
		testenv.Tool(t, tool)
	}
	testenv.Binary(t)
	dir, err := os.MkdirTemp("", "swarm") // short, for the sockets in it
	must(t, err)
	c := cluster{filepath.Join(testenv.Root(t), "scripts", "swarm-cluster"), dir}
	t.Setenv("SWARM_CLUSTER_OWNER", fmt.Sprint(os.Getpid())) // so that it goes even if this process is killed
	t.Setenv("DOCKER_HOST", c.engine(1))
	t.Setenv("NDNLAB_STATE", t.TempDir())
	t.Cleanup(func() { c.do(t, "stop") })
	c.do(t, "start")
	return c
}

func (c cluster) do(t *testing.T, verb string, args ...string) {
	t.Helper()
	if out, err := exec.Command(c.script, append([]string{verb, c.dir}, args...)...).CombinedOutput(); err != nil {
		t.Fatalf("swarm-cluster %s: %v\n%s", verb, err, out)
	}
}

func (c cluster) engine(host int) string {
	return fmt.Sprintf("unix://%s/host%d/docker.sock", c.dir, host)
}

func (c cluster) rig(t *testing.T) *rig.Rig {
	r := rig.New(t, "swarm")
	r.Env = append(r.Env, "DOCKER_HOST="+c.engine(1))
	return r
}

// on is a command's arguments for a lab on the cluster.
func on(command, lab string, more ...string) []string {
	return append([]string{command, lab, "--runtime", "swarm", "--json"}, more...)
}

// made lists what an engine has of the labs whose names begin with name.
func (c cluster) made(t *testing.T, name string, host int, kinds ...string) (found []string) {
	t.Helper()
	for _, kind := range kinds {
		args := []string{"--host", c.engine(host), kind, "ls", "--format", "{{.Name}}"}
		if kind == "container" {
			args = []string{"--host", c.engine(host), "ps", "--all", "--format", "{{.Names}}"}
		}
		found = append(found, rig.Docker(t, args...)...)
	}
	return slices.DeleteFunc(found, func(n string) bool { return !strings.HasPrefix(n, "ndnlab-"+state.Slug(name)) })
}

// wantNothingLeft gives the workers time to follow their manager.
func (c cluster) wantNothingLeft(t *testing.T, r *rig.Rig, workers ...int) {
	t.Helper()
	if left := c.made(t, r.Name, 1, "service", "secret", "network", "container"); len(left) > 0 {
		t.Errorf("left on the manager: %v", left)
	}
	for _, host := range workers {
		rig.Eventually(t, "left on a worker", func() []string { return c.made(t, r.Name, host, "network", "container") })
	}
	r.WantNothingLeft("swarm")
}

func wantIn(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in:\n%s", want, text)
		}
	}
}

func wantFailure(t *testing.T, out testenv.Output, status int, says ...string) {
	t.Helper()
	if out.Status != status {
		t.Errorf("exit status %d, want %d:\n%s", out.Status, status, out.Stderr)
	}
	wantIn(t, out.Stderr, says...)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// until asks seldom, since each question starts a process.
func until(p *rig.Process, what string, done func() bool) {
	p.Until(what, func() bool {
		time.Sleep(500 * time.Millisecond)
		return done()
	})
}
