// Package topologies holds the built-in labs. Each file's first line is a
// comment that describes it.
package topologies

import "embed"

// FS holds a file for each lab.
//
//go:embed *.yaml
var FS embed.FS
