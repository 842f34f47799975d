// Package steady_test checks that a default run gives the right answer, or says that it may not.
package steady_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

func lab(t *testing.T, name string) string {
	return filepath.Join(testenv.Root(t), "test", "steady", "testdata", name+".yaml")
}

func sweep(t *testing.T, lab string, flags ...string) result.Result {
	t.Helper()
	return testenv.JSON[result.Result](t, append([]string{"run", lab, "--runtime", "sim"}, flags...)...)
}

func run(t *testing.T, lab string, settings ...string) result.Run {
	t.Helper()
	var flags []string
	for _, s := range settings {
		flags = append(flags, "--set", s)
	}
	return sweep(t, lab, flags...).Runs[0]
}

func warns(r result.Run, words string) bool {
	return slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, words) })
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, not %v ± %v", what, got, want, tolerance)
	}
}

func TestEverySizingSharesTheSameUsableRoom(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		generator string
		want      int
	}{{"{kind: line, nodes: 3}", 100}, {"{kind: tree, depth: 1, fanout: 4}", 200}} {
		for _, r := range sweep(t, lab(t, "sizing"), "--set", "topology.generator="+c.generator, "--set", "run.transient=true", "--sweep", "cache.sizing=uniform,degree,betweenness,edge,traffic").Runs {
			usable := 0
			for _, n := range r.Nodes[1:] {
				usable += n.CacheSize
			}
			if usable != c.want || r.CacheHitRatio < 0.2 {
				t.Errorf("%s, %v: %d chunks, and a hit ratio of %v", c.generator, r.Params, usable, r.CacheHitRatio)
			}
		}
	}
}

func TestFloodingRaisesTheOriginsLoad(t *testing.T) {
	t.Parallel()
	routed, flooded := run(t, lab(t, "flood"), "forwarding=best-route", "run.transient=true"), run(t, lab(t, "flood"), "run.transient=true")
	near(t, "the load on one route", routed.OriginLoad, routed.OriginHitRatio, 0)
	near(t, "the origin's hits under a flood", flooded.OriginHitRatio, 0.469, 0.001)
	near(t, "its load", flooded.OriginLoad, 0.693, 0.001)
}

func TestPathStretch(t *testing.T) {
	t.Parallel()
	const short = "run={warmup: 2s, duration: 5s, transient: true}"
	catalogs := "catalogs=[{prefix: /a, origins: [Seattle, Atlanta], originHops: 3, consumers: all}, {prefix: /b, origins: Denver}]"
	near(t, "the stretch without caches", *run(t, "abilene", short, "cache.size=0", catalogs).PathStretch, 1, 0)
	cached := run(t, "tree", short)
	near(t, "the stretch where every path has 4 hops", *cached.PathStretch, cached.MeanHops/4, 1e-12)
}

func TestAnOverloadedLinkIsNamed(t *testing.T) {
	t.Parallel()
	for _, warmup := range []string{"10s", "auto"} {
		if r := run(t, lab(t, "saturated"), "run.warmup="+warmup); *r.Steady || !warns(r, `from "r1" to "r2"`) {
			t.Errorf("after %s: steady is %v, with %q", warmup, *r.Steady, r.Warnings)
		}
	}
	for _, relief := range []string{"catalogs.0.rate=80", "events=[{at: 0s, link: [r1, r2], bandwidth: 2Mbps}]"} {
		if r := run(t, lab(t, "saturated"), relief); !*r.Steady || len(r.Warnings) > 0 {
			t.Errorf("with %s: steady is %v, with %q", relief, *r.Steady, r.Warnings)
		}
	}
}

func TestResendFreesThoseWhoJoinALostInterest(t *testing.T) {
	t.Parallel()
	waiting, resent := run(t, lab(t, "lossy")), run(t, lab(t, "lossy"), "pit.resend=10ms")
	if !warns(waiting, "pit.resend") || waiting.LatencyMs.Mean < 60 || len(resent.Warnings) > 0 {
		t.Errorf("%v ms with %q; with resend, %q", waiting.LatencyMs.Mean, waiting.Warnings, resent.Warnings)
	}
	// 0.6% are lost. A later request for the same name rescues some of those, late.
	near(t, "the failed share", resent.FailedRatio, 0.003, 0.002)
	near(t, "the 99th percentile", resent.LatencyMs.P99, 12, 0)
	near(t, "the mean latency", resent.LatencyMs.Mean, 14, 2)
}

