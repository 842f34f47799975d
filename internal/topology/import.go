package topology

import "github.com/ndnlab/ndnlab/internal/problem"

// ImportOptions settles what a file leaves open.
type ImportOptions struct {
	// Column is what an edge list's unnamed third column holds.
	Column string
}

// Recognise names the format of another tool's topology, or returns "".
func Recognise(string) string { return "" }

// Import reads another tool's topology.
func Import(file, _ string, _ ImportOptions) (*Graph, []string, error) {
	return nil, nil, &problem.Error{File: file, Cause: "this is not a topology in a known format"}
}
