//go:build long

package faults

import (
	"bytes"
	"net"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/testutil/rig"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

// proxy stands between a rig and the engine.
type proxy struct {
	silent atomic.Bool // nothing passes, and no connection ends
	ended  chan struct{}
	end    func()
}

// newProxy shows what ndnlab sends to onSend before it passes it on.
func newProxy(t *testing.T, r *rig.Rig, onSend func(p *proxy, data []byte)) *proxy {
	engine, ok := strings.CutPrefix(rig.Docker(t, "context", "inspect", "--format", "{{.Endpoints.docker.Host}}")[0], "unix://")
	if !ok {
		t.Skip("the engine is not at a Unix socket")
	}
	listener, err := net.Listen("unix", filepath.Join(r.Dir, "proxy"))
	if err != nil {
		t.Fatal(err)
	}
	r.Env = append(r.Env, "DOCKER_HOST=unix://"+listener.Addr().String())
	p := &proxy{ended: make(chan struct{})}
	p.end = sync.OnceFunc(func() {
		r.Env = r.Env[:len(r.Env)-1]
		listener.Close()
		close(p.ended)
	})
	t.Cleanup(p.end)
	go func() {
		for {
			near, err := listener.Accept()
			if err != nil {
				return
			}
			far, err := net.Dial("unix", engine)
			if err != nil {
				near.Close()
				continue
			}
			go p.pass(far, near, onSend)
			go p.pass(near, far, func(*proxy, []byte) {})
		}
	}()
	return p
}

func (p *proxy) pass(to, from net.Conn, see func(*proxy, []byte)) {
	defer to.Close()
	for buf := make([]byte, 32<<10); ; {
		n, err := from.Read(buf)
		if see(p, buf[:n]); p.silent.Load() {
			<-p.ended
			return
		}
		if _, failed := to.Write(buf[:n]); err != nil || failed != nil {
			return
		}
	}
}

func TestAnEngineThatFallsSilent(t *testing.T) {
	t.Parallel()
	for at, status := range map[string]int{"_ping": 2, "containers/create": 1, "attach?": 1, "traffic": 1} {
		t.Run(at, func(t *testing.T) {
			t.Parallel()
			r := rig.New(t, "docker")
			engine := newProxy(t, r, func(p *proxy, data []byte) {
				if bytes.Contains(data, []byte("/"+at)) && bytes.Contains(data, []byte(" HTTP/1.1\r\n")) && len(data) < 4096 {
					p.silent.Store(true)
				}
			})
			p := r.Start("run", r.Line(3), "--runtime", "docker", "--out", "out")
			if at == "traffic" {
				p.Until("it measured", r.Measuring)
				engine.silent.Store(true)
				defer wantPartial(t, r)
			}
			wantFailure(t, p.Wait(), status, "Docker engine", "does not answer")
			engine.end()
			r.Run("down", r.Name)
			r.WantNothingLeft("docker")
		})
	}
}

// A container that is asked for just before a kill appears only after it.
func TestDownWaitsForAContainerUnderWay(t *testing.T) {
	t.Parallel()
	r := rig.New(t, "docker")
	asked, release := make(chan struct{}, 3), make(chan struct{})
	var listed atomic.Bool
	var once sync.Once
	newProxy(t, r, func(_ *proxy, data []byte) {
		switch {
		case bytes.Contains(data, []byte("/containers/create?name=ndnlab-rig")):
			asked <- struct{}{}
			<-release
		case listed.Load() && bytes.Contains(data, []byte("/containers/json")) && bytes.Contains(data, []byte(r.Name)):
			once.Do(func() { time.AfterFunc(100*time.Millisecond, func() { close(release) }) })
		}
	})
	p := r.Start("run", r.Line(3), "--runtime", "docker")
	p.Until("it asked for its containers", func() bool { return len(asked) == 3 })
	_ = p.Kill()
	p.Wait()
	listed.Store(true)
	rig.JSON[struct{}](t, r.Run("down", r.Name, "--json"))
	time.Sleep(time.Second)
	r.WantNothingLeft("docker")
}

// Another executable's start may remove the image between the look for it and the first container.
func TestAnImageThatVanishesIsMadeAgain(t *testing.T) {
	t.Parallel()
	r := rig.New(t, "docker")
	// With a tail of its own, the executable has an image that no other lab uses.
	rig.Copy(t, testenv.Binary(t), r.Binary)
	if out, err := exec.Command("sh", "-c", `echo "$0" >> "$1"`, r.Name, r.Binary).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	named := regexp.MustCompile(`"Image":"(ndnlab-router:\w+)"`)
	var tag string
	var once sync.Once
	newProxy(t, r, func(_ *proxy, data []byte) {
		if m := named.FindSubmatch(data); m != nil {
			once.Do(func() {
				tag = string(m[1])
				if out, err := exec.Command("docker", "rmi", tag).CombinedOutput(); err != nil {
					t.Errorf("%v\n%s", err, out)
				}
			})
		}
	})
	wantWhole(t, r.Run(brief(r, "docker")...))
	once.Do(func() { t.Fatal("no container was made of the executable's image") })
	_ = exec.Command("docker", "rmi", tag).Run()
}

func TestAutoGoesOnWhenTheEngineCannotStartAContainer(t *testing.T) {
	t.Parallel()
	r := rig.New(t, "docker")
	newProxy(t, r, func(_ *proxy, data []byte) {
		if at := bytes.Index(data, []byte("/containers/create")); at >= 0 {
			copy(data[at:], "/containers/refuse")
		}
	})
	out := r.Run(brief(r, "auto")...)
	if run := wantWhole(t, out); run.Runtime == "docker" || !strings.Contains(out.Stderr, "docker failed to start: router") {
		t.Errorf("it ran in %s:\n%s", run.Runtime, out.Stderr)
	}
	wantFailure(t, r.Run(brief(r, "docker")...), 1, "creating a container")
	r.WantNothingLeft("docker")
}
