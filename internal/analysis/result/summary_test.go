package result

import (
	"testing"

	"github.com/google/go-cmp/cmp"
)

func hopsRun(placement string, size float64, seed uint64, hops float64) Run {
	return Run{
		Runtime: "sim", Seed: seed, Params: Params{"cache.placement": placement, "cache.size": size},
		Metrics: Metrics{Requests: 10, Ratios: Ratios{OriginHitRatio: 1}, MeanHops: hops},
	}
}

var sweptKeys = []string{"cache.size", "cache.placement"}

func TestDifferencesArePairedBySeedWithinASetting(t *testing.T) {
	cut := hopsRun("lcd", 10, 4, 100)
	cut.Partial = true
	unanswered := hopsRun("lcd", 10, 5, 0)
	unanswered.Ratios = Ratios{FailedRatio: 1}
	r := New("lab", sweptKeys, 10, []Run{
		hopsRun("lce", 10, 1, 5), hopsRun("lce", 10, 2, 7), hopsRun("lce", 10, 3, 9), hopsRun("lce", 10, 5, 7),
		hopsRun("lcd", 10, 3, 8), hopsRun("lcd", 10, 1, 4), cut, unanswered,
		hopsRun("lce", 20, 1, 3), hopsRun("lcd", 20, 1, 3.5),
	})
	s := r.Summary
	if !r.Partial || len(s.Means) != 4 || len(s.Differences) != 2 {
		t.Fatalf("got %+v", s)
	}
	if m := s.Means[1]; m.Runs != 3 || m.Metrics["meanHops"].N != 2 || m.Metrics["meanHops"].Mean != 6 {
		t.Errorf("a partial run, or one with no hops, is in %+v", m)
	}
	if d := s.Differences[0]; d.Baseline.Text("cache.placement") != "lce" || d.Metrics["meanHops"].Mean != -1 || d.Metrics["meanHops"].CI95 != 0 {
		t.Errorf("got %+v", d)
	}
	if d := s.Differences[1].Metrics["meanHops"]; d.N != 1 || d.Mean != 0.5 {
		t.Errorf("got %+v", d)
	}
}

func TestRankingWeighsSettingsAlike(t *testing.T) {
	s := New("lab", sweptKeys, 9, []Run{
		hopsRun("a", 1, 1, 80), hopsRun("b", 1, 1, 100), hopsRun("c", 1, 1, 80),
		hopsRun("a", 2, 1, 2), hopsRun("b", 2, 1, 1), hopsRun("c", 2, 1, 2),
		hopsRun("a", 3, 1, 1), // the others have yet to run here
	}).Summary
	type row struct {
		Rank           int
		Scheme         string
		Excess         float64
		Wins, Settings int
	}
	var got []row
	for _, r := range s.Ranking {
		got = append(got, row{r.Rank, r.Params.Text("cache.placement"), r.ExcessHops, r.Wins, r.Settings})
	}
	if diff := cmp.Diff([]row{{1, "b", 0.125, 1, 2}, {2, "a", 0.5, 1, 2}, {2, "c", 0.5, 1, 2}}, got); diff != "" {
		t.Error(diff)
	}
}
