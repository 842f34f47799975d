//go:build long

// Package swarm_test runs labs on a real Swarm of three engines, made by scripts/swarm-cluster.
package swarm_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/docker/docker/api/types/container"
	"github.com/docker/docker/api/types/network"
	"github.com/docker/docker/api/types/swarm"

	"github.com/ndnlab/ndnlab/internal/testbed/docker"
	"github.com/ndnlab/ndnlab/internal/testbed/state"
	"github.com/ndnlab/ndnlab/internal/testutil/rig"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

// TestSwarm has one cluster for all, so its parts go in order. Each does
// several things at once, because every container costs an engine most of a second.
func TestSwarm(t *testing.T) {
	c := startCluster(t)
	t.Run("refusals", c.testRefusals)
	if !t.Run("lacking image", c.testLackingImage) || !t.Run("far host", c.testFarHost) {
		return // the others need the image that these load into host2 and host3
	}
	var tree sync.WaitGroup // it mostly waits
	tree.Go(func() { t.Run("tree", c.testTree) })
	t.Run("up", c.testUp)
	t.Run("clocks", c.testClocks)
	t.Run("sweep", c.testSweep)
	tree.Wait()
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
	testenv.Must(t, err)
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
	cmd := exec.Command(c.script, append([]string{verb, c.dir}, args...)...)
	// An engine starts several Go programs for each container, and these make that cheaper.
	cmd.Env = append(os.Environ(), "GOMAXPROCS=1", "GOGC=400")
	if out, err := cmd.CombinedOutput(); err != nil {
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

func (c cluster) client(t *testing.T, host int) *docker.Engine {
	e, err := docker.ConnectTo(c.engine(host))
	testenv.Must(t, err)
	t.Cleanup(func() { e.Close() })
	return e
}

func names[T any](t *testing.T, name func(T) string) func([]T, error) []string {
	return func(items []T, err error) (all []string) {
		testenv.Must(t, err)
		for _, item := range items {
			all = append(all, name(item))
		}
		return all
	}
}

// made lists what an engine has of the labs whose names begin with name. It does not rely on labels.
func (c cluster) made(t *testing.T, name string, host int, kinds ...string) (found []string) {
	e, ctx := c.client(t, host), t.Context()
	for _, kind := range kinds {
		switch kind {
		case "service":
			found = append(found, names(t, func(s swarm.Service) string { return s.Spec.Name })(e.ServiceList(ctx, swarm.ServiceListOptions{}))...)
		case "secret":
			found = append(found, names(t, func(s swarm.Secret) string { return s.Spec.Name })(e.SecretList(ctx, swarm.SecretListOptions{}))...)
		case "network":
			found = append(found, names(t, func(n network.Summary) string { return n.Name })(e.NetworkList(ctx, network.ListOptions{}))...)
		default: // "container", or "running container"
			found = append(found, names(t, func(c container.Summary) string { return c.Names[0][1:] })(e.ContainerList(ctx, container.ListOptions{All: kind == "container"}))...)
		}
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

// until asks seldom, since each question starts a process.
func until(p *rig.Process, what string, done func() bool) {
	p.Until(what, func() bool {
		time.Sleep(time.Second)
		return done()
	})
}
