package reproduce

import (
	"slices"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/lab"
)

// A full run takes minutes. Its sweeps differ from a quick one's, so this gives
// each of its points the same figures, and checks that every claim finds its runs.
func TestTheFullExperimentsAnswerEveryClaim(t *testing.T) {
	figures := result.Run{
		MeasuredSeconds: 1, Metrics: result.Metrics{MeanHops: 1},
		Nodes: slices.Repeat([]result.Node{{Consumers: &result.Means{}}}, lineLength), Catalogs: make([]result.Catalog, 1),
	}
	for _, p := range papers {
		labs, err := p.load(false)
		if err != nil {
			t.Fatal(err)
		}
		measured := map[string]runs{}
		for _, l := range labs {
			for _, point := range l.Points {
				run := figures
				run.Seed, run.Params = point.Seed, result.Params(point.Params)
				measured[l.Name] = append(measured[l.Name], &run)
			}
		}
		var r Report
		if err := p.read(t.Context(), &r, measured); err != nil {
			t.Fatal(err)
		}
		if err := r.check(); err != nil {
			t.Errorf("%s: %v", p.name, err)
		}
		for _, b := range lab.Builtins() {
			if strings.HasPrefix(b.Name, p.name+"-") && measured[b.Name] == nil {
				t.Errorf("%s leaves out the lab %s", p.name, b.Name)
			}
		}
	}
}
