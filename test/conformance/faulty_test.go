package conformance_test

import (
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/agent/reexec"
	"github.com/ndnlab/ndnlab/internal/study/conformance"
	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/ndn"
	"github.com/ndnlab/ndnlab/orchestrator"
)

type keepFunc func(node.Data) bool

func (f keepFunc) Keep(d node.Data) bool { return f(d) }

// overfull never gives up a chunk.
type overfull struct{}

func (overfull) Insert(node.Chunk) {}
func (overfull) Hit(node.Chunk)    {}
func (overfull) Remove(node.Chunk) {}
func (overfull) Victim() int       { return -1 }

// chatty sends so much with each miss that a narrow link has no room for requests.
type chatty struct{ router node.Router }

func (c chatty) Forward(m node.Miss) node.Step {
	for range 30 {
		c.router.Send(m.NextHops()[0], make([]byte, node.MaxMessage))
	}
	return node.Step{}
}

// mute sends a message with each miss, but only in virtual time.
type mute struct{ router node.Router }

func (c mute) Forward(m node.Miss) node.Step {
	if !slices.Contains(os.Args, string(reexec.Router)) {
		c.router.Send(m.NextHops()[0], []byte{1})
	}
	return node.Step{}
}

func init() {
	placement := func(name string, create func() keepFunc) {
		node.RegisterPlacement(node.Scheme{Name: name}, func(node.Router) node.Placement { return create() })
	}
	placement("panics", func() keepFunc {
		return func(d node.Data) bool { return 1/d.Above() > 0 }
	})
	placement("map-order", func() keepFunc {
		votes := map[bool]bool{true: true, false: true}
		return func(node.Data) bool {
			for vote := range votes {
				return vote
			}
			return false
		}
	})
	placement("wall-clock", func() keepFunc {
		return func(node.Data) bool { return time.Now().UnixMicro()%2 == 0 }
	})
	placement("remembers-all", func() keepFunc {
		var seen []ndn.Key
		return func(d node.Data) bool {
			seen = append(seen, d.Key())
			return len(seen)%2 == 0
		}
	})
	placement("knows-its-process", func() keepFunc {
		return func(node.Data) bool { return !slices.Contains(os.Args, string(reexec.Router)) }
	})
	node.RegisterReplacement(node.Scheme{Name: "overfull"}, func(node.Router) node.Replacement { return overfull{} })
	node.RegisterForwarding(node.Scheme{Name: "chatty"}, func(r node.Router) node.Forwarding { return chatty{r} })
	node.RegisterForwarding(node.Scheme{Name: "mute"}, func(r node.Router) node.Forwarding { return mute{r} })
}

func TestFaultySchemesFail(t *testing.T) {
	for _, c := range []struct {
		role       node.Role
		name, want string
	}{
		{node.PlacementRole, "panics", `the scheme "panics" panicked`},
		{node.PlacementRole, "map-order", "not deterministic"},
		{node.PlacementRole, "wall-clock", "not deterministic"},
		{node.PlacementRole, "remembers-all", "unbounded state"},
		{node.ReplacementRole, "overfull", "Victim returned slot -1"},
		{node.ForwardingRole, "chatty", "unanswered"},
		{node.ForwardingRole, "lru", "no such scheme"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if err := orchestrator.Conform(t.Context(), c.role, c.name); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want %q", err, c.want)
			}
		})
	}
}

func TestASchemeThatDiffersWithRealPacketsFails(t *testing.T) {
	needNetns(t)
	t.Parallel()
	// At once, since each waits through every attempt.
	var runs sync.WaitGroup
	for subject, want := range map[conformance.Subject]string{
		{Role: node.PlacementRole, Name: "knows-its-process"}: "copies for each request",
		{Role: node.ForwardingRole, Name: "mute"}:             "overhead packets for each request",
	} {
		runs.Go(func() {
			err := conformance.Emulated(t.Context(), subject, "netns")
			if err == nil || !strings.Contains(err.Error(), "sim and netns disagree") || !strings.Contains(err.Error(), want) {
				t.Errorf("%v: got %v, want %q", subject, err, want)
			}
		})
	}
	runs.Wait()
}

func TestConformUsesTheRuntimesNamed(t *testing.T) {
	if err := orchestrator.Conform(t.Context(), node.PlacementRole, "lcd", "sim", "nowhere"); err == nil || !strings.Contains(err.Error(), "nowhere") {
		t.Errorf("an unknown runtime gave %v", err)
	}
	needNetns(t)
	if err := orchestrator.Conform(t.Context(), node.PlacementRole, "lcd", "netns"); err != nil {
		t.Error(err)
	}
}
