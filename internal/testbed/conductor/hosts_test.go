package conductor

import (
	"strings"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/testutil/peers"
)

func (l *loopback) spreadOver(hosts string) {
	for i := range l.routers {
		l.routers[i].Host, l.routers[i].Via = hosts[i:i+1], "a"
	}
}

func TestTransitIsMeasuredOnlyBetweenHosts(t *testing.T) {
	t.Parallel()
	lab := ring(4, 0, time.Hour)
	network := newLoopback(t, lab)
	network.spreadOver("aabb")
	transit := network.start(t, lab, Options{}).Spread().Transit
	if transit[0] != 0 || transit[2] != 0 || transit[1] <= 0 || transit[1] != transit[3] {
		t.Errorf("the links' transits are %v", transit)
	}
}

func TestTransitIsPartOfTheDelay(t *testing.T) {
	t.Parallel()
	lab := ring(3, 0, time.Hour)
	s := newLoopback(t, lab).start(t, lab, Options{})
	for router := range lab.Routers {
		if err := s.Client(router).Shorten(t.Context(), []time.Duration{time.Hour, time.Hour}); err != nil {
			t.Fatal(err)
		}
	}
	err := s.Change(func(State) (plan.Event, error) {
		return plan.Event{Label: "slow", Link: &plan.LinkEvent{Link: 0, Shape: plan.Shape{Delay: time.Hour + 50*time.Millisecond}}}, nil
	})
	if err != nil {
		t.Fatal(err)
	}
	got, err := s.Get(t.Context(), 1, peers.Name("/lab/r0/1/seg=0"))
	if err != nil || got.Outcome != meter.Origin || got.Latency < 100*time.Millisecond {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestALostHostIsNamed(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ hosts, gone, want string }{
		{"aabb", "...x", `router "r3" on host "b" has gone`},
		{"aabb", "..xx", `host "b" was lost: none of its 2 routers answers`},
		{"bbcc", "xxxx", `host "a" was lost, or the way to it`},
		{"aaaa", "xxxx", `host "a" was lost: none of its 4`},
		{"bbbb", "xxxx", `host "b" was lost: none of its 4 routers answers; or else host "a" was`},
	} {
		t.Run(c.hosts+c.gone, func(t *testing.T) {
			t.Parallel()
			lab := ring(4, 0, time.Hour)
			network := newLoopback(t, lab)
			network.spreadOver(c.hosts)
			s := network.start(t, lab, Options{})
			for i, mark := range c.gone {
				if mark == 'x' {
					network.streams[i].far.Close()
					<-s.Client(i).Done()
				}
			}
			if err := s.Wait(t.Context()); err == nil || !strings.HasPrefix(err.Error(), c.want) {
				t.Errorf("got %v, want %s", err, c.want)
			}
		})
	}
}
