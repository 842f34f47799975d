package peers

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

// Options describe a forwarder on the loopback of an isolated test.
type Options struct {
	Port     int
	Cache    int
	Prefix   string // routed to Upstream
	Upstream int    // a port, or 0 for no route
	MTU      int    // of theirs, past which they fragment; 0 is the largest
}

// Forwarder is one that is running.
type Forwarder struct {
	Host
	Process *os.Process
}

// Kind starts a forwarder, and returns when its route is in place.
type Kind func(testing.TB, Options) Forwarder

func uri(port int) string { return "udp4://127.0.0.1:" + strconv.Itoa(port) }

// Ours is ndnlab node.
func Ours(t testing.TB, o Options) Forwarder {
	h := NewHost(t)
	args := []string{"node", "--listen", uri(o.Port), "--listen", "unix://" + h.Socket, "--cache", strconv.Itoa(o.Cache)}
	if o.Upstream != 0 {
		args = append(args, "--route", o.Prefix+"="+uri(o.Upstream))
	}
	return launch(t, h, nil, testenv.Binary(t), args...)
}

func launch(t testing.TB, h Host, env []string, program string, args ...string) Forwarder {
	cmd := h.Command(t, program, args...)
	cmd.Env = append(cmd.Env, env...)
	f := Forwarder{h, Start(t, cmd)}
	Eventually(t, "the socket of "+program, func() bool {
		_, err := os.Stat(h.Socket)
		return err == nil
	})
	return f
}

// insist repeats a management command until the forwarder is ready for it.
func (h Host) insist(t testing.TB, program string, args ...string) {
	Eventually(t, fmt.Sprint(program, args), func() bool { return h.Command(t, program, args...).Run() == nil })
}

func (o Options) mtu() int {
	if o.MTU == 0 {
		return 8800
	}
	return o.MTU
}

// Ndnd is ndnd's forwarder on one thread, where it uses the least CPU time.
func Ndnd(t testing.TB, o Options) Forwarder {
	ndnd, h := testenv.Peer(t, "NDNLAB_NDND"), NewHost(t)
	config := h.Write(t, "fw.yml", fmt.Sprintf(`
core: {log_level: WARN}
faces:
  udp: {enabled_unicast: true, enabled_multicast: false, port_unicast: %d, default_mtu: %d}
  tcp: {enabled: false}
  websocket: {enabled: false}
  unix: {enabled: true, socket_path: %q}
fw: {threads: 1}
tables: {content_store: {capacity: %d}}
`, o.Port, o.mtu(), h.Socket, o.Cache))
	f := launch(t, h, []string{"GOMAXPROCS=1"}, ndnd, "fw", "run", config)
	h.insist(t, ndnd, "fw", "status")
	if o.Upstream != 0 {
		h.Run(t, ndnd, "fw", "route-add", "prefix="+o.Prefix, "face="+uri(o.Upstream))
	}
	return f
}

// NFDTool returns the path of a program that is installed beside NFD.
func NFDTool(t testing.TB, name string) string {
	return filepath.Join(filepath.Dir(testenv.Peer(t, "NDNLAB_NFD")), name)
}

// NFD is the NDN Forwarding Daemon.
func NFD(t testing.TB, o Options) Forwarder {
	nfdc, h := NFDTool(t, "nfdc"), NewHost(t)
	config := h.Write(t, "nfd.conf", fmt.Sprintf(`
log { default_level WARN }
tables { cs_max_packets %d }
face_system {
  unix { path %q }
  udp {
    port %d
    enable_v6 no
    mcast no
    unicast_mtu %d
  }
}
authorizations { authorize {
  certfile any
  privileges {
    faces
    fib
  }
} }
rib { localhost_security { trust-anchor { type any } } }
`, o.Cache, h.Socket, o.Port, o.mtu()))
	f := launch(t, h, nil, testenv.Peer(t, "NDNLAB_NFD"), "--config", config)
	h.insist(t, nfdc, "route", "list")
	if o.Upstream != 0 {
		h.Run(t, nfdc, "face", "create", "remote", uri(o.Upstream), "persistency", "permanent")
		h.Run(t, nfdc, "route", "add", "prefix", o.Prefix, "nexthop", uri(o.Upstream))
		// NFD confirms a route before its FIB has it.
		Eventually(t, "NFD's route", func() bool { return strings.Contains(h.Run(t, nfdc, "fib", "list"), o.Prefix+" ") })
	}
	return f
}
