package forwarder

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// The rig's faces. /a is routed upstream, /a/side to the side, /app to an application.
const (
	left node.Face = iota
	right
	up
	side
	app
)

// rig is one router whose output is written down as text.
type rig struct {
	*Router
	t     *testing.T
	now   time.Duration
	lines []string
	sent  []*wire.Packet
}

func name(uri string) ndn.Name {
	n, err := ndn.ParseName(uri)
	if err != nil {
		panic(err)
	}
	return n
}

func newRig(t *testing.T, edit func(*plan.Router)) *rig {
	p := &plan.Router{Name: "r", Cache: plan.Cache{Size: 2}, Faces: make([]plan.Face, 4)}
	p.Routes = []plan.Route{
		{Prefix: name("/a"), Catalog: -1, NextHops: []node.Face{up}},
		{Prefix: name("/a/side"), Catalog: -1, NextHops: []node.Face{side}},
		{Prefix: name("/app"), Catalog: -1, NextHops: []node.Face{app}, App: true},
	}
	if edit != nil {
		edit(p)
	}
	g := &rig{t: t}
	var err error
	if g.Router, err = New(0, Config{Run: &plan.Run{}, Plan: p, Env: g, Counters: &Counters{}}, p.Routes); err != nil {
		t.Fatal(err)
	}
	return g
}

func (g *rig) Produce(int, *wire.Packet, *wire.Packet) bool { return false }

func (g *rig) Send(to node.Face, p *wire.Packet) {
	line := fmt.Sprint([]string{"left", "right", "up", "side", "app"}[to], " ", []string{"", "interest", "data", "nack"}[p.Kind], " ", p.Name)
	if p.Kind == wire.Nack {
		line += fmt.Sprint(" ", p.Reason)
	}
	if p.Lane != wire.Open {
		line += map[bool]string{true: " detour", false: " direct"}[p.Lane.IsDetour()]
	}
	if len(p.Token) > 0 {
		line += " token=" + string(p.Token)
	}
	if p.Has(wire.Aggregated) {
		line += " aggregated"
	}
	kept := &wire.Packet{}
	kept.CopyFrom(p)
	g.lines, g.sent = append(g.lines, line), append(g.sent, kept)
}

func interest(uri string, nonce uint32, flags wire.Flags) *wire.Packet {
	n := name(uri)
	return &wire.Packet{Name: n, Header: wire.Header{Kind: wire.Interest, Key: n.Key(), Nonce: nonce, Lifetime: 4 * time.Second, Flags: flags | wire.HasNonce}}
}

func data(uri string, freshness time.Duration) *wire.Packet {
	n := name(uri)
	return &wire.Packet{Name: n, Wire: []byte(uri), Header: wire.Header{Kind: wire.Data, Key: n.Key(), Lifetime: freshness}}
}

// answer is the Data or Nack for the Interest that was last sent.
func (g *rig) answer(kind wire.Kind) *wire.Packet {
	p := &wire.Packet{}
	p.CopyFrom(g.sent[len(g.sent)-1])
	p.Kind, p.Reason = kind, wire.NoRoute
	return p
}

func (g *rig) expect(want []string) {
	g.t.Helper()
	if got := strings.Join(g.lines, "; "); got != strings.Join(want, "; ") {
		g.t.Fatalf("sent %q, want %q", g.lines, want)
	}
	g.lines = nil
}

// in gives the router a packet, and checks all that it sends.
func (g *rig) in(from node.Face, p *wire.Packet, want ...string) {
	g.t.Helper()
	g.Receive(g.now, from, p)
	g.expect(want)
}

func (g *rig) wait(d time.Duration, want ...string) {
	g.t.Helper()
	for g.now += d; g.Next() <= g.now; {
		g.Advance(g.Next())
	}
	g.expect(want)
}

func (g *rig) fill(uri string, freshness time.Duration) {
	g.t.Helper()
	g.in(left, interest(uri, 99, 0), "up interest "+uri)
	g.in(up, data(uri, freshness), "left data "+uri)
}

func (g *rig) expectEmptyPIT() {
	g.t.Helper()
	if g.pit.index.Len() != 0 || g.pit.load != 0 || g.pit.prefixes != 0 || g.pit.due.Len() != 0 {
		g.t.Fatalf("left in the PIT: %v, load %d", g.Pending(g.now, 10).Rows, g.pit.load)
	}
}
