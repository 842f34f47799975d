package lab

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/node"
)

const line3 = "topology: {generator: {kind: line, nodes: 3}}\n"

var planCalls atomic.Int64

func init() {
	placement := func(s node.Scheme) { node.RegisterPlacement(s, func(node.Router) node.Placement { return nil }) }
	placement(node.Scheme{Name: "t-planned", Aliases: []string{"t-alias"}, Replacement: "fifo", Params: []node.Param{
		{Name: "gain", Default: 0.5, Max: 1},
		{Name: "topK", Kind: node.Integer, Default: 2, Min: 1, Max: 9},
		{Name: "period", Kind: node.Seconds, Default: 0.25, Min: 0.001, Max: 60},
	}, Plan: func(n node.Network, p node.Params) ([]node.Facts, error) {
		planCalls.Add(1)
		switch p.Int("topK") {
		case 7:
			return make([]node.Facts, n.Routers()+1), nil
		case 8:
			return nil, errors.New("too many; use fewer")
		case 9:
			panic("boom")
		}
		facts := make([]node.Facts, n.Routers())
		for i := range facts {
			facts[i].Numbers = []float64{p.Float("gain"), float64(n.CacheSize(i))}
		}
		return facts, nil
	}})
	placement(node.Scheme{Name: "t-evicts", Brings: node.ReplacementRole})
	placement(node.Scheme{Name: "t-leads", Brings: node.ForwardingRole})
	node.RegisterForwarding(node.Scheme{Name: "t-places", Brings: node.PlacementRole}, func(node.Router) node.Forwarding { return nil })
}

func mustParse(t testing.TB, text string, opts Options) *Lab {
	t.Helper()
	l, err := Parse("a.yaml", []byte(text), opts)
	if err != nil {
		t.Fatalf("%v\nin\n%s", err, text)
	}
	return l
}

func plans(t testing.TB, l *Lab) (all []*plan.Lab) {
	t.Helper()
	for _, point := range l.Points {
		p, err := l.Plan(point)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, p)
	}
	return all
}

func planOf(t testing.TB, text string, set ...string) *plan.Lab {
	t.Helper()
	return plans(t, mustParse(t, text, Options{Set: set}))[0]
}

func same[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func each[T any](p *plan.Lab, of func(plan.Router) T) (all []T) {
	for _, r := range p.Routers {
		all = append(all, of(r))
	}
	return all
}

func sizes(p *plan.Lab) []int { return each(p, func(r plan.Router) int { return r.Cache.Size }) }

func names(p *plan.Lab) []string { return each(p, func(r plan.Router) string { return r.Name }) }

// roles gives the first catalog's origins and consumers as "r1 > r2 r3".
func roles(p *plan.Lab) string {
	var words []string
	for _, o := range p.Catalogs[0].Origins {
		words = append(words, p.Routers[o.Router].Name)
	}
	words = append(words, ">")
	for _, r := range p.Routers {
		if len(r.Consumers) > 0 {
			words = append(words, r.Name)
		}
	}
	return strings.Join(words, " ")
}

func noted(t testing.TB, l *Lab, words string) {
	t.Helper()
	if !slices.ContainsFunc(l.Notes, func(note string) bool { return strings.Contains(note, words) }) {
		t.Errorf("no note has %q: %q", words, l.Notes)
	}
}

func write(t testing.TB, dir, name, text string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644)); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestDefaults(t *testing.T) {
	p := planOf(t, "topology: {links: [{from: a, to: b}]}")
	same(t, "name", p.Name, "a")
	same(t, "run", p.Run, plan.Run{Seed: 1, Auto: true, Warmup: plan.Unsettled, Duration: 20 * time.Second, Catalogs: []plan.Catalog{{
		Prefix: []byte("\x08\x03lab"), Objects: 1000, MinBytes: 1024, MaxBytes: 1024, StepBytes: 1024, ChunkSize: 1024,
		Origins: []plan.Origin{{Prefix: []byte("\x08\x03lab\x08\x01a")}}, Alpha: 0.8, Window: 1, Lifetime: 4 * time.Second,
	}}})
	same(t, "links", p.Links, []plan.Link{{To: 1, Cost: 1, Shape: plan.Shape{Delay: 2 * time.Millisecond, Queue: 1000}}})
	b := p.Routers[1]
	same(t, "cache", b.Cache, plan.Cache{Size: 100, Placement: plan.Choice{Name: "lce"}, Replacement: plan.Choice{Name: "lru"}})
	same(t, "forwarding", b.Forwarding.Name, "best-route")
	same(t, "demand", b.Consumers[0].Phases, []plan.Phase{{Rate: 20}})
	same(t, "route", b.Routes[0].NextHops, []node.Face{0})
}

