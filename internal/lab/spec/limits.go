package spec

// Limits that no single key's range states. docs/lab-file.md lists them.
const (
	MaxNameBytes    = 255
	MaxCacheChunks  = 1_000_000_000
	maxAxes         = 100
	maxCombinations = 10_000
	maxRuns         = 100_000
)

// The seeds of repeat: auto. With fewer, an interval is too often narrow by luck.
const (
	FewestSeeds = 5
	MostSeeds   = 200
)
