package lab

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/lab/planner"
)

// runsTheSame requires the resolved lab, read from another folder, to give the same runs.
func runsTheSame(t *testing.T, l *Lab) {
	t.Helper()
	resolved := l.Resolved()
	again, err := Parse("/elsewhere/other.yaml", resolved, Options{})
	if err != nil {
		t.Fatalf("%v\nin\n%s", err, resolved)
	}
	same(t, "keys", again.Keys, l.Keys)
	same(t, "points", again.Points, l.Points)
	same(t, "resolved twice", string(again.Resolved()), string(resolved))
	want := plans(t, l)
	for i, got := range plans(t, again) {
		same(t, "trace", arrivals(t, got), arrivals(t, want[i]))
		if got.Trace, want[i].Trace, got.Label, want[i].Label = nil, nil, nil, nil; !reflect.DeepEqual(got, want[i]) {
			same(t, "plan", got, want[i])
		}
	}
	if t.Failed() {
		t.Fatalf("in\n%s", resolved)
	}
}

func arrivals(t *testing.T, p *plan.Lab) (all []plan.Arrival) {
	if p.Trace == nil {
		return nil
	}
	for a, err := range p.Trace {
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, a)
	}
	return all
}

// choices are keys and values that defaults depend on, or that depend on defaults.
var choices = [][]string{
	{"topology.generator", "star", "{kind: ring, nodes: 4}", "{kind: random-tree, nodes: 9, depth: 3, seed: 4}"},
	{"topology.generator.kind", "tree", "line", "random-tree"},
	{"topology.generator.seed", "2", "3"},
	{"topology", "{generator: grid}", "{links: [{from: r2, to: r1}, {from: r1, to: 007}]}"},
	{"topology.link.bandwidth", "1Mbps", "unlimited"},
	{"topology.link", "{delay: 0}", "{loss: 1%, queue: 0}"},
	{"topology.nodes", "[{select: leaves, cache: {size: 0}}]", "[{name: r2, cache: {placement: t-planned}}]"},
	{"cache.size", "0", "2%", "1MB"},
	{"cache.sizing", "degree", "traffic", "edge"},
	{"cache.placement", "lcd", "t-planned", "t-evicts", "{name: t-alias, gain: 1}"},
	{"cache.placement.name", "t-planned", "prob", "lce"},
	{"cache.placement.period", "1s", "1500us"},
	{"cache.replacement", "auto", "random"},
	{"cache.sharing", "shared", "adaptive"},
	{"cache", "{size: 3}", "{placement: t-planned}"},
	{"forwarding", "flood", "t-places"},
	{"schemes", "t-planned", "t-places"},
	{"catalogs", "[/a, /b]", "[{objects: 10}]"},
	{"catalogs.0.objects", "50", "1e2"},
	{"catalogs.0.origins", "r2", "leaves", "{random: 2}"},
	{"catalogs.0.origins.0", "r2", "r1"},
	{"catalogs.0.consumers", "all", `"r*"`},
	{"catalogs.0.rate", "0", "2.50"},
	{"catalogs.0.totalRate", "10", "7"},
	{"catalogs.0.objectSize", "3kB", "{min: 1, max: 9kB}"},
	{"catalogs.0.chunks.max", "2", "5"},
	{"catalogs.0.popularity.kind", "zipf", "uniform"},
	{"catalogs.0.popularity.q", "1", "0"},
	{"catalogs.0.regions", "[{consumers: {random: 1}}]", "[]"},
	{"events", "[{at: 1s, shift: 3}]", "[{at: 1s, link: [r1, r2], bandwidth: 1Gbps}, {at: 2s, crowd: {objects: 2, rate: 1, for: 1s}}]"},
	{"mobility", "{outages: [{between: [r1, r2], up: 3s, down: 1s}]}", "{moves: [{nodes: leaves, among: [r1, r2], stay: 5s}]}", "{}"},
	{"run.warmup", "0s", "1m30s"},
	{"seed", "5", "18446744073709551615"},
}

