package papers_test

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/testutil/simtest"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

func TestCentralComesNearGreedy(t *testing.T) {
	t.Parallel()
	runs := testenv.JSON[result.Result](t, "run", "tree", "--sweep", "cache.placement=greedy,central", "--set", "run.duration=100s").Runs
	if excess := runs[1].MeanHops/runs[0].MeanHops - 1; excess < 0 || excess > 0.03 || runs[1].OverheadPackets == 0 {
		t.Errorf("central has %.1f%% more hops, and %d packets of its own", 100*excess, runs[1].OverheadPackets)
	}
}

const lineOfFive = "topology: {generator: {kind: line, nodes: 5}}\ncache: {size: 2}\n"

func TestOFAMKeepsTheMostPopularOfAllRouters(t *testing.T) {
	l := simtest.New(t, lineOfFive, "cache.placement=ofam")
	for object, askers := range []string{"r5 r5", "r5 r2 r3", "r2 r2 r2 r2"} {
		for router := range strings.FieldsSeq(askers) {
			l.Fetch(router, object)
		}
	}
	l.Advance(8 * time.Second)
	for object, want := range []int{0, 4, 4} {
		if l.Fetch("r5", object); len(l.Holders(object)) != want {
			t.Errorf("object %d is at %v", object, l.Holders(object))
		}
	}
}

func TestPopularityChoosesThePlace(t *testing.T) {
	for placement, want := range map[string]string{
		// The betweenness rises toward the origin.
		"rbc-cc": "[r2] [r5]",
		// By nearness alone the levels are 1/4, 1/3, 1/2 and 1.
		"{name: mpc, nearness: 1, classes: 2, mismatch: 0}": "[r4 r5] [r2 r3]",
		"{name: ppc, decay: 0}":                             "[r2 r3 r4 r5] []",
	} {
		l := simtest.New(t, lineOfFive, "cache.placement="+placement)
		l.Fetch("r5", 0)
		popular := l.Holders(0)
		for range 20 {
			for _, router := range []string{"r2", "r3", "r4", "r5"} {
				l.Fetch(router, 0)
			}
		}
		if l.Fetch("r5", 1); fmt.Sprint(popular, l.Holders(1)) != want {
			t.Errorf("%s keeps the most popular at %v, and a new one at %v", placement, popular, l.Holders(1))
		}
	}
}

func TestPPCPrefersFirstChunks(t *testing.T) {
	// The only object is the most popular, so chunk i is kept with the probability 1/(i+1).
	const lab = "topology: {generator: {kind: star, nodes: 401}}\ncache: {placement: {name: ppc, decay: 1}}\ncatalogs: [{objects: 1, chunks: 4}]\nrun: {warmup: 0s, duration: 1s}\ntrace: "
	var rows strings.Builder
	for router := 2; router <= 401; router++ {
		fmt.Fprintf(&rows, "0,r%d,x\n", router)
	}
	cached := 0
	for _, n := range simtest.Run(t, lab+testenv.File(t, "t.csv", rows.String())).Nodes {
		cached += n.Cached
	}
	if want := 400 * (1 + 1./2 + 1./3 + 1./4); math.Abs(float64(cached)-want) > 55 {
		t.Errorf("%d chunks are cached; want about %.0f", cached, want)
	}
}
