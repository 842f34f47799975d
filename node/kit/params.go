package kit

import "github.com/ndnlab/ndnlab/node"

// HistoryParam declares "history", for the size of a [Recent] or a [Rates].
func HistoryParam() node.Param {
	return node.Param{Name: "history", Doc: "how many names a router remembers", Kind: node.Integer, Default: 16384, Min: 1, Max: 1 << 24}
}

// WindowParam declares "window", for a [Count] or a [Rates], with a default in seconds.
func WindowParam(seconds float64) node.Param {
	return node.Param{
		Name: "window", Doc: "the time constant with which counts of requests decay",
		Kind: node.Seconds, Default: seconds, Min: 0.001, Max: 1000 * 3600,
	}
}

// PeriodParam declares "period", for [Digests].
func PeriodParam() node.Param {
	return node.Param{Name: "period", Doc: "the least time between two digests of a cache", Kind: node.Seconds, Default: 1, Min: 0.001, Max: 86400}
}

// TimeoutParam declares "timeout", for a [Search] or [Trails].
func TimeoutParam() node.Param {
	return node.Param{
		Name: "timeout", Doc: "how long to wait for a search, beyond the round trip of its first link",
		Kind: node.Seconds, Default: 0.1, Min: 0.001, Max: 60,
	}
}

// HopsParam declares "hops", for [Descend] or [Trails].
func HopsParam(byDefault float64) node.Param {
	return node.Param{Name: "hops", Doc: "the most links that a search crosses", Kind: node.Integer, Default: byDefault, Min: 1, Max: 64}
}
