package swarm

import (
	"net/netip"
	"slices"
	"strings"
	"testing"

	"github.com/docker/docker/api/types/swarm"
	"github.com/google/go-cmp/cmp"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	labfile "github.com/ndnlab/ndnlab/internal/lab"
	"github.com/ndnlab/ndnlab/internal/testbed/runtime"
	"github.com/ndnlab/ndnlab/internal/testutil/simtest"
)

func tree(t *testing.T, settings ...string) *plan.Lab {
	t.Helper()
	text, _ := labfile.BuiltinText("tree") // Plan refuses an empty lab
	return simtest.Plan(t, string(text), settings...)
}

func withCores(cores ...float64) (hosts []host) {
	for i, n := range cores {
		name := string(rune('a' + i))
		hosts = append(hosts, host{id: name, name: name, cores: n, memory: 1e9})
	}
	return hosts
}

func TestRatesAddUpTowardTheOrigin(t *testing.T) {
	p := tree(t, "topology.generator.depth=2", "catalogs.0.chunks=2")
	if diff := cmp.Diff([]float64{400, 200, 200, 100, 100, 100, 100, 400}, expectedRates(p)); diff != "" {
		t.Error(diff)
	}
	for i := range p.Routers {
		p.Routers[i].Consumers = nil
	}
	p.Trace = func(yield func(plan.Arrival, error) bool) { yield(plan.Arrival{At: 2e9, Router: 1}, nil) }
	if diff := cmp.Diff([]float64{1, 1, 0, 0, 0, 0, 0, 1}, expectedRates(p)); diff != "" {
		t.Error(diff)
	}
}

func TestTheTreeIsCutBelowItsRoot(t *testing.T) {
	p := tree(t)
	shares, err := place(p, withCores(2, 2, 2))
	if got := describe(p, shares); err != nil || strings.Count(got, " 7 on ") != 2 || !strings.HasSuffix(got, "; 2 of 15 links join two hosts") {
		t.Errorf("%s, %v", got, err)
	}
}

func TestNoHostGetsMoreThanFits(t *testing.T) {
	p := tree(t, "topology.generator.depth=10") // 2,048 routers
	if _, err := place(p, withCores(2, 2)); !problem.Is(err) || !strings.Contains(err.Error(), "at least 3 hosts") {
		t.Errorf("on two hosts: %v", err)
	}
	shares, err := place(p, withCores(64, 2, 2))
	if err != nil {
		t.Fatal(err)
	}
	var all []int
	for _, s := range shares {
		if all = append(all, s.routers...); len(s.routers) > perHost {
			t.Error(describe(p, shares))
		}
	}
	if slices.Sort(all); len(all) != len(p.Routers) || len(slices.Compact(all)) != len(p.Routers) {
		t.Error(describe(p, shares))
	}
	if err := fits(p, shares, runtime.Options{}); !problem.Is(err) || !strings.Contains(err.Error(), `the memory of host "a"`) {
		t.Errorf("1,000 routers in 1 GB: %v", err)
	}
}

func TestHostsAreToldApartAndJudged(t *testing.T) {
	node := func(id, name, arch string, state swarm.NodeState, availability swarm.NodeAvailability) swarm.Node {
		return swarm.Node{
			ID: id, Spec: swarm.NodeSpec{Availability: availability}, Status: swarm.NodeStatus{State: state},
			Description: swarm.NodeDescription{Hostname: name, Platform: swarm.Platform{OS: "linux", Architecture: arch}},
		}
	}
	var got []string
	for _, h := range hostsOf([]swarm.Node{
		node("2", "twin", "x86_64", "ready", "active"), node("1", "twin", "x86_64", "down", "active"),
		node("3", "pi", "aarch64", "ready", "active"), node("4", "busy", "x86_64", "ready", "pause"),
	}, "x86_64") {
		got = append(got, h.name+": "+h.unfit)
	}
	want := []string{"busy: its availability is pause", "pi: it runs linux/aarch64, and routers need linux/x86_64", "twin.1: its state is down", "twin.2: "}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestTheSubnetIsFreeAndLargeEnough(t *testing.T) {
	taken := []netip.Prefix{netip.MustParsePrefix("10.128.0.0/10")}
	for range 256 {
		subnet, err := freeSubnet(10000, taken)
		if err != nil || subnet.Bits() != 18 || subnet != subnet.Masked() || slices.ContainsFunc(taken, subnet.Overlaps) {
			t.Fatalf("%v, %v", subnet, err)
		}
		taken = append(taken, subnet)
	}
	if subnet, err := freeSubnet(10000, taken); err == nil {
		t.Errorf("a full pool gave %v", subnet)
	}
}
