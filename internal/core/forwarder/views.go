package forwarder

import (
	"fmt"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// tagView is node.Tag: the tag of whichever scheme is running.
type tagView struct {
	*Scratch
	tags *wire.Tags
}

func (v *tagView) Len() int         { return v.tags.Len(v.running.id) }
func (v *tagView) At(i int) float64 { return v.tags.At(v.running.id, i) }
func (v *tagView) Clear()           { v.tags.Clear(v.running.id) }

func (v *tagView) Set(i int, value float64) {
	// That other schemes took the room is not this one's fault.
	if !v.tags.Set(v.running.id, i, value) && (i < 0 || i >= wire.MaxTagValues) {
		panic(fmt.Sprintf("a tag has no place %d: there is room for %d numbers", i, wire.MaxTagValues))
	}
}

// interestView is node.Miss, and so node.Interest.
type interestView struct {
	packet   *wire.Packet
	route    *plan.Route
	catalog  int
	from     node.Face
	lifetime time.Duration
	below    uint32
	lane     wire.Lane
	tried    []node.Face
	tag      tagView
}

func (v *interestView) show(from node.Face, p *wire.Packet, route *plan.Route) {
	v.packet, v.route, v.catalog, v.from = p, route, route.Catalog, from
	v.lifetime, v.below, v.lane = p.Lifetime, p.Caches, p.Lane
	v.tried, v.tag.tags = nil, &p.Tags
}

func (v *interestView) Name() ndn.Name          { return v.packet.Name }
func (v *interestView) Key() ndn.Key            { return v.packet.Key }
func (v *interestView) Catalog() int            { return v.catalog }
func (v *interestView) Lifetime() time.Duration { return v.lifetime }
func (v *interestView) From() node.Face         { return v.from }
func (v *interestView) Below() int              { return int(v.below) }
func (v *interestView) OnDetour() bool          { return v.lane.IsDetour() }
func (v *interestView) Tag() node.Tag           { return &v.tag }
func (v *interestView) NextHops() []node.Face   { return v.route.NextHops }
func (v *interestView) Tried() []node.Face      { return v.tried }

// dataView is node.Data.
type dataView struct {
	packet  *wire.Packet
	catalog int
	from    node.Face
	waiting []*inRecord
	tag     tagView
}

func (v *dataView) show(from node.Face, p *wire.Packet, catalog int) {
	v.waiting = v.waiting[:0]
	v.packet, v.catalog, v.from, v.tag.tags = p, catalog, from, &p.Tags
}

func (v *dataView) Name() ndn.Name   { return v.packet.Name }
func (v *dataView) Key() ndn.Key     { return v.packet.Key }
func (v *dataView) Catalog() int     { return v.catalog }
func (v *dataView) From() node.Face  { return v.from }
func (v *dataView) Server() int      { return int(v.packet.Server) }
func (v *dataView) FromOrigin() bool { return !v.packet.Has(wire.FromCache) }
func (v *dataView) Hops() int        { return int(v.packet.Hops) }
func (v *dataView) Above() int       { return int(v.packet.Caches) }
func (v *dataView) Size() int        { return int(v.packet.CountsAs()) }
func (v *dataView) Tag() node.Tag    { return &v.tag }

func (v *dataView) Waiting() int {
	if v.from == node.Local {
		return 1
	}
	return len(v.waiting)
}

func (v *dataView) Interest(i int) node.Interest {
	r := v.tag.Scratch
	if v.from == node.Local {
		return &r.interest
	}
	rec, w := v.waiting[i], &r.waiter
	w.packet, w.route, w.catalog, w.from = v.packet, &noRoute, v.catalog, rec.face
	w.lifetime, w.below, w.lane, w.tag.tags = rec.lifetime, rec.below, rec.lane, &rec.tags
	return w
}
