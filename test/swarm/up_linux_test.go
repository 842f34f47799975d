//go:build long

package swarm_test

import (
	"encoding/json"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/testbed/machine"
	"github.com/ndnlab/ndnlab/internal/testutil/rig"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

func fetch(t *testing.T, url string) string {
	t.Helper()
	answer, err := http.Get(url)
	testenv.Must(t, err)
	defer answer.Body.Close()
	text, err := io.ReadAll(answer.Body)
	testenv.Must(t, err)
	return string(text)
}

func (c cluster) testUp(t *testing.T) {
	r := c.rig(t)
	// A chunk of this size is fragmented on the overlay.
	p := r.Start(on("up", r.Line(3), "--foreground", "--idle", "--set", "catalogs.0.chunkSize=6000")...)
	listed := func(state string) (lab machine.Lab, is bool) {
		var labs []machine.Lab
		testenv.Must(t, json.Unmarshal([]byte(r.Run("ls", "--json").Stdout), &labs))
		labs = slices.DeleteFunc(labs, func(l machine.Lab) bool { return l.Name != r.Name })
		if len(labs) > 1 {
			t.Fatalf("the lab is listed more than once: %+v", labs)
		}
		lab = append(labs, lab)[0]
		return lab, lab.State == state && lab.Runtime == "swarm" && lab.Routers == 3
	}
	var lab machine.Lab
	until(p, "it runs", func() (is bool) { lab, is = listed(machine.Running); return is })

	wantIn(t, r.Run("get", r.Name, "r3", "/lab/r1/7/seg=0", "--json").Stdout, `"origin"`, `"r1"`)
	wantIn(t, r.Run("logs", r.Name, "r3").Stdout, "listening on port 6363")
	wantIn(t, r.Run("link", r.Name, "r1", "r2", "--delay", "0ms").Stderr, "the way between this link's hosts takes")
	wantIn(t, fetch(t, lab.URL+"/"), "<title>")
	wantIn(t, fetch(t, lab.URL+"/metrics"), `node="r3",outcome="origin"} 1`)

	secrets, services := c.made(t, r.Name, 1, "secret"), c.made(t, r.Name, 1, "service")
	if len(secrets) != 1 || len(services) != 3 {
		t.Fatalf("the lab has the secrets %v and the services %v", secrets, services)
	}
	const format = "{{.Spec.TaskTemplate.Placement.Constraints}} {{(index .Spec.TaskTemplate.ContainerSpec.Secrets 0).SecretName}}"
	wantIn(t, strings.Join(rig.Docker(t, "service", "inspect", "--format", format, services[0]), " "), "node.id==", secrets[0])

	if running := c.made(t, r.Name, 2, "running container"); len(running) != 1 {
		t.Errorf("host2 runs %v", running)
	}

	testenv.Must(t, p.Kill())
	p.Wait()
	if lab, is := listed(machine.Abandoned); !is {
		t.Errorf("after SIGKILL it is listed as %+v", lab)
	}
	rig.Eventually(t, "routers outlive the lab's process", func() []string {
		return c.made(t, r.Name, 2, "running container")
	})
	// Seen from another state folder, only the Swarm itself tells of it.
	other := c.rig(t)
	wantIn(t, other.Run("down", r.Name).Stdout, "removed "+r.Name)
	if left := c.made(t, r.Name, 1, "service", "secret", "network"); len(left) > 0 {
		t.Errorf("left by down: %v", left)
	}
	wantIn(t, r.Run("down", r.Name).Stdout, "removed "+r.Name)
	c.wantNothingLeft(t, r, 2, 3)
}

func (c cluster) testRefusals(t *testing.T) {
	r := c.rig(t)
	wantIn(t, r.Run("doctor").Stdout, "3 of 3 hosts can take routers", "auto takes docker")
	wantFailure(t, r.Run(on("run", "tree", "--shaper", "netem")...), 2, "swarm has no netem")
	wantFailure(t, r.Run("run", "tree", "--runtime", "sim", "--engine", c.engine(2)), 2, "add --runtime swarm")

	rig.Docker(t, "node", "update", "--availability", "pause", "host1")
	wantFailure(t, r.Run(on("run", "tree")...), 2, `the manager "host1" is drained or paused`)
	rig.Docker(t, "node", "update", "--availability", "active", "--label-add", "ndnlab.spare", "host1")
	wantIn(t, r.Run("doctor").Stdout, "2 of 3 hosts can take routers")
	rig.Docker(t, "node", "update", "--label-rm", "ndnlab.spare", "host1")

	r.Env = append(r.Env, "DOCKER_HOST="+c.engine(2))
	wantFailure(t, r.Run(on("run", "tree")...), 2, "is a worker", "set DOCKER_HOST to a manager")
	if out := r.Run("ls", "--json"); out.Status != 0 || out.Stderr != "" || strings.TrimSpace(out.Stdout) != "[]" {
		t.Errorf("ls: %+v", out)
	}
	if out := r.Run("down", "--all"); out.Status != 0 || out.Stderr != "no lab to remove\n" {
		t.Errorf("down: %+v", out)
	}
}
