// Package planner makes the plan of one run from a lab's decoded keys: it builds
// the graph, seats origins, consumers and schemes, and refuses what does not fit together.
package planner
