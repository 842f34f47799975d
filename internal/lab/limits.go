package lab

// Limits that no single key's range states. docs/lab-file.md lists them.
const (
	maxFileBytes    = 32 << 20
	maxValues       = 6_000_000 // in a file
	maxAliasValues  = 1_000_000 // that its aliases stand for
	maxNesting      = 32
	maxNameBytes    = 255
	maxStreams      = 5_000_000  // consumers' phases, over all catalogs
	maxScanned      = 20_000_000 // rules and globs, times nodes
	maxChunks       = 1_000_000  // of one object
	maxCacheChunks  = 1_000_000_000
	maxAxes         = 100
	maxCombinations = 10_000
	maxRuns         = 100_000
	maxCompared     = 600_000
	maxFaults       = 50 // reported at once

	// A chunk and its name share an 8,800-byte packet with the schemes' tags,
	// a signature and headers.
	maxNameAndChunk = 8800 - 2200 - 200
	maxChunkName    = 2000
)