func TestRetriesOutlastAHandover(t *testing.T) {
	t.Parallel()
	if r := run(t, lab(t, "handover")); r.FailedRatio > 0 || r.Retries == 0 || *r.Steady || !r.Transient {
		t.Errorf("%v failed after %d retries; steady %v, transient %v", r.FailedRatio, r.Retries, *r.Steady, r.Transient)
	}
}

func TestTagsAreOverhead(t *testing.T) {
	t.Parallel()
	// With an alpha of 1 the heat stays 0, so hot keeps what lce does, and only its tag differs.
	const short = "run={warmup: 0s, duration: 2s, transient: true}"
	plain, tagged := run(t, "tree", short), run(t, "tree", short, "cache.placement={name: hot, alpha: 1}")
	extra := int64(0)
	for i := range plain.Links {
		extra += tagged.Links[i].Bytes - plain.Links[i].Bytes
	}
	if plain.OverheadBytes != 0 || extra == 0 || tagged.TagBytes != extra || tagged.OverheadBytes != extra {
		t.Errorf("the links carry %d bytes more; the overhead is %d, of tags %d", extra, tagged.OverheadBytes, tagged.TagBytes)
	}
}

func TestResumeRefusesAnEditedTraceOrAnotherProgram(t *testing.T) {
	t.Parallel()
	file := testenv.File(t, "lab.yaml", "topology: {generator: {kind: line, nodes: 2}}\ntrace: t.csv\nrun: {warmup: 0s, duration: 5s}\n")
	dir := filepath.Dir(file)
	resume := func(trace string, status int, says string) {
		t.Helper()
		testenv.Must(t, os.WriteFile(filepath.Join(dir, "t.csv"), []byte(trace), 0o644))
		if out := testenv.Run(t, dir, "run", file, "--runtime", "sim", "--out", "out", "--resume"); out.Status != status || !strings.Contains(out.Stderr, says) {
			t.Errorf("%q: %+v", trace, out)
		}
	}
	resume("0,a\n1,a\n", 0, "nothing to resume")
	resume("0,a\n1,a\n", 0, "1 of 1 runs are done")
	resume("0,a\n1,b\n", 2, "t.csv")
	saved := filepath.Join(dir, "out", "resolved.yaml")
	text, err := os.ReadFile(saved)
	testenv.Must(t, err)
	testenv.Must(t, os.WriteFile(saved, []byte(strings.Replace(string(text), "program has the checksum ", "program has the checksum 1", 1)), 0o644))
	resume("0,a\n1,a\n", 2, "another build")
}

func TestRepeatsThatCannotDifferGetNoStar(t *testing.T) {
	t.Parallel()
	trace := testenv.File(t, "t.csv", "time,consumer,name\n0,r5,a\n1,r5,a\n2,r5,b\n3,r5,a\n")
	args := []string{"run", "line", "--set", "trace=" + trace, "--sweep", "cache.placement=lce,none", "--repeat", "3"}
	if out := testenv.Run(t, t.TempDir(), args...); out.Status != 0 || strings.ContainsAny(out.Stdout, "±*") || !strings.Contains(out.Stdout, "-0.500") {
		t.Errorf("%+v", out)
	}
}

func TestRepeatAuto(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	flags := []string{"--set", "run={warmup: 2s, duration: 5s, transient: true}", "--sweep", "cache.placement=lce,lcd", "--repeat", "auto", "--precision"}
	r := sweep(t, "line", append(flags, "3%", "--out", dir)...)
	first, second := r.Summary.Means[0], r.Summary.Means[1]
	if r.Partial || first.Runs <= 5 || first.Runs != second.Runs || r.Summary.Imprecision() > 0.03 || r.Summary.Imprecision() < 0.02 {
		t.Errorf("%d and %d seeds give ±%v", first.Runs, second.Runs, r.Summary.Imprecision())
	}
	if again := sweep(t, "line", append(flags, "3%", "--out", dir, "--resume", "--jobs", "1")...); len(again.Runs) != len(r.Runs) {
		t.Errorf("%d runs, and resumed %d", len(r.Runs), len(again.Runs))
	}
	r = sweep(t, "line", "--set", "run={warmup: 0s, duration: 1s, transient: true}", "--precision", "0.01%")
	if len(r.Runs) != 200 || !warns(r.Runs[199], "precision was not reached") {
		t.Errorf("%d runs, the last with %q", len(r.Runs), r.Runs[len(r.Runs)-1].Warnings)
	}
}
