package forwarder

import (
	"bytes"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/slots"
	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/kit"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// pitLimit bounds the waiting Interests of one router. Each counts once, and
// once more for every 256 bytes that it may pin.
const pitLimit = 1 << 17

// maxLifetime keeps a stranger's Interest from holding its place for ever.
const maxLifetime = 24 * time.Hour

const selectors = wire.Selectors

// pit is the pending Interest table. Entries that differ only in selectors or
// lane share a key. A router borrows one for as long as it has entries.
type pit struct {
	index    slots.Index[ndn.Key]
	entries  []*entry // by slot
	due      kit.Queue[time.Duration]
	load     int // toward pitLimit
	prefixes int // entries with CanBePrefix
}

type entry struct {
	slot      int
	name      ndn.Name
	flags     wire.Flags // its selectors, and whether the forwarded Interest is measured
	lane      wire.Lane
	catalog   int
	takesPart bool
	in        []inRecord
	expires   time.Duration // with the last in-record

	// The Interest that was last forwarded.
	sent, pendingUntil time.Duration
	joined             int32 // measured Interests that have waited on it
	outLane            wire.Lane
	outNonce           uint32
	awaited            []node.Face // have not returned it

	search *search // kept with the slot once a detour has needed it
}

type inRecord struct {
	downstream
	token []byte
	tags  wire.Tags
}

type downstream struct {
	face     node.Face
	expires  time.Duration
	lifetime time.Duration
	lane     wire.Lane
	nonce    uint32
	request  uint32
	below    uint32
	load     uint16
	flags    wire.Flags // Measured, Prefetch, and Aggregated unless its own Interest went on
}

// noPIT is the table of all routers that have no entry, and is never changed.
var noPIT pit

func loadOf(p *wire.Packet) int { return 1 + (len(p.Name)+len(p.Wire)+8*len(p.Tags))>>8 }

// find returns the entry that an Interest would join, or nil.
func (t *pit) find(p *wire.Packet) *entry {
	if t.index.Len() == 0 {
		return nil
	}
	return t.search(p)
}

func (t *pit) search(p *wire.Packet) *entry {
	for slot := t.index.Find(p.Key); slot != slots.None; slot = t.index.FindNext(slot) {
		if e := t.entries[slot]; e.lane == p.Lane && (e.flags^p.Flags)&selectors == 0 && bytes.Equal(e.name, p.Name) {
			return e
		}
	}
	return nil
}

func (r *Router) addEntry(p *wire.Packet, catalog int, takesPart bool) *entry {
	if r.pit == &noPIT {
		r.pit = r.pits.Borrow()
	}
	t := r.pit
	slot := t.index.Add(p.Key)
	if slot == len(t.entries) {
		t.entries = append(t.entries, &entry{slot: slot})
	}
	e := t.entries[slot]
	e.flags, e.lane, e.catalog, e.takesPart = p.Flags&selectors, p.Lane, catalog, takesPart
	e.expires, e.pendingUntil, e.joined = 0, 0, 0
	if p.Has(wire.CanBePrefix) {
		t.prefixes++
	}
	slots.Assign(&e.name, p.Name)
	return e
}

func (r *Router) removeEntry(e *entry) {
	t := r.pit
	if e.flags&wire.CanBePrefix != 0 {
		t.prefixes--
	}
	for i := range e.in {
		t.load -= int(e.in[i].load)
	}
	e.in, e.awaited = e.in[:0], e.awaited[:0]
	e.search.end()
	// A flood of large Interests must not leave its size in every slot.
	if cap(e.name) > 256 || cap(e.in) > 16 {
		*e = entry{slot: e.slot}
	}
	t.index.Remove(e.slot)
	t.due.Remove(e.slot)
	if t.index.Len() == 0 && len(t.entries) <= slots.MostLent {
		r.pit = &noPIT
		r.pits.Return(t)
	}
}

// schedule sets the entry's timer after its expiry or its search has changed.
func (t *pit) schedule(e *entry) {
	at := e.expires
	if e.search != nil {
		at = min(at, e.search.deadline)
	}
	t.due.Set(e.slot, at)
}

// place finds or adds a downstream's in-record, for the caller to fill in and keep. Again
// means that the downstream was still waiting, so that this is a retransmission.
func (t *pit) place(now time.Duration, e *entry, from node.Face, lane wire.Lane) (rec *inRecord, again bool) {
	// Each request of the router's own consumers is a downstream by itself.
	for i := 0; from != node.Local && i < len(e.in) && rec == nil; i++ {
		if e.in[i].face == from && e.in[i].lane == lane {
			rec = &e.in[i]
			again = now < rec.expires
			t.load -= int(rec.load)
		}
	}
	if rec == nil {
		if len(e.in) < cap(e.in) {
			e.in = e.in[:len(e.in)+1]
		} else {
			e.in = append(e.in, inRecord{})
		}
		rec = &e.in[len(e.in)-1]
	}
	return rec, again
}

func (t *pit) keep(e *entry, rec *inRecord, token []byte, tags wire.Tags) {
	if len(rec.token)|len(token)|len(rec.tags)|len(tags) > 0 {
		rec.token, rec.tags = append(rec.token[:0], token...), append(rec.tags[:0], tags...)
	}
	t.load += int(rec.load)
	e.expires = max(e.expires, rec.expires)
}

// lead makes owner the one whose Interest goes on, and drops expired in-records.
// Owner is no longer valid afterwards.
func (r *Router) lead(e *entry, owner *inRecord) {
	if e.pendingUntil, e.joined = owner.expires, 0; r.Run.Resend > 0 {
		e.pendingUntil = min(e.pendingUntil, r.now+r.Run.Resend)
	}
	e.flags = e.flags&selectors | owner.flags&wire.Measured
	if owner.flags &^= wire.Aggregated; len(e.in) > 1 {
		r.pit.follow(r.now, e, owner)
	}
}

func (t *pit) follow(now time.Duration, e *entry, owner *inRecord) {
	for i := range e.in {
		e.in[i].flags |= wire.Aggregated
	}
	owner.flags &^= wire.Aggregated
	live := 0
	for i := range e.in {
		if e.in[i].expires <= now {
			t.load -= int(e.in[i].load)
			continue
		}
		// Swap, so that no two records share a buffer.
		e.in[live], e.in[i] = e.in[i], e.in[live]
		live++
	}
	e.in = e.in[:live]
}

// hasNonce reports whether the nonce came here from elsewhere than that face.
func (e *entry) hasNonce(nonce uint32, from node.Face) bool {
	for i := range e.in {
		if e.in[i].nonce == nonce {
			return e.in[i].face != from
		}
	}
	return nonce == e.outNonce
}