func TestExplicitZero(t *testing.T) {
	p := planOf(t, `
seed: 0
topology:
  link: {delay: 5ms, jitter: 1ms, loss: 1%, bandwidth: 1Mbps, down: true}
  nodes: [a, {name: b, cache: {size: 0}}, c, d]
  links:
    - {from: a, to: b, delay: 0, jitter: 0s, loss: 0, queue: 0, down: false}
    - {from: a, to: c, down: no}
    - {from: a, to: d, bandwidth: unlimited, down: false}
catalogs: [{rate: 0, popularity: {alpha: 0}}]
run: {warmup: 0s, rerouteDelay: 0}`)
	same(t, "own link", p.Links[0].Shape, plan.Shape{Bandwidth: 1e6})
	same(t, "inheriting link", p.Links[1].Shape, plan.Shape{Delay: 5e6, Jitter: 1e6, Loss: 0.01, Bandwidth: 1e6, Queue: 1000})
	same(t, "unlimited", p.Links[2].Shape.Bandwidth, 0)
	same(t, "sizes", sizes(p), []int{100, 0, 100, 100})
	same(t, "zeros", []float64{float64(p.Seed), float64(p.Warmup), float64(p.RerouteDelay), p.Catalogs[0].Alpha, p.Routers[1].Consumers[0].Phases[0].Rate}, make([]float64, 5))
}

func TestNamesStayAsTyped(t *testing.T) {
	want := []string{"NO", "null", "007", "1.10", "on", "~", "0x1F", "北京 1", "R1", "r1", "=1+1", "../x", "$(x)", "<script>", "a*", "all"}
	text := "topology:\n  links:\n"
	for _, name := range want[1:] {
		text += "    - from: NO\n      to: " + name + "\n"
	}
	l := mustParse(t, text+"catalogs: [{origins: [null], consumers: [007, a*, all]}]", Options{})
	for _, p := range []*plan.Lab{plans(t, l)[0], planOf(t, string(l.Resolved()))} {
		same(t, "names", names(p), want)
		same(t, "roles", roles(p), "null > 007 a* all")
	}
}

func TestOriginsAndConsumers(t *testing.T) {
	const tree = "{generator: {kind: tree, depth: 2}}"
	for _, c := range [][3]string{
		{tree, "", "r1 > r4 r5 r6 r7"},
		{tree, "origins: [r5, r4]", "r5 r4 > r6 r7"},
		{tree, "consumers: all", "r1 > r1 r2 r3 r4 r5 r6 r7"},
		{tree, `consumers: ["r[23]", r7]`, "r1 > r2 r3 r7"},
		{tree, `consumers: "r2, r3"`, "r1 > r2 r3"},
		{tree, "origins: {degree: highest}, consumers: {degree: lowest, count: 2}", "r2 > r4 r5"},
		{tree, "consumers: {random: 6}", "r1 > r2 r3 r4 r5 r6 r7"},
		{tree, "consumers: {random: 4, among: leaves}", "r1 > r4 r5 r6 r7"},
		{"{generator: {kind: ring, nodes: 3}}", "", "r1 > r2 r3"},
		{"{generator: {kind: line, nodes: 3}}", "origins: leaves", "r3 > r1"},
		{"{nodes: [only]}", "", "only > only"},
		{"{nodes: [lone, a, b], links: [{from: a, to: b}], part: largest}", "", "a > b"},
	} {
		same(t, c[0]+c[1], roles(planOf(t, "topology: "+c[0]+"\ncatalogs: [{"+c[1]+"}]")), c[2])
	}
}

func TestRandomNodesFollowTheirOwnSeed(t *testing.T) {
	const text = "topology: {generator: {kind: ring, nodes: 50}}\ncatalogs: [{consumers: {random: 5}}]"
	first := roles(planOf(t, text))
	same(t, "with another seed of the run", roles(planOf(t, text, "seed=2")), first)
	if roles(planOf(t, text, "catalogs.0.consumers.seed=2")) == first {
		t.Error("the rule's seed changes nothing")
	}
}

func TestNodeSettings(t *testing.T) {
	p := planOf(t, `
topology:
  generator: {kind: tree, depth: 1, fanout: 3}
  nodes:
    - {name: r2, cache: {size: 7}, position: [3, -4]}
    - {select: leaves, cache: {size: 0, placement: lcd}, forwarding: flood}
    - {select: r4, cache: {replacement: random}}
  links: [{from: r3, to: r1, delay: 9ms}]
cache: {size: 30, replacement: fifo}`)
	same(t, "sizes", sizes(p), []int{30, 7, 0, 0})
	same(t, "schemes", each(p, func(r plan.Router) string {
		return r.Cache.Placement.Name + " " + r.Cache.Replacement.Name + " " + r.Forwarding.Name
	}), []string{"lce fifo best-route", "lcd fifo flood", "lcd fifo flood", "lcd random flood"})
	same(t, "position", *p.Routers[1].Position, plan.Position{X: 3, Y: -4})
	same(t, "links", len(p.Links), 3)
	same(t, "delay", p.Links[1].Shape.Delay, 9*time.Millisecond)
}

