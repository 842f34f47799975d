// Package digest lets routers tell each other what they hold. A digest is the
// sorted 32-bit fingerprints of a cache's chunks: unlike a Bloom filter it is
// almost never wrong when made, which matters to schemes that drop copies.
package digest

import (
	"encoding/binary"
	"iter"
	"slices"
	"time"

	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// Period is the parameter that Start reads.
var Period = node.Param{
	Name: "period", Kind: node.Seconds, Default: 1, Min: 0.001, Max: 86400,
	Doc: "the least time between two digests of a cache",
}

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

// Exchange sends this router's digests and keeps the others'. A scheme embeds
// it, and so gets its hooks.
type Exchange struct {
	router  node.Router
	period  time.Duration
	radius  int
	heard   func(*Source)
	sources []*Source
	byID    map[uint32]*Source

	changed, armed bool
	idle           int // periods since the last digest
	tick           func()
	own            [][]uint32 // by part
	message        []byte
}

// Source is another router's cache, as last heard of.
type Source struct {
	Face  node.Face // toward it
	Hops  int
	heard time.Duration
	parts []part
}

type part struct {
	made   uint64
	prints []uint32
}

// Start begins an exchange with the routers within radius hops. Heard, if set,
// is called after each message.
func (x *Exchange) Start(r node.Router, radius int, heard func(*Source)) {
	*x = Exchange{router: r, period: r.Params().Duration(Period.Name), radius: radius, heard: heard, byID: map[uint32]*Source{}}
	x.tick = x.onPeriod
}

func fingerprint(key ndn.Key) uint32 { return uint32(key >> 32) }

// Holds reports whether the source's digest lists a chunk.
func (s *Source) Holds(key ndn.Key) bool {
	f := fingerprint(key)
	_, found := slices.BinarySearch(s.parts[f%uint32(len(s.parts))].prints, f)
	return found
}

// Holders yields the routers that are thought to hold a chunk.
func (x *Exchange) Holders(key ndn.Key) iter.Seq[*Source] {
	return func(yield func(*Source) bool) {
		oldest := x.router.Now() - 3*refreshPeriods*x.period
		for _, s := range x.sources {
			if s.heard >= oldest && s.Holds(key) && !yield(s) {
				return
			}
		}
	}
}

// OnInsert implements node.CacheHook.
func (x *Exchange) OnInsert(node.Chunk) { x.change() }

// OnRemove implements node.CacheHook.
func (x *Exchange) OnRemove(node.Chunk, bool) { x.change() }

func (x *Exchange) change() {
	if x.changed = true; !x.armed {
		x.armed = true
		x.router.After(x.period, x.tick)
	}
}

func (x *Exchange) onPeriod() {
	if x.idle++; x.changed || x.idle >= refreshPeriods {
		x.changed, x.idle = false, 0
		x.advertise()
	}
	if x.armed = x.router.Cache().Len() > 0; x.armed {
		x.router.After(x.period, x.tick)
	}
}

func (x *Exchange) advertise() {
	cache := x.router.Cache()
	if x.own == nil {
		x.own = make([][]uint32, (cache.Capacity()+partSize-1)/partSize)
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

func (x *Exchange) spread(except node.Face) {
	for f := range node.Face(len(x.router.Neighbors())) {
		if f != except {
			x.router.Send(f, x.message)
		}
	}
}

// OnMessage implements node.MessageHook.
func (x *Exchange) OnMessage(from node.Face, m []byte) {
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
		s = &Source{parts: make([]part, parts)}
		x.byID[id], x.sources = s, append(x.sources, s)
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
