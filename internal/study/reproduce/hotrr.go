package reproduce

import (
	"context"
	"slices"
)

const (
	keyNodes = "topology.generator.nodes"
	keyDepth = "topology.generator.depth"
)

var hotrrPaper = paper{
	name:   "hotrr",
	title:  "Hot and HotRR",
	source: "Ding, Zheng, Guo and Wang: Cooperative Caching for ICN Based on Heat and Cache Replacement Rate of Node. Computer Engineering 44(2), 2018",
	notes: []string{
		"The paper drew one random tree. Each repeat here has a tree of its own, or on the binary tree a seed of its own.",
		"The paper's text gives neither the Zipf-Mandelbrot parameters nor the cache sizes, and does not say whether 100 requests a second is for each consumer or for all. Here alpha = q = 0.7, and each consumer asks 100 times a second.",
		"The paper does not say how many consumers there are. Its text gives one figure between the baselines: CL4M has 17.7% fewer hops than LCE, since Hot has 21% fewer than the one and 4% fewer than the other. One consumer or four come near that, and one on every leaf does not. The text explains heat by several users whose paths meet, so here four leaves have one.",
		"Origin hits are the Data that the origin produces, per request.",
		"A gain is the mean over the points of its figure.",
		"The paper simulates 300 s. Here the last 100 s of those are measured.",
	},
	labs: []part{
		{"hotrr-size", fewer(1, keyGraph+"=1,2,3")},
		{"hotrr-consumers", quick(50, 20, 1, keySize+"=400", keyGraph+"=1,2,3")},
		{"hotrr-leaves", quick(10, 3, 1, keySize+"=400", keyGraph+"=1,2,3")},
		{"hotrr-nodes", quick(30, 10, 1, keyNodes+"=20,40", keyGraph+"=1,2,3")},
		{"hotrr-binary", quick(10, 5, 2, keySize+"=25,50")},
		{"hotrr-depth", quick(20, 5, 3, keyDepth+"=3,4")},
		{"hotrr-zipf", quick(30, 10, 1, keyZipf+"=0.9", keyGraph+"=1,2,3")},
		{"hotrr-rate", quick(200, 50, 1, keyGraph+"=1,2,3")},
	},
	read: readHotRR,
}

func readHotRR(_ context.Context, r *Report, labs map[string]runs) error {
	size, nodes, binary := labs["hotrr-size"], labs["hotrr-nodes"], labs["hotrr-binary"]
	// The deepest tree is the costliest, so it is run once. A quick run lacks this point.
	depth := slices.Concat(labs["hotrr-depth"], binary.where(keySize, "400").with(keyDepth, "7"))
	main := []test{
		beats("hot", "lce", fewerHops, gainOf(21)),
		beats("hot", "cl4m", fewerHops, gainOf(4)),
		beats("hotrr", "hot", fewerHops, gainOf(5)),
		beats("hot", "cl4m", fewerOriginHits, gainOf(5)),
		beats("hotrr", "hot", fewerOriginHits, gainOf(8)),
	}
	r.claim("2", size, main[:3]...)
	r.claim("3", size, beats("hot", "lce", fewerOriginHits, better))
	r.claim("3", size, main[3:]...)
	r.claim("4", nodes, when("By number of nodes", leads("hotrr", fewerHops))...)
	r.claim("5", binary, when("Binary tree", leads("hotrr", fewerHops))...)
	r.claim("6", binary, when("Binary tree", leads("hotrr", fewerOriginHits))...)
	r.claim("7", depth, when("By depth", leads("hotrr", fewerHops))...)

	baseline := []test{beats("cl4m", "lce", fewerHops, gainOf(17.7))}
	r.calibrate("four consumers", size, baseline)
	r.vary("as above: four consumers", size, main)
	for _, reading := range [][2]string{{"one consumer", "hotrr-consumers"}, {"a consumer on every leaf", "hotrr-leaves"}} {
		r.calibrate(reading[0], labs[reading[1]], baseline)
		r.vary(reading[0], labs[reading[1]], main)
	}
	r.varyOver("cache size %s", keySize, size, main)
	r.varyOver("Zipf alpha %s", keyZipf, labs["hotrr-zipf"], main)
	r.vary("100 requests/s in all", labs["hotrr-rate"], main)

	bySize := axis{key: keySize, label: sizeLabel}
	r.draw("figure-2", "Figure 2: hops by cache size, on random trees of 50 nodes.", sweep(size, bySize, hops))
	r.draw("figure-3", "Figure 3: origin hits by cache size, on random trees of 50 nodes.", sweep(size, bySize, originHits))
	r.draw("figure-4", "Figure 4: hops by the size of the random tree, with caches of 400.", sweep(nodes, axis{key: keyNodes, label: "Nodes"}, hops))
	r.draw("figure-5", "Figure 5: hops by cache size, on a binary tree of 8 levels.", sweep(binary, bySize, hops))
	r.draw("figure-6", "Figure 6: origin hits by cache size, on a binary tree of 8 levels.", sweep(binary, bySize, originHits))
	r.draw("figure-7", "Figure 7: hops by the depth of the binary tree, with caches of 400.", sweep(depth, axis{key: keyDepth, label: "Links from the root to a leaf"}, hops))
	return nil
}
