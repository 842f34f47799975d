package lab

import (
	"regexp"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/base/problem"
)

// costly matches labs that are valid but slow, or that read other files.
var costly = regexp.MustCompile(`(?i)\d[\d_, ]{2}\d|\de|file|trace|depth\W+\d\d|t-planned|t-alias|\\`)

func FuzzParse(f *testing.F) {
	f.Add(strings.ReplaceAll(clean, "10000", "10"), "cache.size=1%", "seed=1,5")
	f.Add("x-a: &a {size: 1}\ncache: {<<: *a}\n"+line3, "topology.nodes.0=r2", "schemes=lcd,flood")
	f.Add(star+"events: [{at: 1s, link: [r1, r2], down: true}, {at: 1s, node: r1, down: true}]", "catalogs.0.rates.r2=1", "events.0.at=1s,2s")
	for i, c := range choices {
		other := choices[(i+7)%len(choices)]
		f.Add(line3+"sweep: {"+c[0]+": ["+strings.Join(c[1:], ", ")+"]}", other[0]+"="+other[1], "")
	}
	f.Fuzz(func(t *testing.T, text, set, sweep string) {
		if costly.MatchString(text + " " + set + " " + sweep) {
			return
		}
		var opts Options
		if set != "" {
			opts.Set = []string{set}
		}
		if sweep != "" {
			opts.Sweep = []string{sweep}
		}
		l, err := Parse("a.yaml", []byte(text), opts)
		switch {
		case err != nil && !problem.Is(err):
			t.Fatalf("not reported as bad input: %v", err)
		case err == nil && len(l.Points) <= 20:
			runsTheSame(t, l)
		}
	})
}
