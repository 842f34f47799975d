package sim

import (
	"reflect"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/lab"
)

func network(t *testing.T, text string, set ...string) *Network {
	t.Helper()
	l, err := lab.Parse("test.yaml", []byte(text), lab.Options{Set: set})
	if err != nil {
		t.Fatal(err)
	}
	p, err := l.Plan(l.Points[0])
	if err != nil {
		t.Fatal(err)
	}
	n, err := New(p, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func TestReadingAheadChangesNothing(t *testing.T) {
	const text = `
topology: {generator: {kind: grid, rows: 7, columns: 7}, link: {loss: 1%}}
cache: {size: 10}
catalogs: [{objects: 300, rate: 200}]
events: [{at: 100ms, node: r9, down: true}]
run: {warmup: 0s, duration: 300ms}
`
	for _, set := range []string{"forwarding=best-route", "forwarding=flood", "forwarding=index", "cache.size=0", "catalogs.0.origins=[r1,r49]"} {
		var reports [2]*meter.Report
		ahead := &reader{}
		for i, r := range []*reader{nil, ahead} {
			n := network(t, text, set)
			n.ahead = r
			n.Advance(5 * time.Second)
			reports[i] = n.Report()
		}
		if ahead.sum == 0 || !reflect.DeepEqual(reports[0], reports[1]) {
			t.Errorf("%s: the sum of what was read is %d, and the runs gave %v and %v", set, ahead.sum, reports[0].Requests.Total().Sums, reports[1].Requests.Total().Sums)
		}
	}
}

func TestReplacedWakesDoNotPileUp(t *testing.T) {
	n := network(t, `
topology: {generator: {kind: line, nodes: 3}}
catalogs: [{objects: 1000, rate: 0.1}]
events: [{at: 90000s, node: r2, down: true}]
run: {warmup: 0s, duration: 100000s}
`)
	if n.Advance(80000 * time.Second); n.wakes.len() > 6 || n.wakes.serial < 1000 {
		t.Errorf("%d of %d wakes are left", n.wakes.len(), n.wakes.serial)
	}
}
