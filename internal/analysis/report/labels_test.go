package report

import (
	"slices"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
)

func TestMapsGetShortDistinctLabels(t *testing.T) {
	for _, c := range []struct{ key, values, want string }{
		{"cache.placement", "lce|{name: prob, p: 0.2}", "lce|prob"},
		{"cache.placement", "prob|{name: prob, p: 0.2}", "prob|prob p=0.2"},
		{"cache.placement", "{name: hotrr, alpha: 0.2, period: 1s}|{name: hotrr, alpha: 0.5, period: 1s}", "hotrr alpha=0.2|hotrr alpha=0.5"},
		{"cache", "{placement: lcd, replacement: lru, size: 5}|{placement: {name: prob}, replacement: lru}", "lcd|prob"},
		{"topology", "{generator: {kind: tree, depth: 3}}|{file: geant.gml}", "tree|geant.gml"},
		{"topology.link", "{delay: 1ms}|{delay: 2ms, loss: 1%}", "delay=1ms|delay=2ms loss=1%"},
		{"events", "[]|[{at: 1s, shift: 100}]", "no events|shift"},
		{"catalogs.0.origins", "[r1]|[r1, r2]", "r1|r1+r2"},
		{"x", "{a: 1, b: 1, c: 1, d: 1}|{a: 1, b: 1, c: 1, d: 2}|{}|{broken", "d=1|d=2|no x|{broken"},
	} {
		values := strings.Split(c.values, "|")
		short := shorten(c.key, values)
		var got []string
		for _, v := range values {
			got = append(got, short[v])
		}
		if strings.Join(got, "|") != c.want {
			t.Errorf("%s: got %q, want %s", c.values, got, c.want)
		}
	}
}

func TestSchemesOfOneAxisGetOneWord(t *testing.T) {
	for pairs, want := range map[string][]string{
		"lce/best-route lcd/best-route lce/icp":         {"lce", "lcd", "icp"},
		"lce/best-route lcd/best-route lce/icp lcd/icp": {"lce, best-route", "lcd, best-route", "lce, icp", "lcd, icp"},
	} {
		r := &result.Result{Keys: []string{placementKey, forwardingKey}}
		for pair := range strings.FieldsSeq(pairs) {
			placement, forwarding, _ := strings.Cut(pair, "/")
			r.Runs = append(r.Runs, result.Run{Params: result.Params{placementKey: placement, forwardingKey: forwarding}})
		}
		var got []string
		for _, run := range r.Runs {
			got = append(got, newLabels(r).of(r.Keys, run.Params))
		}
		if !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAxisPutsUnitsOnOneScale(t *testing.T) {
	for values, want := range map[string]string{
		"500us 2ms 1s": "Link delay (ms)", "0 1% 5%": "Link delay (%)", "100 1%": "", "lce lcd": "", "r1 r2": "",
	} {
		var runs []result.Run
		for v := range strings.FieldsSeq(values) {
			runs = append(runs, result.Run{Params: result.Params{"topology.link.delay": v}})
		}
		a, _ := newSweep(result.New("lab", []string{"topology.link.delay"}, len(runs), runs)).numericAxis()
		if a.label != want || values == "500us 2ms 1s" && (a.values["500us"] != 0.5 || a.values["1s"] != 1000 || !a.log) {
			t.Errorf("%s: got %+v", values, a)
		}
	}
}

func TestAxisReadsEveryUnitOfALab(t *testing.T) {
	for _, c := range []struct {
		key, text, unit string
		want            float64
	}{
		{"run.warmup", "2 min", "ms", 120e3}, {"run.warmup", "1m30s", "ms", 90e3}, {"cache.size", "1000KiB", "MB", 1.024}, {"cache.size", "5M", "MB", 5},
		{"topology.link.bandwidth", "1 Gbit/s", "Mbit/s", 1000}, {"topology.link.bandwidth", "2MB/s", "Mbit/s", 16}, {"cache.size", "2%", "%", 2}, {"cache.size", "100", "", 100},
	} {
		if v, unit, ok := quantity(c.key, c.text); !ok || v != c.want || unit != c.unit {
			t.Errorf("%s is read as %v %s", c.text, v, unit)
		}
	}
}
