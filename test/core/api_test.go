package core_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/lab"
	"github.com/ndnlab/ndnlab/internal/testutil/simtest"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/kit"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// heard is what the schemes below have been told. Their tests are not parallel.
var heard []string

func hear(r node.Router, what ...any) { heard = append(heard, fmt.Sprint(r.ID(), " ", what)) }

type listener struct{ router node.Router }

func (listener) Forward(node.Miss) node.Step { return node.Step{} }
func (l listener) OnAnswer(a node.Attempt)   { hear(l.router, "answer", a.Face, a.RoundTrip) }
func (l listener) OnTimeout(a node.Attempt)  { hear(l.router, "timeout", a.Face, a.RoundTrip) }
func (l listener) OnNack(a node.Attempt, reason node.NackReason) {
	hear(l.router, "nack", a.Face, a.RoundTrip, reason == node.NoRoute)
}

type fetcher struct{ *kit.Control }

func (f fetcher) OnReport(r kit.Report) {
	hear(f, "report", f.Now(), r.Router, r.Requests[0].Name, r.Requests[0].Count)
}

func (f fetcher) OnPeriod() {
	name, _ := ndn.ParseName("/lab/r1/7/seg=0")
	f.Fetch(3, []ndn.Name{name})
}

func init() {
	node.RegisterForwarding(node.Scheme{Name: "t-listener", Params: []node.Param{
		{Name: "text", Kind: node.Text, Text: "a b"}, {Name: "mode", Kind: node.Choice, Choices: "slow fast", Text: "slow"},
		{Name: "flag", Kind: node.Flag, Default: 1}, {Name: "list", Kind: node.List, Text: "1 2"}, {Name: "file", Kind: node.File},
	}}, func(r node.Router) node.Forwarding {
		if p := r.Params(); r.ID() == 0 {
			heard = []string{fmt.Sprintf("%q %s %v %v %q", p.Text("text"), p.Text("mode"), p.Bool("flag"), p.Floats("list"), p.Text("file"))}
		}
		return listener{r}
	})
	kit.RegisterController(node.Scheme{Name: "t-fetcher"}, func(c *kit.Control) kit.Controller { return fetcher{c} })
}

const lineOfThree = "topology: {generator: {kind: line, nodes: 3}}\ncache: {size: 0}\n"

func TestSchemesHearWhatBecameOfAnInterest(t *testing.T) {
	for set, want := range map[string]string{
		"topology.link.delay=3ms":                          "[1 [answer 0 6ms] 2 [answer 0 12ms]]",
		"topology.links=[{from: r1, to: r2, loss: 100%}]":  "[2 [timeout 0 4s] 1 [timeout 0 4s]]",
		"topology.links=[{from: r1, to: r2, delay: 2.1s}]": "[2 [timeout 0 4s] 1 [timeout 0 4s]]",
	} {
		l := simtest.New(t, lineOfThree, "forwarding=t-listener", set)
		l.Get(2, l.Name(1))
		if l.Advance(time.Second); fmt.Sprint(heard[1:]) != want {
			t.Errorf("with %s they heard %v", set, heard[1:])
		}
	}
	l := simtest.New(t, lineOfThree, "forwarding=t-listener")
	if l.Get(2, l.Name(5000)); fmt.Sprint(heard[1:]) != "[1 [nack 0 4ms true] 2 [nack 0 8ms true]]" {
		t.Errorf("for a name that the origin lacks they heard %v", heard[1:])
	}
}

func TestParametersOfEveryKind(t *testing.T) {
	if simtest.New(t, lineOfThree, "forwarding=t-listener"); heard[0] != `"a b" slow true [1 2] ""` {
		t.Errorf("the defaults are %s", heard[0])
	}
	file := testenv.File(t, "weights", "\xff\x00\n")
	given := fmt.Sprintf("forwarding={name: t-listener, text: '007: ü', mode: Fast, flag: no, list: [3, 3, 0.5], file: %q}", file)
	l, err := lab.Parse("a.yaml", []byte(lineOfThree), lab.Options{Set: []string{given}})
	testenv.Must(t, err)
	if simtest.New(t, string(l.Resolved())); heard[0] != `"007: ü" fast false [3 3 0.5] "\xff\x00\n"` || !slices.Equal(l.Inputs(), []string{file}) {
		t.Errorf("the resolved lab gives %s, and has the inputs %v", heard[0], l.Inputs())
	}
	for param, says := range map[string]string{"mode: fats": `did you mean "fast"`, "flag: 3": "true or false", "file: absent": "a.yaml:3: the file of t-listener cannot be read", "text: [a]": "not a list"} {
		if _, err := lab.Parse("a.yaml", []byte(lineOfThree+"forwarding: {name: t-listener, "+param+"}"), lab.Options{}); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%s gives %v", param, err)
		}
	}
}

// The routers between have another scheme, and pass the messages on all the same.
func TestAControllersMessagesCrossTheLinks(t *testing.T) {
	const text = `
topology:
  generator: {kind: line, nodes: 4}
  link: {delay: 10ms}
  nodes: [{name: r2, cache: {placement: none}}, {name: r3, cache: {placement: none}}]
cache: {placement: {name: t-fetcher, at: r1, period: 1s}}
`
	heard = nil
	l := simtest.New(t, text)
	l.Fetch("r4", 1)
	l.Fetch("r4", 1)
	l.Advance(1460 * time.Millisecond) // the order left at 1.5 s, and the Data is on its way back
	before := l.Holders(7)
	l.Advance(20 * time.Millisecond)
	var all meter.Counters
	for _, n := range l.Report().Nodes {
		all.Add(&n.Total)
	}
	if fmt.Sprint(heard, before, l.Holders(7)) != "[0 [report 1.03s 3 /lab/r1/1/seg=0 2]] [] [r4]" || all.OverheadPackets != 4*3 || l.Report().Requests.Total().Requests() != 2 {
		t.Errorf("it heard %v; %v and then %v held the chunk, for %d packets", heard, before, l.Holders(7), all.OverheadPackets)
	}

	if _, err := lab.Parse("a.yaml", []byte(text), lab.Options{Set: []string{"cache.placement.at=r2"}}); err == nil || !strings.Contains(err.Error(), "has this placement") {
		t.Errorf("a controller where it does not run gives %v", err)
	}

	heard = nil
	l = simtest.New(t, text, "topology.links=[{from: r1, to: r2, loss: 100%}]")
	if l.Get(3, l.Name(1)); heard != nil {
		t.Errorf("over a link that loses all, it heard %v", heard)
	}
}
