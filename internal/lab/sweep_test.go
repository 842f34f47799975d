package lab

import (
	"slices"
	"sync"
	"testing"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/lab/spec"
	"github.com/ndnlab/ndnlab/node"
)

func TestSetEqualsEditingTheFile(t *testing.T) {
	const own = "cache: {placement: {name: t-planned, gain: 0.1}}"
	for _, c := range []struct {
		file string
		set  []string
		want string
	}{
		{"", []string{"catalogs.0.rate=5"}, "catalogs: [{rate: 5}]"},
		{"", []string{"Catalogs[0].popularity.alpha = 1"}, "catalogs: [{popularity: {alpha: 1}}]"},
		{"", []string{"catalogs.1.prefix=/b", "catalogs.1.rate=1"}, "catalogs: [{}, {prefix: /b, rate: 1}]"},
		{"", []string{"catalogs.0.consumers=*"}, "catalogs: [{consumers: all}]"},
		{"", []string{"catalogs.0.origins=[r2, r1]"}, "catalogs: [{origins: [r2, r1]}]"},
		{"", []string{"catalogs.0.origins.0=r2"}, "catalogs: [{origins: r2}]"},
		{"", []string{"catalogs.0.rates.r3=2"}, "catalogs: [{rate: 2}]"},
		{"", []string{"catalogs.0.chunks.max=4"}, "catalogs: [{chunks: {min: 1, max: 4}}]"},
		{"", []string{"events.0.at=1s", "events.0.shift=4"}, "events: [{at: 1s, shift: 4}]"},
		{"", []string{"cache={size: 1%, sizing: degree}"}, "cache: {size: 10, sizing: degree}"},
		{"catalogs: [{totalRate: 9, objectSize: 5kB}]", []string{"catalogs.0.rate=2", "catalogs.0.chunks=3"}, "catalogs: [{rate: 2, chunks: 3}]"},
		{"catalogs: [{popularity: {alpha: 1}}]", []string{"catalogs.0.popularity.kind=uniform"}, "catalogs: [{popularity: {alpha: 0}}]"},
		{"catalogs: [/a, /b]\ncache: {sharing: {name: fixed, weights: [1, 1]}}", []string{"cache.sharing.weights.1=3"}, "catalogs: [/a, /b]\ncache: {sharing: {name: fixed, weights: [1, 3]}}"},
		{"cache: {placement: t-planned}", []string{"cache.placement.gain=0.1"}, own},
		{"", []string{"cache.placement.gain=0.1", "cache.placement=t-planned"}, own},
		{own, []string{"cache.placement.name=t-alias"}, own},
		{own, []string{"cache.placement.name=lcd"}, "cache: {placement: lcd}"},
		{own, []string{"cache.placement=lcd"}, "cache: {placement: lcd}"},
	} {
		same(t, c.set[0], planOf(t, line3+c.file, c.set...), planOf(t, line3+c.want))
	}
	same(t, "a generator keeps its size", len(planOf(t, line3, "topology.generator.kind=ring").Links), 3)
}

func TestPoints(t *testing.T) {
	l := mustParse(t, line3+"seed: 7\nrepeat: 2\nsweep: {cache.placement: [lce, {name: t-planned, gain: 1}], cache.size: [1e1, 5%]}", Options{})
	same(t, "keys", l.Keys, []string{"cache.placement", "cache.size"})
	var want []Point
	for _, placement := range []string{"lce", "{name: t-planned, gain: 1}"} {
		for _, size := range []any{10.0, "5%"} {
			params := map[string]any{"cache.placement": placement, "cache.size": size}
			want = append(want, Point{params, 7}, Point{params, 8})
		}
	}
	same(t, "points", l.Points, want)
	last, err := l.Plan(want[7])
	if err != nil {
		t.Fatal(err)
	}
	same(t, "the last", []any{last.Seed, sizes(last)[0], last.Routers[0].Cache.Placement.Params["gain"]}, []any{uint64(8), 50, 1.0})
	if _, err := l.Plan(Point{Params: map[string]any{"cache.placement": "lce", "cache.size": 11.0}}); err == nil {
		t.Error("planned a point that the lab does not have")
	}
}

