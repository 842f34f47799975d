// Package papers_test tests Hot, HotRR, CPBSC and sojourn-time caching in whole
// routers, and the command that reruns their papers.
package papers_test

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/testutil/simtest"
)

// A path is three caches below an origin, r1 next to it, and a test makes every request.
type path struct {
	*simtest.Lab
	t      *testing.T
	unused int // the first object that nobody has asked for
}

func newPath(t *testing.T, placement string, sizes [3]int, set ...string) *path {
	t.Helper()
	text := fmt.Sprintf(`
topology:
  link: {delay: 1us}
  nodes: [{name: origin}, {name: r1, cache: {size: %d}}, {name: r2, cache: {size: %d}}, {name: r3, cache: {size: %d}}]
  links: [{from: origin, to: r1}, {from: r1, to: r2}, {from: r2, to: r3}]
cache: {placement: %s}
`, sizes[0], sizes[1], sizes[2], placement)
	return &path{Lab: simtest.New(t, text, set...), t: t}
}

// fresh asks a router for n objects that are new to the lab, and returns the last.
func (p *path) fresh(router string, n int) int {
	for range n {
		p.Fetch(router, p.unused)
		p.unused++
	}
	return p.unused - 1
}

func (p *path) again(router string, object, n int) {
	for range n {
		p.Fetch(router, object)
	}
}

func (p *path) until(seconds float64) { p.Advance(time.Duration(seconds*1e9) - p.Now()) }

func (p *path) wantHolders(object int, want, why string) {
	p.t.Helper()
	if got := strings.Join(p.Holders(object), " "); got != want {
		p.t.Errorf("%s: held by %q, want %q", why, got, want)
	}
}

func (p *path) value(router, name string) float64 {
	p.t.Helper()
	for _, v := range p.Report().Nodes[p.ID(router)].Values {
		if v.Name == name {
			return v.Value
		}
	}
	p.t.Fatalf("%s reports no %s", router, name)
	return 0
}

// wantValue allows for the decay during the microseconds that requests take.
func (p *path) wantValue(router, name string, want float64) {
	p.t.Helper()
	if got := p.value(router, name); math.Abs(got-want) > 1e-4*want {
		p.t.Errorf("at %v, %s's %s is %v, want %v", p.Now(), router, name, got, want)
	}
}
