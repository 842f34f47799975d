// Package kit has the building blocks of schemes. The built-in ones use
// nothing but this package, node and ndn.
//
//	to keep chunks in an order     List, Queue, Segment
//	to hold a value for each       a slice by slot, with Grow
//	to remember names              Recent, Ghosts
//	to measure popularity          Count, Rates, SojournTime
//	to work by periods             Periods
//	to know what neighbours hold   Digests
//	to look for a copy             Search, Trails
//	to plan before the start       RouteTree
//	to decide at one router       Controller
//	to agree without a message     Mix
//
// A slot is a small integer, such as that of a [node.Chunk]. The containers
// grow as needed and allocate nothing once grown. All are deterministic, and
// none is safe for concurrent use.
package kit
