package forwarder

import (
	"bytes"
	"fmt"
	"iter"

	"github.com/ndnlab/ndnlab/internal/base/slots"
	"github.com/ndnlab/ndnlab/internal/core/sharing"
	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// store is the content store. A class is a catalog where catalogs have shares;
// otherwise there is one.
type store struct {
	capacity int // chunks
	// limit is the bytes that fit, or 0 if only chunks are counted.
	limit, bytes int64
	index        slots.Index[ndn.Key]
	chunks       []chunk     // by slot
	extensions   []extension // by slot, as far as any is extended
	ordered      *ordered
	sharing      sharing.Policy
	classes      []class
	use          []int    // by class; only with sharing
	sole         [1]class // where a single class is kept
}

type class struct {
	bound[node.Replacement]
	admit node.AdmitHook // nil for a replacement that is none
	share int            // the chunks that it had when it last had to evict one
}

func (s *store) class(catalog int) int {
	if s.sharing == nil {
		return 0
	}
	return max(catalog, 0)
}

func (s *store) chunk(slot int) node.Chunk {
	c := &s.chunks[slot]
	return node.Chunk{Name: s.name(slot), Key: s.index.Key(slot), Slot: slot, Catalog: int(c.catalog), Size: int(c.size)}
}

// touch tells the replacement of a hit.
func (r *Router) touch(slot int) {
	s := &r.store
	replacement := &s.classes[s.class(int(s.chunks[slot].catalog))]
	r.running = replacement.scheme
	replacement.impl.Hit(s.chunk(slot))
	r.running = nil
}

func (r *Router) insert(p *wire.Packet, catalog int) {
	s := &r.store
	if slot := s.index.Find(p.Key); slot != slots.None && r.renew(slot, p) {
		return
	}
	class, size := s.class(catalog), p.CountsAs()
	own := &s.classes[class]
	if s.limit > 0 && int64(size) > s.limit || own.admit != nil && !r.admits(own, p, catalog) {
		return
	}
	if s.sharing == nil {
		for s.index.Len() >= s.capacity || s.limit > 0 && s.bytes+int64(size) > s.limit {
			r.evict(0)
		}
	} else if !r.claimShare(class) {
		return
	}
	s.bytes += int64(size)
	r.count.Insertions++
	slot := s.index.Add(p.Key)
	if slot == len(s.chunks) {
		s.chunks = slots.Extend(s.chunks, s.capacity)
	}
	s.chunks[slot].size = size
	if s.fill(slot, r.now, p, catalog); s.ordered != nil {
		s.ordered.add(slot)
	}
	r.running = own.scheme
	own.impl.Insert(s.chunk(slot))
	for _, h := range r.hooks.cache {
		if h.hears(true, class) {
			r.running = h.scheme
			h.impl.OnInsert(s.chunk(slot))
		}
	}
	r.running = nil
}

// renew takes Data whose key is in a slot. It reports whether that is the same chunk, and otherwise removes it.
func (r *Router) renew(slot int, p *wire.Packet) bool {
	s := &r.store
	if !bytes.Equal(s.name(slot), p.Name) {
		r.remove(slot, false) // schemes rely on one chunk to a key
		return false
	}
	if s.fill(slot, r.now, p, int(s.chunks[slot].catalog)); s.ordered != nil {
		s.ordered.add(slot)
	}
	r.touch(slot)
	return true
}

func (r *Router) admits(c *class, p *wire.Packet, catalog int) bool {
	r.running = c.scheme
	welcome := c.admit.Admit(node.Chunk{Name: p.Name, Key: p.Key, Slot: slots.None, Catalog: catalog, Size: int(p.CountsAs())})
	r.running = nil
	return welcome
}

// claimShare makes room for one more chunk of a class, if the sharing allows it.
func (r *Router) claimShare(class int) bool {
	s := &r.store
	full := s.index.Len() >= s.capacity
	loser, admit := s.sharing.Room(class, s.use, full)
	if !admit || loser < 0 && full {
		return false
	}
	if loser >= 0 {
		s.classes[loser].share = s.use[loser]
		r.evict(loser)
	}
	s.use[class]++
	return true
}

func (r *Router) evict(class int) {
	s, own := &r.store, &r.store.classes[class]
	r.running = own.scheme
	slot := own.impl.Victim()
	if !s.index.InUse(slot) || s.sharing != nil && s.class(int(s.chunks[slot].catalog)) != class {
		panic(fmt.Sprintf("Victim returned slot %d, which holds none of its chunks", slot))
	}
	r.running = nil
	r.remove(slot, true)
}

// Drain empties a cache that has no shares, and yields its Data in the order in
// which it would have been evicted, with the freshness that is left.
func (r *Router) Drain(yield func(*wire.Packet)) {
	for s := &r.store; s.index.Len() > 0; {
		slot := s.classes[0].impl.Victim()
		s.load(&r.reply, slot)
		r.reply.Kind, r.reply.Lifetime = wire.Data, max(r.reply.Lifetime-(r.now-s.chunks[slot].arrived), 0)
		yield(&r.reply)
		r.remove(slot, true)
	}
}

// remove may be called from inside a scheme.
func (r *Router) remove(slot int, evicted bool) {
	s, c := &r.store, &r.store.chunks[slot]
	class, caller := s.class(int(c.catalog)), r.running
	c.leaving = true
	for _, h := range r.hooks.cache {
		if h.hears(true, class) {
			r.running = h.scheme
			h.impl.OnRemove(s.chunk(slot), evicted)
		}
	}
	own := &s.classes[class]
	r.running = own.scheme
	own.impl.Remove(s.chunk(slot))
	r.running, c.leaving = caller, false
	s.index.Remove(slot)
	s.bytes -= int64(c.size)
	r.count.Evictions++
	if s.sharing != nil {
		s.use[class]--
	}
	if s.ordered != nil {
		s.ordered.remove(s.name(slot))
	}
}

// cacheView is node.Cache.
type cacheView Router

func (v *cacheView) Capacity() int { return v.store.capacity }
func (v *cacheView) Len() int      { return v.store.index.Len() }

func (v *cacheView) Find(key ndn.Key) (node.Chunk, bool) {
	slot := v.store.index.Find(key)
	if slot == slots.None {
		return node.Chunk{}, false
	}
	return v.store.chunk(slot), true
}

func (v *cacheView) Chunks() iter.Seq[node.Chunk] {
	return func(yield func(node.Chunk) bool) {
		v.store.index.All(func(slot int) bool { return yield(v.store.chunk(slot)) })
	}
}

func (v *cacheView) Drop(key ndn.Key) bool {
	slot := v.store.index.Find(key)
	if slot == slots.None || v.store.chunks[slot].leaving {
		return false
	}
	(*Router)(v).remove(slot, false)
	return true
}
