package node

import (
	"time"

	"github.com/ndnlab/ndnlab/node/ndn"
)

// Face is one of a router's links: an index into [Router.Neighbors]. Faces
// outside that range lead to applications.
type Face int

// Local is the face of a router's own consumers and producer.
const Local Face = -1

// Tag is a list of numbers that travels with a packet, at 8 bytes each. Every
// scheme has a tag of its own, which other schemes pass on unchanged.
type Tag interface {
	Len() int
	// At returns the i'th number, or 0 past the end.
	At(i int) float64
	// Set writes the i'th number, extending the tag with zeros as needed.
	// A packet has room for 256 numbers in all.
	Set(i int, v float64)
	// Clear empties the tag.
	Clear()
}

// Interest is a request for a chunk.
type Interest interface {
	Name() ndn.Name
	Key() ndn.Key
	// Catalog is the index of the name's catalog in the lab, or -1.
	Catalog() int
	Lifetime() time.Duration
	From() Face
	// Below counts the routers that took part before this one.
	Below() int
	// OnDetour reports whether it arrived as part of a detour.
	OnDetour() bool
	Tag() Tag
}

// Miss is an Interest that needs forwarding.
type Miss interface {
	Interest
	// NextHops are the equally cheap faces toward the origin, the default first.
	NextHops() []Face
	// Tried are the faces on which this router's detours for it came to a dead end.
	Tried() []Face
}

// Data is a chunk on its way to consumers.
type Data interface {
	Name() ndn.Name
	Key() ndn.Key
	// Catalog is the index of the name's catalog in the lab, or -1.
	Catalog() int
	// From is Local at the server.
	From() Face
	// Server is the ID of the router that answered.
	Server() int
	// FromOrigin reports whether the server was the origin rather than a cache.
	FromOrigin() bool
	// Hops counts the links crossed since the server, and the originHops of its catalog.
	Hops() int
	// Above counts the routers that took part between the server and this one.
	Above() int
	// Waiting counts the Interests that it answers here: 0 for a pushed chunk.
	Waiting() int
	// Interest returns one of those as it arrived, oldest first. It is valid
	// until the next call.
	Interest(i int) Interest
	Tag() Tag
}