func TestFlagsOverTheFilesSweep(t *testing.T) {
	const text = line3 + "sweep: {cache.placement: [lce, t-planned], cache.size: [1, 2]}"
	for _, c := range []struct {
		opts Options
		keys []string
		runs int
	}{
		{Options{Set: []string{"cache.size=9"}}, []string{"cache.placement"}, 2},
		{Options{Set: []string{"cache.placement.name=lcd"}}, []string{"cache.size"}, 2},
		{Options{Set: []string{"sweep="}}, nil, 1},
		{Options{Sweep: []string{"cache.placement=lce,lcd,none"}}, []string{"cache.placement", "cache.size"}, 6},
		{Options{Sweep: []string{"cache.size=[4,5,6]"}, Repeat: 2}, []string{"cache.placement", "cache.size"}, 12},
		{Options{Sweep: []string{"catalogs.0.origins=[r1,r2]"}}, []string{"cache.placement", "cache.size", "catalogs.0.origins"}, 4},
		{Options{Sweep: []string{"seed=3,9"}}, []string{"cache.placement", "cache.size"}, 8},
		{Options{Sweep: []string{"seed=3,9"}, Seed: new(uint64(0))}, []string{"cache.placement", "cache.size"}, 4},
		{Options{Sweep: []string{"schemes=lcd,flood,none"}}, []string{"cache.placement", "forwarding", "cache.size"}, 6},
		{Options{Sweep: []string{"schemes=lcd,fifo"}}, []string{"cache.placement", "forwarding", "cache.replacement", "cache.size"}, 4},
	} {
		l := mustParse(t, text, c.opts)
		same(t, "keys", l.Keys, c.keys)
		same(t, "runs", len(l.Points), c.runs)
	}
}

func TestSweptKeyUndoesNoOther(t *testing.T) {
	l := mustParse(t, line3+"sweep: {cache.placement.gain: [0.1], cache.placement: [t-planned], cache: [{size: 3}]}", Options{Set: []string{"cache.placement.topK=4"}})
	got := plans(t, l)[0].Routers[0].Cache
	same(t, "size", got.Size, 3)
	same(t, "parameters", got.Placement.Params, node.Params{"gain": 0.1, "topK": 4, "period": 0.25})
}

func TestSweepOfAllSchemes(t *testing.T) {
	l := mustParse(t, line3+"sweep: {schemes: all}", Options{})
	var pairs []string
	for _, p := range l.Points {
		pairs = append(pairs, p.Params["cache.placement"].(string)+" "+p.Params["forwarding"].(string))
	}
	if !slices.Contains(pairs, "t-leads best-route") || !slices.Contains(pairs, "lce t-places") {
		t.Errorf("got %q", pairs)
	}
}

func TestNotesOnSettingsThatMislead(t *testing.T) {
	noted(t, mustParse(t, line3+"cache: {placement: {name: t-planned, gain: 0.1}}", Options{Sweep: []string{"cache.placement=lce,t-planned"}}), "runs with its defaults")
	const fixed = "topology: {nodes: [{select: all, cache: {size: 1}}], links: [{from: a, to: b, delay: 1ms, loss: 0.1}]}"
	l := mustParse(t, fixed, Options{Sweep: []string{"cache.size=1,2"}, Set: []string{"topology.link.delay=5ms", "topology.link.cost=2"}})
	noted(t, l, "cache.size changes nothing")
	noted(t, l, "topology.link.delay changes nothing")
	noted(t, l, "0.1 is read as 10%")
	same(t, "notes", len(l.Notes), 3)
}

func TestPlansAreIndependent(t *testing.T) {
	l := mustParse(t, line3+"repeat: 8", Options{})
	got := make([]*plan.Lab, len(l.Points))
	var group sync.WaitGroup
	for i, point := range l.Points {
		group.Go(func() { got[i], _ = l.Plan(point) })
	}
	group.Wait()
	for i, p := range got {
		same(t, "seed and size", []int{int(p.Seed), p.Routers[0].Cache.Size}, []int{i + 1, 100})
		p.Routers[0].Cache.Size = 0
	}
}

func TestComplete(t *testing.T) {
	for typed, want := range map[string][]string{
		"ca": {"cache.", "catalogs."}, "catalogs.": {"catalogs.0."}, "catalogs.0.chunkS": {"catalogs.0.chunkSize="},
		"cache.placement=lce,t-p": {"cache.placement=lce,t-planned"}, "cache.sizing=d": {"cache.sizing=degree"}, "x.y": nil,
	} {
		same(t, typed, spec.Complete(typed), want)
	}
}
