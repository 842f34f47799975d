//go:build long

package swarm_test

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/vishvananda/netlink"
	"github.com/vishvananda/netns"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/testutil/rig"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

// onSwitch runs f in the network namespace of the cluster's switch.
func (c cluster) onSwitch(t *testing.T, f func() error) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(c.dir, "pid"))
	testenv.Must(t, err)
	pid, err := strconv.Atoi(strings.TrimSpace(string(text)))
	testenv.Must(t, err)
	namespace, err := netns.GetFromPid(pid)
	testenv.Must(t, err)
	defer namespace.Close()
	done := make(chan error)
	go func() {
		runtime.LockOSThread() // for good, so that the thread is used for nothing else
		err := netns.Set(namespace)
		if err == nil {
			err = f()
		}
		done <- err
	}()
	testenv.Must(t, <-done)
}

// lengthen puts a delay line into host3's cable, which needs no netem. It loses
// every tenth fragment, and so only large chunks.
func (c cluster) lengthen(t *testing.T, delay time.Duration) {
	var ends [2]*netlink.Tuntap
	c.onSwitch(t, func() (err error) {
		for i, name := range []string{"near", "far"} {
			ends[i] = &netlink.Tuntap{LinkAttrs: netlink.LinkAttrs{Name: name}, Mode: netlink.TUNTAP_MODE_TAP, Flags: netlink.TUNTAP_NO_PI, Queues: 1, NonPersist: true}
			err = errors.Join(err, netlink.LinkAdd(ends[i]))
		}
		return err
	})
	for i, end := range ends {
		type frame struct {
			due  time.Time
			data []byte
		}
		line := make(chan frame, 4096)
		go func() {
			defer close(line)
			for fragments := 0; ; {
				data := make([]byte, 2048)
				n, err := end.Fds[0].Read(data)
				if err != nil {
					return
				}
				if isInnerFragment(data[:n]) {
					if fragments++; fragments%10 == 0 {
						continue
					}
				}
				line <- frame{time.Now().Add(delay), data[:n]}
			}
		}()
		go func() {
			for f := range line {
				time.Sleep(time.Until(f.due))
				_, _ = ends[1-i].Fds[0].Write(f.data)
			}
		}()
		t.Cleanup(func() { end.Fds[0].Close() })
	}
	c.do(t, "net", "sh", "-ec", `ip link add cable up type bridge
		ip link set near up master switch; ip link set far up master cable; ip link set port3 master cable`)
	t.Cleanup(func() { c.do(t, "net", "sh", "-ec", "ip link set port3 master switch; ip link del cable") })
}

// isInnerFragment finds the flag "more fragments" behind the overlay's headers.
func isInnerFragment(frame []byte) bool {
	const protocol, udp, innerFlags = 14 + 9, 17, 14 + 20 + 8 + 8 + 14 + 6
	const port, vxlan = 14 + 20 + 2, 4789
	return len(frame) > innerFlags && frame[protocol] == udp && int(frame[port])<<8|int(frame[port+1]) == vxlan && frame[innerFlags]&0x20 != 0
}

func (c cluster) testFarHost(t *testing.T) {
	const transit = 20.0 // ms
	c.lengthen(t, transit*time.Millisecond)
	r := c.rig(t)
	// Two of a triangle's links lead to host3, wherever its routers go. No request crosses b–c.
	lab := r.File("lab.yaml", `name: `+r.Name+`
topology:
  link: {delay: 30ms}
  links: [{from: a, to: b}, {from: b, to: c}, {from: c, to: a}]
cache: {size: 0}
catalogs:
  - {prefix: /small, objects: 100000, popularity: {kind: zipf, alpha: 0}, origins: [a], consumers: [b, c], rate: 50, lifetime: 10s}
  - {prefix: /large, chunkSize: 6000, origins: [a], consumers: [b, c], rate: 100, lifetime: 1s}
events: [{at: 1s, link: [b, c], delay: 0ms}]
run: {warmup: 0s, duration: 2s}
`)
	const warning = `a link is slower than the lab says: "b"–"c" asks for as little as 0 ms`
	out := r.Run(on("run", lab, "--out", "out", "--log-requests", "--engine", c.engine(3))...)
	run := rig.JSON[result.Result](t, out).Runs[0]
	host := map[string]string{}
	for _, n := range run.Nodes {
		host[n.Name] = n.Host
	}
	for _, l := range run.Links {
		if far := host[l.From] == "host3" || host[l.To] == "host3"; far != (l.TransitMs >= transit) || l.TransitMs == 0 {
			t.Errorf("from %s to %s takes %v ms", host[l.From], host[l.To], l.TransitMs)
		}
	}
	// Only each consumer's quickest is judged, which a busy machine leaves alone.
	for _, consumer := range []string{"b", "c"} {
		if got := quickest(t, r, consumer); got < 60-transit || got >= 60+2*transit {
			t.Errorf("the round trip from %s to %s takes %v ms, want 60", host[consumer], host["a"], got)
		} else {
			t.Logf("the round trip from %s to %s takes %v ms", host[consumer], host["a"], got)
		}
	}
	wantIn(t, strings.Join(run.Warnings, "\n"), "the network between the hosts lost packets", warning)
	if strings.Count(out.Stderr, warning) < 2 {
		t.Errorf("it does not warn both before and after the run:\n%s", out.Stderr)
	}
}

func quickest(t *testing.T, r *rig.Rig, consumer string) float64 {
	t.Helper()
	least := 1e9
	for _, request := range logged(t, r, "out") {
		if request["consumer"] == consumer && request["outcome"] == "origin" {
			ms, err := strconv.ParseFloat(request["latencyMs"], 64)
			testenv.Must(t, err)
			least = min(least, ms)
		}
	}
	return least
}
