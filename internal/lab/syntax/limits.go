package syntax

// Limits that no single key's range states. docs/lab-file.md lists them.
const (
	MaxValues      = 6_000_000 // in a file
	maxAliasValues = 1_000_000 // that its aliases stand for
	MaxNesting     = 32
	MaxCompared    = 600_000
	MaxFaults      = 50 // reported at once
)
