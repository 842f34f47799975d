package bench

import (
	"context"
	"fmt"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/docker/docker/api/types/container"
	"golang.org/x/sync/errgroup"

	"github.com/ndnlab/ndnlab/internal/testbed/docker"
	"github.com/ndnlab/ndnlab/internal/testutil/rig"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

const startRouters = 100

// BenchmarkStart times 'ndnlab up' of 100 routers in a line, from the command's
// start until every link has carried a packet, in turn with a peer that starts
// 100 empty hosts. The images exist beforehand, and removal is not timed.
func BenchmarkStart(b *testing.B) {
	for _, c := range []struct {
		runtime, peer string
		start         func(*testing.B) time.Duration
	}{{"netns", "mininet", startMininet}, {"docker", "bare", startBareContainers}} {
		b.Run(c.runtime, func(b *testing.B) {
			r := rig.New(b, c.runtime)
			up := func(routers int) time.Duration {
				began := time.Now()
				rig.JSON[struct{}](b, r.Start("up", r.Line(routers), "--idle", "--runtime", c.runtime, "--json").WaitFor(10*time.Minute))
				took := time.Since(began)
				rig.JSON[struct{}](b, r.Run("down", r.Name, "--json"))
				time.Sleep(2 * time.Second) // the kernel takes namespaces apart afterwards
				return took
			}
			up(2)
			var ours, theirs time.Duration
			for b.Loop() {
				ours += up(startRouters)
				theirs += c.start(b)
				time.Sleep(2 * time.Second)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(ours.Seconds()/float64(b.N), "s")
			b.ReportMetric(theirs.Seconds()/float64(b.N), c.peer+"-s")
			b.ReportMetric(ours.Seconds()/theirs.Seconds(), "x-"+c.peer)
		})
	}
}

// mininetLine has no switch, controller, shaping or forwarder, and does not count Python's start.
const mininetLine = `
import sys, time
from mininet.net import Mininet
Mininet.inited = True  # or it raises the machine's sysctls
began = time.monotonic()
net = Mininet(controller=None)
hosts = [net.addHost("h%d" % i) for i in range(int(sys.argv[1]))]
for a, b in zip(hosts, hosts[1:]):
    net.addLink(a, b)
net.start()
print(time.monotonic() - began)
net.stop()
`

func startMininet(b *testing.B) time.Duration {
	testenv.Tool(b, "mnexec")
	cmd := exec.Command("/usr/bin/python3", "-c", mininetLine, fmt.Sprint(startRouters))
	cmd.SysProcAttr = &syscall.SysProcAttr{Cloneflags: syscall.CLONE_NEWNET}
	var stderr strings.Builder
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	seconds, unreadable := strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
	if err != nil || unreadable != nil {
		b.Fatalf("Mininet: %v\n%s%s", err, out, &stderr)
	}
	return time.Duration(seconds * float64(time.Second))
}

// startBareContainers does what 'docker run -d --network none busybox sleep'
// does, all at once and through the API, which spares 100 docker commands.
func startBareContainers(b *testing.B) time.Duration {
	image := rig.Image(b, testenv.Tool(b, "busybox"), "busybox")
	engine, err := docker.Connect()
	if err != nil {
		b.Fatal(err)
	}
	ids := make([]string, startRouters)
	each := func(f func(ctx context.Context, id *string) error) {
		var g errgroup.Group
		for i := range ids {
			g.Go(func() error { return f(b.Context(), &ids[i]) })
		}
		if err := g.Wait(); err != nil {
			b.Fatal(err)
		}
	}
	defer each(func(ctx context.Context, id *string) error {
		return engine.ContainerRemove(ctx, *id, container.RemoveOptions{Force: true})
	})
	began := time.Now()
	each(func(ctx context.Context, id *string) error {
		made, err := engine.ContainerCreate(ctx, &container.Config{Image: image, Cmd: []string{"/busybox", "sleep", "3600"}}, &container.HostConfig{NetworkMode: "none"}, nil, nil, "")
		if err != nil {
			return err
		}
		*id = made.ID
		return engine.ContainerStart(ctx, made.ID, container.StartOptions{})
	})
	return time.Since(began)
}
