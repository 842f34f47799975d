package runtimes

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/testbed/machine"
	"github.com/ndnlab/ndnlab/internal/testbed/runtime"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
	"github.com/ndnlab/ndnlab/node"
)

// meters is a started lab whose routers are meters.
type meters struct {
	runtime.Lab
	t *testing.T
}

// star has a link of each shape from router 0 to one of its own.
func star(shapes ...plan.Shape) *plan.Lab {
	lab := &plan.Lab{Name: "star-" + rand.Text(), Routers: []plan.Router{{Name: "hub"}}}
	for i, s := range shapes {
		lab.Routers = append(lab.Routers, plan.Router{ID: i + 1, Name: fmt.Sprint("spoke ", i)})
		lab.Links = append(lab.Links, plan.Link{To: i + 1, FromFace: node.Face(i), Shape: s})
	}
	return lab
}

func choose(t *testing.T, name string) runtime.Runtime {
	t.Helper()
	choice, err := machine.Choose(t.Context(), name)
	if err != nil {
		testenv.Missing(t, err.Error())
	}
	return choice.Runtime
}

func start(t *testing.T, name string, lab *plan.Lab, opts runtime.Options) meters {
	t.Helper()
	started, err := choose(t, name).Start(t.Context(), lab, opts)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := started.Close(); err != nil {
			t.Error(err)
		}
	})
	m := meters{started, t}
	for i := range lab.Routers {
		m.ask(i, order{}) // its socket is open once it answers
	}
	return m
}

func (m meters) ask(router int, o order) (r reading) {
	m.t.Helper()
	at := m.Routers()[router]
	err := json.NewEncoder(at.Stream).Encode(o)
	if err == nil {
		err = json.NewDecoder(at.Stream).Decode(&r)
	}
	if err != nil {
		m.t.Fatalf("router %d: %v\n%s", router, err, at.Log.Last(20))
	}
	return r
}

func (m meters) send(router, face, count, size int) {
	m.t.Helper()
	m.ask(router, order{To: m.Routers()[router].Peers[face], Count: count, Size: size})
}

// await collects a router's arrivals until there are enough.
func (m meters) await(router int, enough func(n int) bool) (all []arrival) {
	m.t.Helper()
	for deadline := time.Now().Add(30 * time.Second); ; time.Sleep(20 * time.Millisecond) {
		if all = append(all, m.ask(router, order{}).Arrivals...); enough(len(all)) {
			return all
		}
		if time.Now().After(deadline) {
			m.t.Fatalf("only %d datagrams reached router %d", len(all), router)
		}
	}
}

func atLeast(want int) func(int) bool { return func(n int) bool { return n >= want } }

// sent sums the packets that left by any device.
func (r reading) sent() (packets int) {
	for line := range strings.Lines(r.Devices) {
		if _, counts, ok := strings.Cut(line, ":"); ok {
			var n int
			_, _ = fmt.Sscan(strings.Fields(counts)[9], &n)
			packets += n
		}
	}
	return packets
}

func TestLinksCarryTheFirstDatagramWholeAndNothingElse(t *testing.T) {
	t.Parallel()
	for name, spokes := range map[string]int{"docker": 3, "netns": 300} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			const size = 20000
			m := start(t, name, star(make([]plan.Shape, spokes)...), runtime.Options{})
			for i := range spokes {
				m.send(0, i, 1, size)
			}
			for i := 1; i <= spokes; i++ {
				if got := m.await(i, atLeast(1))[0]; got.From != m.Routers()[i].Peers[0] || got.Size != size {
					t.Errorf("router %d got %+v, want %d bytes from %v", i, got, size, m.Routers()[i].Peers[0])
				}
			}
			m.send(spokes, 0, 1, size)
			if got, want := m.await(0, atLeast(1))[0].From, m.Routers()[0].Peers[spokes-1]; got != want {
				t.Errorf("the reply came from %v, want %v", got, want)
			}
			time.Sleep(1500 * time.Millisecond) // IPv6 speaks within a second
			if got := m.ask(0, order{}).sent(); got != spokes {
				t.Errorf("the hub's devices sent %d packets for %d datagrams", got, spokes)
			}
		})
	}
}

func TestContainersHaveNoPrivilege(t *testing.T) {
	t.Parallel()
	r := start(t, "docker", star(plan.Shape{}), runtime.Options{}).ask(0, order{})
	for _, want := range []string{"CapBnd:\t0000000000000000", "NoNewPrivs:\t1", "Uid:\t65534"} {
		if !strings.Contains(r.Status, want) {
			t.Errorf("no %q in\n%s", want, r.Status)
		}
	}
	if r.Writable || strings.Contains(r.Devices, "eth0") {
		t.Errorf("writable root: %v; devices:\n%s", r.Writable, r.Devices)
	}
}

func TestADeadRouterLeavesItsLastWords(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"docker", "netns"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			m := start(t, name, star(plan.Shape{}), runtime.Options{})
			r := m.Routers()[1]
			if err := json.NewEncoder(r.Stream).Encode(order{Panic: "out of ideas"}); err != nil {
				t.Fatal(err)
			}
			_, _ = io.Copy(io.Discard, r.Stream)
			if got := r.Log.Last(5); !strings.Contains(got, "out of ideas") {
				t.Errorf("the log ends with %q", got)
			}
			m.ask(0, order{}) // the other lives on
		})
	}
}

func TestNoLinkIsUnshapedInSilence(t *testing.T) {
	t.Parallel()
	var said string
	opts := runtime.Options{Notice: func(text string) { said += text }}
	auto := start(t, "netns", star(plan.Shape{Delay: time.Millisecond}), opts).Shaper()
	if (auto == runtime.Userspace) != strings.Contains(said, "userspace") {
		t.Errorf("the shaper is %s, and the notice %q", auto, said)
	}

	said = ""
	wild := star(plan.Shape{Delay: 4 * time.Second, Jitter: 3 * time.Second})
	if got := start(t, "netns", wild, opts).Shaper(); got != runtime.Userspace || !strings.Contains(said, "jitter") {
		t.Errorf("with more jitter than netem has, the shaper is %s, and the notice %q", got, said)
	}

	opts.Shaper = runtime.Netem
	refused := map[*plan.Lab]string{wild: "jitter"}
	if auto == runtime.Userspace {
		refused[star(plan.Shape{})] = "modprobe sch_netem"
	}
	for lab, want := range refused {
		started, err := choose(t, "netns").Start(t.Context(), lab, opts)
		if err == nil {
			started.Close()
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("netem by name: got %v, want a word of %q", err, want)
		}
	}
}