func TestCacheSizes(t *testing.T) {
	for _, c := range []struct {
		size, catalogs string
		want           int
	}{
		{"1e4", "{}", 10_000},
		{"10_000", "{}", 10_000},
		{"12 chunks", "{}", 12},
		{"1MB", "{}", 976},
		{"1 MiB", "{}", 1024},
		{"1MiB", "{prefix: /a}, {chunkSize: 4096}", 409},
		{"1%", "{}", 10},
		{"0%", "{}", 0},
		{"1%", "{prefix: /a, chunks: 10}, {chunks: {min: 1, max: 3}}", 120},
		{"10%", "{objectSize: 1025}", 200},
		{"10%", "{objectSize: {min: 1, max: 2048}}", 150},
	} {
		same(t, c.size+c.catalogs, sizes(planOf(t, line3+"cache:\n  size: "+c.size+"\ncatalogs: ["+c.catalogs+"]"))[0], c.want)
	}
}

func TestSchemes(t *testing.T) {
	planCalls.Store(0)
	l := mustParse(t, `
topology:
  generator: {kind: line, nodes: 4}
  nodes:
    - {name: r2, cache: {placement: {name: t-planned, gain: 0.1}}}
    - {name: r3, cache: {placement: {name: t-planned, topk: 3}, size: 5}}
cache: {placement: {name: T-Alias, gain: 0.1, period: 250ms}}
repeat: 20`, Options{})
	same(t, "plans of distinct schemes, for 20 seeds", planCalls.Load(), 2)
	p := plans(t, l)[0]
	same(t, "cache", p.Routers[2].Cache, plan.Cache{Size: 5, Replacement: plan.Choice{Name: "fifo"}, Placement: plan.Choice{
		Name: "t-planned", Params: node.Params{"gain": 0.5, "topK": 3, "period": 0.25}, Facts: node.Facts{Numbers: []float64{0.5, 5}},
	}})
	same(t, "by alias", p.Routers[0].Cache, p.Routers[1].Cache)
}

func TestBroughtSchemes(t *testing.T) {
	l := mustParse(t, line3+"cache: {placement: t-evicts, replacement: fifo}", Options{})
	noted(t, l, "t-evicts brings its own replacement")
	same(t, "replacement", plans(t, l)[0].Routers[0].Cache.Replacement, plan.Choice{Name: "t-evicts", Brought: true})
	same(t, "forwarding", planOf(t, line3, "cache.placement=t-leads").Routers[0].Forwarding, plan.Choice{Name: "t-leads", Brought: true})
	same(t, "placement", planOf(t, line3, "forwarding=t-places").Routers[0].Cache.Placement, plan.Choice{Name: "t-places", Brought: true})
}

func TestBrokenSchemeIsNamed(t *testing.T) {
	for k, want := range map[string]string{"9": "t-planned panicked in its Plan: boom", "7": "t-planned planned for 4 routers"} {
		_, err := Parse("a.yaml", []byte(line3+"cache: {placement: {name: t-planned, topK: "+k+"}}"), Options{})
		if err == nil || !strings.Contains(err.Error(), want) || problem.Is(err) {
			t.Errorf("want a failure, not bad input, with %q; got %v", want, err)
		}
	}
}

func TestSharing(t *testing.T) {
	const text = line3 + "catalogs: [/a, /b]\n"
	same(t, "given", planOf(t, text+"cache: {sharing: {name: weighted, weights: [2, 1]}}").Routers[0].Cache.Sharing, plan.Sharing{Name: "weighted", Weights: []float64{2, 1}})
	same(t, "left out", planOf(t, text, "cache.sharing=fixed").Routers[0].Cache.Sharing.Weights, []float64{1, 1})
}

func TestBuiltins(t *testing.T) {
	for _, b := range Builtins() {
		text, _ := BuiltinText(b.Name)
		if !strings.HasPrefix(string(text), "# ") || b.Doc == "" {
			t.Errorf("%s does not start with a comment", b.Name)
		}
		l, err := Load(b.Name, Options{})
		if err != nil {
			t.Fatal(err)
		}
		same(t, "name", l.Name, b.Name)
	}
}

func TestFileGoesBeforeBuiltinButFolderDoesNot(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "line", line3)
	write(t, dir, "tree/result.json", "{}")
	t.Chdir(dir)
	for name, want := range map[string]int{"line": 3, "tree": 16} {
		l, err := Load(name, Options{})
		if err != nil {
			t.Fatal(err)
		}
		same(t, name, len(plans(t, l)[0].Routers), want)
	}
}

func TestStarterWithAllUncommented(t *testing.T) {
	text := strings.NewReplacer("# events:", "events:", "#   - ", "  - ", "# sweep:", "sweep:", "# repeat:", "repeat:").Replace(string(starter))
	l := mustParse(t, text, Options{})
	same(t, "runs", len(l.Points), 20)
	same(t, "notes", l.Notes, []string{"the warm-up has no fixed length, so the events' times count from its end"})
}

func BenchmarkLoad100kRouters(b *testing.B) {
	for b.Loop() {
		planOf(b, "topology: {generator: {kind: barabasi-albert, nodes: 100000}}")
	}
}
