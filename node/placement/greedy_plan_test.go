package placement

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// tree is a network with the origin at router 0. Parents come before their children.
type tree struct {
	node.Network
	parent, sizes []int
	rates         [][]float64 // by chunk and router
	originHops    int
}

func name(chunk int) ndn.Name {
	return ndn.Name{8, 3, byte(chunk), byte(chunk >> 8), byte(chunk >> 16)}
}

func (t *tree) Routers() int                    { return len(t.parent) }
func (t *tree) CacheSize(r int) int             { return t.sizes[r] }
func (t *tree) Neighbors(r int) []node.Neighbor { return []node.Neighbor{{ID: t.parent[r]}} }

func (t *tree) Toward(...int) []node.Path {
	paths := []node.Path{{Next: node.Local}}
	for _, up := range t.parent[1:] {
		paths = append(paths, node.Path{Hops: paths[up].Hops + 1})
	}
	return paths
}

func (t *tree) Demand() iter.Seq[node.Demand] {
	return func(yield func(node.Demand) bool) {
		for c, rates := range t.rates {
			if !yield(node.Demand{Name: name(c), OriginHops: t.originHops, Rates: rates}) {
				return
			}
		}
	}
}

// hops walks every request to its server.
func (t *tree) hops(keys [][]ndn.Key) (sum float64) {
	for c, rates := range t.rates {
		key := name(c).Key()
		for r, rate := range rates {
			for ; r != 0 && !slices.Contains(keys[r], key); r = t.parent[r] {
				sum += rate
			}
			if r == 0 {
				sum += rate * float64(t.originHops)
			}
		}
	}
	return sum
}

// least tries every placement of one chunk in each router from r on.
func (t *tree) least(keys [][]ndn.Key, r int) float64 {
	if r == len(keys) {
		return t.hops(keys)
	}
	least := math.Inf(1)
	for c := range t.rates {
		keys[r] = []ndn.Key{name(c).Key()}
		least = min(least, t.least(keys, r+1))
	}
	return least
}

func (t *tree) plan(tb testing.TB) [][]ndn.Key {
	keys, err := planGreedy(t)
	if err != nil {
		tb.Fatal(err)
	}
	for r, held := range keys {
		if len(held) > t.sizes[r] || r == 0 && len(held) > 0 {
			tb.Fatalf("router %d is given %d chunks", r, len(held))
		}
	}
	return keys
}

func TestGreedyIsNearTheOptimum(t *testing.T) {
	const trials = 200
	r, excess := rand.New(rand.NewPCG(1, 1)), 0.0
	for range trials {
		n := &tree{parent: []int{-1}, sizes: slices.Repeat([]int{1}, 6), originHops: r.IntN(3)}
		for router := 1; router < len(n.sizes); router++ {
			n.parent = append(n.parent, r.IntN(router))
		}
		for range 5 {
			rates := []float64{0}
			for range n.sizes[1:] {
				rates = append(rates, r.Float64()*r.Float64())
			}
			n.rates = append(n.rates, rates)
		}
		excess += n.hops(n.plan(t))/n.least(make([][]ndn.Key, len(n.sizes)), 1) - 1
	}
	t.Logf("%.2f%% more hops than the optimum", 100*excess/trials)
	if excess/trials > 0.01 {
		t.Fail()
	}
}

// binaryTree has 15 caches of 100 below the origin, and Zipf's law at its leaves.
func binaryTree() *tree {
	n := &tree{sizes: slices.Repeat([]int{100}, 16)}
	for r := range n.sizes {
		n.parent = append(n.parent, r/2)
	}
	for c := range 10000 {
		n.rates = append(n.rates, append(make([]float64, 8), slices.Repeat([]float64{math.Pow(float64(c+1), -0.8)}, 8)...))
	}
	return n
}

func TestGreedyFillsATreeFromTheEdge(t *testing.T) {
	n := binaryTree()
	layered := make([][]ndn.Key, len(n.sizes))
	for r := 1; r < len(layered); r++ {
		level := 3 - int(math.Log2(float64(r)))
		for c := range 100 {
			layered[r] = append(layered[r], name(100*level+c).Key())
		}
	}
	if got, want := n.hops(n.plan(t)), n.hops(layered); got > want*(1+1e-9) {
		t.Errorf("%v hops, and %v with the most popular chunks nearest the consumers", got, want)
	}
}

func TestGreedyRefusesALabWithoutDemand(t *testing.T) {
	if _, err := planGreedy(&tree{parent: []int{-1, 0}, sizes: []int{1, 1}, rates: [][]float64{{0, 0}}}); err == nil {
		t.Error("no error")
	}
}

func BenchmarkGreedy(b *testing.B) {
	n := binaryTree()
	for b.Loop() {
		n.plan(b)
	}
}
