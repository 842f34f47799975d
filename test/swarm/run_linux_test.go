//go:build long

package swarm_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/testutil/rig"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

func hostsOf(run *result.Run) (hosts []string) {
	for _, n := range run.Nodes {
		hosts = append(hosts, n.Host)
	}
	slices.Sort(hosts)
	return slices.Compact(hosts)
}

// logged returns the rows of a result's requests.csv, by column.
func logged(t *testing.T, r *rig.Rig, out string) []map[string]string {
	t.Helper()
	return sheet(t, filepath.Join(r.Dir, out, "requests.csv"))
}

func sheet(t *testing.T, path string) (rows []map[string]string) {
	t.Helper()
	text, err := os.ReadFile(path)
	testenv.Must(t, err)
	lines, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	testenv.Must(t, err)
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, column := range lines[0] {
			row[column] = line[i]
		}
		rows = append(rows, row)
	}
	return rows
}

// requests lists when each was due, whose it was and for what.
func requests(t *testing.T, r *rig.Rig, out string) (all []string) {
	t.Helper()
	for _, row := range logged(t, r, out) {
		all = append(all, row["timeSeconds"]+" "+row["consumer"]+" "+row["name"])
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func (c cluster) testTree(t *testing.T) {
	r := c.rig(t)
	spread := rig.JSON[result.Result](t, r.Start(on("run", "tree", "--name", r.Name, "--out", "swarm", "--log-requests")...).WaitFor(3*rig.Patience)).Runs[0]
	sim := rig.JSON[result.Result](t, r.Run("run", "tree", "--runtime", "sim", "--json", "--out", "sim", "--log-requests")).Runs[0]
	if got, want := requests(t, r, "swarm"), requests(t, r, "sim"); len(want) < 5000 || !slices.Equal(got, want) {
		t.Errorf("the %d requests differ from the %d in sim", len(got), len(want))
	}
	t.Logf("hit ratio %.4f, and %.4f in sim", spread.CacheHitRatio, sim.CacheHitRatio)
	if math.Abs(spread.CacheHitRatio-sim.CacheHitRatio) > 0.02 || spread.Requests != sim.Requests {
		t.Errorf("got %+v of %d, and in sim %+v of %d", spread.Ratios, spread.Requests, sim.Ratios, sim.Requests)
	}
	cut := slices.DeleteFunc(spread.Links, func(l result.Link) bool { return l.TransitMs == 0 })
	if hosts := hostsOf(&spread); len(hosts) != 3 || len(cut) != 2 || spread.Runtime != "swarm" {
		t.Errorf("it ran in %s on %v, with %d links between them", spread.Runtime, hosts, len(cut))
	}
	for i, row := range sheet(t, filepath.Join(r.Dir, "swarm", "nodes.csv")) {
		if row["host"] != spread.Nodes[i].Host {
			t.Errorf("nodes.csv has %v", row)
		}
	}
	if !slices.ContainsFunc(sheet(t, filepath.Join(r.Dir, "swarm", "links.csv")), func(row map[string]string) bool { return strings.Trim(row["transitMs"], "0") != "" }) {
		t.Error("links.csv has no transitMs")
	}
	c.wantNothingLeft(t, r, 2, 3)
}

// testSweep also takes its image from a registry.
func (c cluster) testSweep(t *testing.T) {
	r := c.rig(t)
	image, lab := c.serveImage(t, r), r.Line(2)
	wantFailure(t, r.Run(on("run", lab, "--image", image+":absent")...), 2, "--image", "cannot pull")
	p := r.Start(on("run", lab, "--repeat", "2", "--jobs", "3", "--image", image+":ok")...)
	until(p, "both runs measure at once", func() bool {
		return !slices.ContainsFunc([]string{"@host1", "@host2"}, func(host string) bool {
			var run result.Run
			return json.Unmarshal([]byte(r.Run("status", r.Name+host, "--json").Stdout), &run) != nil || run.Requests == 0
		})
	})
	testenv.Must(t, p.Signal(os.Interrupt))
	out := p.Wait()
	wantFailure(t, out, 130, "2 runs go side by side")
	var got result.Result
	testenv.Must(t, json.Unmarshal([]byte(out.Stdout), &got))
	if len(got.Runs) != 2 || got.Lab != r.Name {
		t.Fatalf("the lab %q has %d runs", got.Lab, len(got.Runs))
	}
	if a, b := hostsOf(&got.Runs[0]), hostsOf(&got.Runs[1]); len(a) != 1 || len(b) != 1 || a[0] == b[0] {
		t.Errorf("the runs were on %v and %v", a, b)
	}
	if pulled := rig.Docker(t, "--host", c.engine(2), "images", "--quiet", image); len(pulled) != 1 {
		t.Errorf("the worker has pulled %v", pulled)
	}
	c.wantNothingLeft(t, r, 2)
}

func (c cluster) testLostHost(t *testing.T) {
	r := c.rig(t)
	p := r.Start(on("run", r.Line(3), "--out", "out")...)
	until(p, "it measures", r.Measuring)
	c.do(t, "kill", "3")
	wantFailure(t, p.Wait(), 1, `host "host3"`, "marked partial")
	saved, err := result.Read(filepath.Join(r.Dir, "out"))
	testenv.Must(t, err)
	if run := saved.Runs[0]; !run.Partial || run.Requests == 0 || !strings.Contains(run.PartialReason, `host "host3"`) {
		t.Errorf("partial is %v (%s), with %d requests", run.Partial, run.PartialReason, run.Requests)
	}
	c.wantNothingLeft(t, r, 2)
}
