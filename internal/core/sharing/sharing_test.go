package sharing

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// cache is an LRU list for each class under a policy, and checks the policy's contract.
type cache struct {
	t         rapid.TB
	policy    Policy
	capacity  int
	held      [][]uint64
	use       []int
	hits, all []float64
}

func newCache(t rapid.TB, name string, capacity int, weights ...float64) *cache {
	policy, err := New(plan.Sharing{Name: name, Weights: weights}, capacity)
	if err != nil {
		t.Fatal(err)
	}
	n := len(weights)
	return &cache{t, policy, capacity, make([][]uint64, n), make([]int, n), make([]float64, n), make([]float64, n)}
}

func (c *cache) get(class int, object uint64) {
	at := slices.Index(c.held[class], object)
	c.policy.Observe(class, at >= 0)
	c.all[class]++
	if at >= 0 {
		c.hits[class]++
		c.held[class] = append(slices.Delete(c.held[class], at, at+1), object)
		return
	}
	total := 0
	for _, n := range c.use {
		total += n
	}
	from, admit := c.policy.Room(class, c.use, total == c.capacity)
	if from >= 0 && (!admit || c.use[from] == 0) || from < 0 && admit && total == c.capacity {
		c.t.Fatalf("Room(%d, %v) = %d, %v with capacity %d", class, c.use, from, admit, c.capacity)
	}
	if from >= 0 {
		c.held[from] = c.held[from][1:]
		c.use[from]--
	}
	if admit {
		c.held[class] = append(c.held[class], object)
		c.use[class]++
	}
}

// load makes n requests, each for a class drawn from the list.
func (c *cache) load(n int, classes ...int) {
	r := rand.New(rand.NewPCG(uint64(n), 1))
	zipf := rand.NewZipf(r, 1.01, 2, 2000)
	clear(c.hits)
	clear(c.all)
	for range n {
		c.get(classes[r.IntN(len(classes))], zipf.Uint64())
	}
}

func (c *cache) wantUse(use ...int) {
	c.t.Helper()
	if !slices.Equal(c.use, use) {
		c.t.Errorf("use is %v, want %v", c.use, use)
	}
}

func TestContract(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		weights := rapid.SliceOfN(rapid.SampledFrom([]float64{1, 1, 2, 3, 0.1, 1e-300, 1e308}), 1, 5).Draw(t, "weights")
		c := newCache(t, rapid.SampledFrom(Names()[1:]).Draw(t, "name"), rapid.IntRange(1, 20).Draw(t, "capacity"), weights...)
		c.load(1000, rapid.SliceOfN(rapid.IntRange(0, len(weights)-1), 1, 6).Draw(t, "classes")...)
		if _, admit := c.policy.Room(-1, c.use, false); admit {
			t.Error("a name of no catalog was admitted")
		}
	})
}

func TestFixedLendsNothing(t *testing.T) {
	c := newCache(t, "fixed", 100, 1, 1, 1)
	c.load(5000, 0, 1)
	c.wantUse(34, 33, 0)
}

func TestWeightedLendsAndConverges(t *testing.T) {
	c := newCache(t, "weighted", 90, 2, 1)
	c.load(5000, 1)
	c.wantUse(0, 90)
	c.load(5000, 0, 1, 1, 1, 1)
	c.wantUse(60, 30)
}

func TestPriorityNeverEvictsAHigherClass(t *testing.T) {
	c := newCache(t, "priority", 50, 1, 3, 2)
	c.load(2000, 0)
	for object := range uint64(20) {
		c.get(1, object)
	}
	c.load(2000, 0)
	c.wantUse(30, 20, 0)
	c.load(2000, 0, 2)
	c.wantUse(0, 20, 30)
}

func TestEqualPrioritiesShareByDemand(t *testing.T) {
	c := newCache(t, "priority", 200, 1, 1)
	c.load(20000, 0, 0, 0, 1)
	if c.use[0] < 125 || c.use[0] > 165 {
		t.Errorf("use is %v under a demand of 3 to 1", c.use)
	}
}

func TestAdaptiveReachesItsProportion(t *testing.T) {
	for _, weights := range [][]float64{{2, 1}, {1, 1.5}, {3, 2, 1}} {
		c := newCache(t, "adaptive", 200, weights...)
		classes := []int{0, 1, 1, len(weights) - 1}
		c.load(40000, classes...)
		c.load(200000, classes...)
		for i, w := range weights {
			got, want := c.hits[i]/c.all[i]/(c.hits[0]/c.all[0]), w/weights[0]
			if math.Abs(got/want-1) > 0.03 {
				t.Errorf("weights %v: class %d has %.3f of the first's hit ratio, want %.3f", weights, i, got, want)
			}
		}
	}
}

func TestNewRefuses(t *testing.T) {
	for _, s := range []plan.Sharing{
		{Name: "fair", Weights: []float64{1}},
		{Name: "fixed"},
		{Name: "fixed", Weights: []float64{1, 0}},
		{Name: "fixed", Weights: []float64{math.NaN()}},
		{Name: "adaptive", Weights: []float64{1}, Params: map[string]float64{"gain": 7}},
	} {
		if _, err := New(s, 10); err == nil {
			t.Errorf("%+v was accepted", s)
		}
	}
}
