package kit

import (
	"encoding/binary"
	"iter"
	"slices"
	"time"

	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/ndn"
)

const (
	// An unchanged digest is sent again after this many periods, in case it was
	// lost, and is forgotten after three times as long, in case its sender died.
	refreshPeriods = 10
	// A large cache is sent in parts of this many chunks on average, which
	// leaves a message a third to spare.
	partSize = 1500
	// Source, time, part, parts and hops.
	headerSize = 4 + 8 + 4 + 4 + 1
)

// Digests lets routers tell each other what they hold. A scheme embeds it, and
// so gets its hooks; one that has its own OnInsert, OnRemove or OnMessage must
// call these too.
//
// A digest is the sorted 32-bit fingerprints of a cache's chunks. Unlike a Bloom
// filter it is almost never wrong when made, which matters to schemes that drop copies.
type Digests struct {
	router  node.Router
	period  time.Duration
	radius  int
	heard   func(*Digest)
	sources []*Digest
	byID    map[uint32]*Digest

	changed, armed bool
	idle           int // periods since the last digest
	tick           func()
	own            [][]uint32 // by part
	message        []byte
}

// Digest is another router's cache, as last heard of.
type Digest struct {
	Face  node.Face // toward it
	Hops  int
	heard time.Duration
	parts []digestPart
}

type digestPart struct {
	made   uint64
	prints []uint32
}

// Start begins an exchange with the routers within radius hops, of at most one
// digest each period. Heard, if set, is called after each message.
func (x *Digests) Start(r node.Router, period time.Duration, radius int, heard func(*Digest)) {
	*x = Digests{router: r, period: period, radius: radius, heard: heard, byID: map[uint32]*Digest{}}
	x.tick = x.onPeriod
}

func fingerprint(key ndn.Key) uint32 { return uint32(key >> 32) }

// Holds reports whether the digest lists a chunk.
func (s *Digest) Holds(key ndn.Key) bool {
	f := fingerprint(key)
	_, found := slices.BinarySearch(s.parts[f%uint32(len(s.parts))].prints, f)
	return found
}

// Holders yields the routers that are thought to hold a chunk.
func (x *Digests) Holders(key ndn.Key) iter.Seq[*Digest] {
	return func(yield func(*Digest) bool) {
		oldest := x.router.Now() - 3*refreshPeriods*x.period
		for _, s := range x.sources {
			if s.heard >= oldest && s.Holds(key) && !yield(s) {
				return
			}
		}
	}
}

// OnInsert implements [node.CacheHook].
func (x *Digests) OnInsert(node.Chunk) { x.change() }

// OnRemove implements [node.CacheHook].
func (x *Digests) OnRemove(node.Chunk, bool) { x.change() }

func (x *Digests) change() {
	if x.changed = true; !x.armed {
		x.armed = true
		x.router.After(x.period, x.tick)
	}
}

func (x *Digests) onPeriod() {
	if x.idle++; x.changed || x.idle >= refreshPeriods {
		x.changed, x.idle = false, 0
		x.advertise()
	}
	if x.armed = x.router.Cache().Len() > 0; x.armed {
		x.router.After(x.period, x.tick)
	}
}

func (x *Digests) advertise() {
	cache := x.router.Cache()
	// A cache of bytes may come to hold more chunks than it was reckoned to.
	if parts := (max(node.RoomOf(x.router).Chunks, cache.Len()) + partSize - 1) / partSize; parts > len(x.own) {
		x.own = make([][]uint32, parts)
	}
	for c := range cache.Chunks() {
		f := fingerprint(c.Key)
		part := &x.own[f%uint32(len(x.own))]
		*part = append(*part, f)
	}
	for i, prints := range x.own {
		slices.Sort(prints)
		m := binary.BigEndian.AppendUint32(x.message[:0], uint32(x.router.ID()))
		m = binary.BigEndian.AppendUint64(m, uint64(x.router.Now()))
		m = binary.BigEndian.AppendUint32(m, uint32(i))
		m = append(binary.BigEndian.AppendUint32(m, uint32(len(x.own))), 1)
		for _, f := range prints[:min(len(prints), (node.MaxMessage-headerSize)/4)] {
			m = binary.BigEndian.AppendUint32(m, f)
		}
		x.message, x.own[i] = m, prints[:0]
		x.spread(node.Local)
	}
}

func (x *Digests) spread(except node.Face) {
	for f := range node.Face(len(x.router.Neighbors())) {
		if f != except {
			x.router.Send(f, x.message)
		}
	}
}

// OnMessage implements [node.MessageHook].
func (x *Digests) OnMessage(from node.Face, m []byte) {
	if len(m) < headerSize {
		return
	}
	id, made := binary.BigEndian.Uint32(m), binary.BigEndian.Uint64(m[4:])
	i, parts, hops := binary.BigEndian.Uint32(m[12:]), binary.BigEndian.Uint32(m[16:]), int(m[20])
	if int(id) == x.router.ID() || i >= parts || parts > 1<<20 {
		return
	}
	s := x.byID[id]
	if s == nil {
		s = &Digest{parts: make([]digestPart, parts)}
		x.byID[id], x.sources = s, append(x.sources, s)
	}
	if int(parts) > len(s.parts) {
		s.parts = make([]digestPart, parts)
	}
	// The same digest counts again only if it came by a shorter way.
	if len(s.parts) != int(parts) || made < s.parts[i].made || made == s.parts[i].made && hops >= s.Hops {
		return
	}
	s.Face, s.Hops, s.heard = from, hops, x.router.Now()
	p := &s.parts[i]
	p.made, p.prints = made, p.prints[:0]
	for rest := m[headerSize:]; len(rest) >= 4; rest = rest[4:] {
		p.prints = append(p.prints, binary.BigEndian.Uint32(rest))
	}
	if hops < x.radius {
		x.message = append(x.message[:0], m...)
		x.message[20]++
		x.spread(from)
	}
	if x.heard != nil {
		x.heard(s)
	}
}