func TestResolvedRunsTheSame(t *testing.T) {
	random, valid := rand.New(rand.NewPCG(1, 2)), 0
	for range 250 {
		var opts Options
		for range random.IntN(5) {
			c := choices[random.IntN(len(choices))]
			opts.Set = append(opts.Set, c[0]+"="+c[1+random.IntN(len(c)-1)])
		}
		for range random.IntN(3) {
			c := choices[random.IntN(len(choices))]
			opts.Sweep = append(opts.Sweep, c[0]+"="+strings.Join(c[1:], ","))
		}
		if l, err := Parse("a.yaml", []byte("topology: {generator: tree}"), opts); err == nil {
			valid++
			runsTheSame(t, l)
		}
	}
	if valid < 125 {
		t.Errorf("only %d of the labs were valid", valid)
	}
}

func TestResolvedKeepsTheWarmupOfALabWithMobility(t *testing.T) {
	l := mustParse(t, line3+"mobility: {outages: [{between: [r1, r2], up: 3s, down: 1s}]}", Options{})
	if runsTheSame(t, l); !strings.Contains(string(l.Resolved()), "warmup: 10s") {
		t.Errorf("the warm-up is not 10s in\n%s", l.Resolved())
	}
}

func TestResolvedWritesOutDefaults(t *testing.T) {
	text := string(mustParse(t, line3+"cache: {placement: t-planned}", Options{Name: "NO"}).Resolved())
	for _, want := range []string{`name: "NO"`, "delay: 2ms", "{name: t-planned, gain: 0.5, topK: 2, period: 250ms}", "alpha: 0.8", "rate: 20", "warmup: auto", "repeat: 1"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}

func TestFilesAreRelativeToTheLabAndKept(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "labs/nets/one.txt", "lone1 lone2 1ms\na b 5ms\nb c 7ms\n")
	write(t, dir, "labs/nets/two.txt", "x c 3\n")
	write(t, dir, "labs/requests.csv", "time,consumer,name\n0.5,c,/x\n11,c,/y\n")
	write(t, dir, "labs/a.yaml", "topology: {file: nets/one.txt, column: delay}\ntrace: requests.csv\nsweep: {topology.file: [nets/one.txt, nets/two.txt]}")
	write(t, dir, "here.txt", "p c 1ms\n")
	t.Chdir(dir)
	fromFlag, err := Load("labs/a.yaml", Options{Set: []string{"topology.file=here.txt"}})
	if err != nil {
		t.Fatal(err)
	}
	same(t, "a flag's path", names(plans(t, fromFlag)[0]), []string{"p", "c"})
	l, err := Load("labs/a.yaml", Options{})
	if err != nil {
		t.Fatal(err)
	}
	if err := os.RemoveAll(filepath.Join(dir, "labs", "nets")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	all := plans(t, l)
	same(t, "roles", []string{roles(all[0]), roles(all[1])}, []string{"a > c", "x > c"})
	same(t, "requests", len(arrivals(t, all[0])), 2)
	runsTheSame(t, l)
}

func TestBareTopology(t *testing.T) {
	l, err := Load(write(t, t.TempDir(), "net.conf", "[nodes]\nlone: _\na: _ cache=7\nb: _\nc: _\n[links]\na:b delay=5ms\nb:c delay=1ms\na:c delay=1ms\n"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	noted(t, l, "largest connected part")
	p := plans(t, l)[0]
	same(t, "lab", []any{p.Name, roles(p), sizes(p)}, []any{"net", "a > b c", []int{7, 100, 100}})
	outline, err := l.Outline()
	if err != nil {
		t.Fatal(err)
	}
	same(t, "the node left out", outline.Nodes[0], planner.OutlineNode{Name: "lone", CacheSize: 100, Unused: true})
	same(t, "link", outline.Links[0], planner.OutlineLink{From: "a", To: "b", OutlineWay: planner.OutlineWay{DelayMs: 5}, Cost: 5})
	runsTheSame(t, l)
	_, err = Parse("a.yaml", l.Resolved(), Options{Set: []string{"catalogs.0.origins=lone"}})
	if err == nil || !strings.Contains(err.Error(), "outside the largest connected part") {
		t.Errorf("got %v", err)
	}
}
