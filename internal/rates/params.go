package rates

import "github.com/ndnlab/ndnlab/node"

// History is the parameter of every scheme that keeps a Table.
var History = node.Param{
	Name: "history", Doc: "how many names a router remembers",
	Kind: node.Integer, Default: 16384, Min: 1, Max: 1 << 24,
}

// Window is the parameter that sets a Table's time constant, with a default in seconds.
func Window(seconds float64) node.Param {
	return node.Param{
		Name: "window", Doc: "the time constant with which counts of requests decay",
		Kind: node.Seconds, Default: seconds, Min: 0.001, Max: 1000 * 3600,
	}
}

// For returns the table of a scheme that declares Window and History.
func For(r node.Router) *Table {
	return New(r.Params().Duration("window"), r.Params().Int(History.Name))
}
