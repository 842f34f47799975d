package runtimes

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/ndnlab/ndnlab/internal/testutil/rig"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

const socket = "/var/run/docker.sock"

// asUser has a rig run ndnlab as a user with no privilege but that of some groups.
func asUser(t *testing.T, r *rig.Rig, groups ...uint32) {
	if os.Geteuid() != 0 {
		t.Skip("only root can become another user")
	}
	if err := os.RemoveAll(filepath.Join(r.Dir, "state")); err != nil {
		t.Fatal(err)
	}
	r.Prepare = func(cmd *exec.Cmd) {
		cmd.Env = append(cmd.Env, "HOME="+r.Dir)
		cmd.SysProcAttr.Credential = &syscall.Credential{Uid: 54321, Gid: 54321, Groups: groups}
	}
}

func socketGroup(t *testing.T) uint32 {
	var stat syscall.Stat_t
	if os.Getenv("DOCKER_HOST") != "" || syscall.Stat(socket, &stat) != nil {
		t.Skip("the engine is not at " + socket)
	}
	return stat.Gid
}

func briefly(t *testing.T, r *rig.Rig, runtime, want string) {
	t.Helper()
	run := finish(t, launch(r, runtime, r.Line(3), "run.duration=1s", "cache.placement=none"))
	if run.Runtime != want || run.LatencyMs.P50 < 7.9 {
		t.Errorf("ran in %s with a median of %v ms, want %s and 8 ms", run.Runtime, run.LatencyMs.P50, want)
	}
	r.WantNothingLeft(want)
}

func TestDockerAsAUserOnlyInItsGroup(t *testing.T) {
	t.Parallel()
	r := rig.New(t, "docker")
	asUser(t, r, socketGroup(t))
	briefly(t, r, "auto", "docker")
}

func TestNamespacesAsAnOrdinaryUser(t *testing.T) {
	t.Parallel()
	r := rig.New(t, "netns")
	asUser(t, r)
	if doctor := r.Run("doctor").Stdout; !strings.Contains(doctor, "auto takes netns") {
		testenv.Missing(t, "user namespaces:\n"+doctor)
	}
	briefly(t, r, "auto", "netns")
	if out := r.Run("run", "line", "--runtime", "docker"); out.Status != 2 || !strings.Contains(out.Stderr, "no Docker engine") {
		t.Errorf("docker by name: %+v", out)
	}
}

func TestDockerFromInsideAContainer(t *testing.T) {
	t.Parallel()
	r := rig.New(t, "docker")
	socketGroup(t)
	image := rig.Image(t, r.Binary, "ndnlab")
	docker := testenv.Tool(t, "docker")
	r.Prepare = func(cmd *exec.Cmd) {
		cmd.Path = docker
		cmd.Args = append([]string{
			docker, "run", "--rm", "--network", "none", "--tmpfs", "/tmp", "-v", socket + ":" + socket, "-v", r.Dir + ":/work", "-w", "/work",
			image, "/ndnlab",
		}, cmd.Args[1:]...)
	}
	defer func() { r.Prepare = nil }()
	briefly(t, r, "docker", "docker")
}
