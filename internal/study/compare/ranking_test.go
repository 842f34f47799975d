package compare

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/floats"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/schemes"
	"github.com/ndnlab/ndnlab/internal/lab"
	"github.com/ndnlab/ndnlab/internal/study/experiment"
	"github.com/ndnlab/ndnlab/internal/testbed/machine"
	"github.com/ndnlab/ndnlab/node"
)

// own stands for a researcher's scheme. It keeps nothing.
type own struct{}

func (own) Keep(node.Data) bool { return false }

func init() {
	node.RegisterPlacement(node.Scheme{Name: "own"}, func(node.Router) node.Placement { return own{} })
}

func ranked(t *testing.T, list string, set ...string) (*Ranking, map[string]Scheme) {
	t.Helper()
	opts := lab.Options{Set: append([]string{"run={warmup: 2s, duration: 2s, transient: true}", "events.0.at=2s"}, set...)}
	if err := Sweep(&opts, list); err != nil {
		t.Fatal(err)
	}
	l, err := lab.Load("compare", opts)
	if err != nil {
		t.Fatal(err)
	}
	r, err := experiment.Run(t.Context(), l, experiment.Options{Runtime: machine.Sim})
	if err != nil {
		t.Fatal(err)
	}
	ranking, err := Rank(r)
	if err != nil {
		t.Fatal(err)
	}
	byName := map[string]Scheme{}
	for _, s := range ranking.Schemes {
		byName[s.Name] = s
	}
	return ranking, byName
}

func TestTheBuiltInLabRanksEveryRegisteredScheme(t *testing.T) {
	ranking, byName := ranked(t, "all")
	var settings []string
	for _, s := range ranking.Settings {
		settings = append(settings, s.Name)
	}
	if diff := cmp.Diff(strings.Split("line steady,line shifting,line shot-noise,tree steady,tree shifting,tree shot-noise,grid steady,grid shifting,grid shot-noise", ","), settings); diff != "" {
		t.Error(diff)
	}
	for role, word := range map[node.Role]string{node.PlacementRole: "placement", node.ForwardingRole: "forwarding", node.ReplacementRole: "replacement"} {
		for _, name := range schemes.Names(role) {
			if s := byName[name]; (s.Role != word || s.FailedRatio > 0) && name != "lru" && name != "best-route" {
				t.Errorf("the %s %s is ranked as %+v", word, name, s)
			}
		}
	}
	if byName["own"].Rank != byName["none"].Rank || byName["own"].Rank <= byName["lce"].Rank {
		t.Errorf("own, none and lce have the ranks %d, %d and %d", byName["own"].Rank, byName["none"].Rank, byName["lce"].Rank)
	}
	for _, name := range strings.Fields("demote cls neighbor-absent parent-absent dedup icp index cinc hash breadcrumbs catt routing-index freenet") {
		if s := byName[name]; s.OverheadPacketsPerRequest == 0 || s.OverheadBytesPerRequest <= s.OverheadPacketsPerRequest {
			t.Errorf("%s shows no overhead: %+v", name, s.Figures)
		}
	}
	if byName["lcd"].OverheadPacketsPerRequest > 0 {
		t.Error("lcd shows overhead")
	}
}

func TestFiguresDoNotDependOnTheCompany(t *testing.T) {
	const fifo = "cache={size: 30, replacement: fifo}"
	_, alone := ranked(t, "cpbsc", fifo)
	_, joined := ranked(t, "[lfu, cpbsc, greedy, {name: prob, p: 0.1}]", fifo)
	if diff := cmp.Diff(alone["cpbsc"].Settings, joined["cpbsc"].Settings); diff != "" || len(alone) != 2 || len(joined) != 4 {
		t.Errorf("%d and %d schemes\n%s", len(alone), len(joined), diff)
	}
}

func run(placement string, size float64, seed uint64, hops float64) result.Run {
	r := result.Run{
		Params: result.Params{plan.PlacementKey: placement, plan.ForwardingKey: "best-route", "cache.size": size},
		Seed:   seed,
	}
	r.MeanHops, r.Requests, r.OverheadPackets = hops, 10, 5
	return r
}

func TestExcessIsPairedBySettingAndSeed(t *testing.T) {
	r := &result.Result{Keys: []string{plan.PlacementKey, plan.ForwardingKey, "cache.size"}, Runs: []result.Run{
		run("lcd", 1, 1, 5), run("lcd", 1, 2, 3), run("lcd", 2, 1, 1.5), run("lcd", 2, 2, 1.8),
		run("greedy", 1, 1, 4), run("greedy", 1, 2, 2), run("greedy", 2, 1, 1), run("greedy", 2, 2, 2),
	}}
	r.Runs[0].FailedRatio = 0.4
	ranking, err := Rank(r)
	if err != nil {
		t.Fatal(err)
	}
	// The seeds give 37.5% and 20%, and Student's t for two values is 12.706.
	lcd := ranking.Schemes[1]
	if got := []float64{lcd.ExcessHops - 0.2875, lcd.ExcessHopsCI95 - 12.706*0.0875, lcd.Settings[0].ExcessHops - 0.375, lcd.Settings[1].ExcessHops - 0.2, lcd.OverheadPacketsPerRequest - 0.5}; floats.Norm(got, 2) > 1e-4 {
		t.Errorf("off by %v", got)
	}
	var text strings.Builder
	ranking.Write(&text)
	for _, want := range []string{"size=2", "37.5", "failed", "0.1000"} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("no %q in\n%s", want, &text)
		}
	}

	r.Runs[7].MeanHops = 0
	if _, err := Rank(r); !problem.Is(err) {
		t.Errorf("a yardstick of no hops gave %v", err)
	}
}

func TestSweepRefuses(t *testing.T) {
	for list, opts := range map[string]lab.Options{
		"":           {},
		"{name: lcd": {},
		"lcd,[lce]":  {},
		"all":        {Set: []string{"cache.replacement=lfu"}},
		"lcd":        {Sweep: []string{"forwarding=icp,hash"}},
		"prob":       {Set: []string{"cache.placement.p=0.1"}},
	} {
		if err := Sweep(&opts, list); !problem.Is(err) {
			t.Errorf("%q with %+v gave %v", list, opts, err)
		}
	}
}
