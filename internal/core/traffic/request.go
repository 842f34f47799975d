package traffic

import (
	"cmp"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/slots"
	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/core/wire"
)

func (c *Consumers) limits(r *request) (lifetime time.Duration, retries int) {
	if r.Catalog < 0 {
		return wire.DefaultLifetime, 0
	}
	catalog := &c.run.Catalogs[r.Catalog]
	return catalog.Lifetime, catalog.Retries
}

// HasInterest reports whether an Interest is waiting to be sent.
func (c *Consumers) HasInterest() bool { return c.ready.len() > 0 }

// Interest returns the next Interest to send. It is valid until the next call of any that share with c.
func (c *Consumers) Interest(now time.Duration) *wire.Packet {
	slot := c.ready.pop()
	r, p := c.requests.At(slot), &c.shared.packet
	lifetime, _ := c.limits(r)
	r.nonce, r.waiting = uint32(c.nonces.Uint64()), true
	if r.flow == nil {
		c.timeouts.Set(slot, now+lifetime)
	} else {
		c.timeouts.Set(slot, r.timeSend(now, lifetime))
	}

	slots.Assign(&p.Name, r.Name)
	p.Header, p.Tags = wire.Header{}, p.Tags[:0]
	p.Kind, p.Key, p.Lifetime, p.Nonce, p.Request, p.Declared, p.Flags = wire.Interest, r.Name.Key(), lifetime, r.nonce, uint32(slot), r.size, wire.HasNonce
	if r.Measured {
		p.Flags |= wire.Measured
	}
	if r.Retries > 0 {
		p.Flags |= wire.Retry
	}
	if r.Catalog >= 0 && c.run.Catalogs[r.Catalog].MustBeFresh {
		p.Flags |= wire.MustBeFresh
	}
	return p
}

// Receive takes the Data or the Nack that answers an Interest.
func (c *Consumers) Receive(now time.Duration, p *wire.Packet) {
	slot := int(p.Request)
	if slot >= c.requests.Most() { // its request has ended
		return
	}
	r := c.requests.At(slot)
	if !r.waiting || r.nonce != p.Nonce {
		return
	}
	c.timeouts.Remove(slot)
	if p.Kind != wire.Data {
		if r.flow != nil && p.Reason == wire.Congestion {
			r.flow.lost(now, r.sent)
		}
		c.retry(now, slot, true)
		return
	}
	r.Outcome = OutcomeOf(p)
	r.Server, r.Hops, r.Bytes, r.OffPath = int(p.Server), int(p.Hops), int(cmp.Or(r.size, p.CountsAs())), p.Has(wire.OffPath)
	if r.flow != nil {
		r.flow.answered(now, r.sent, r.Retries > 0, p.Has(wire.Marked))
	}
	if p.Produced > 0 && r.Measured && r.Catalog >= 0 {
		r.Dated, r.Age = true, max(now-(p.Produced-1), 0)
		r.Stale = c.run.Catalogs[r.Catalog].Updates > 0 && updated(c.run, r.Catalog, r.Object, p.Produced-1, r.Due)
	}
	c.finish(now, slot)
}

// OutcomeOf says how the request that Data answers has ended.
func OutcomeOf(data *wire.Packet) meter.Outcome {
	switch {
	case data.Has(wire.Aggregated):
		return meter.Aggregated
	case data.Has(wire.FromCache):
		return meter.Cache
	}
	return meter.Origin
}

// firstPause is the wait before the first retry after a Nack. Each further one
// doubles it, up to the lifetime: what refused the Interest takes time to mend.
const firstPause = 100 * time.Millisecond

func (c *Consumers) retry(now time.Duration, slot int, refused bool) {
	r := c.requests.At(slot)
	r.waiting = false
	if lifetime, retries := c.limits(r); r.tries < retries {
		if refused {
			c.timeouts.Set(slot, now+min(firstPause<<min(r.tries, 20), lifetime))
		} else {
			c.ready.push(slot)
		}
		r.tries++
		r.Retries++
		return
	}
	r.Outcome, r.Server, r.Hops, r.Bytes, r.OffPath = meter.Failed, -1, 0, 0, false
	c.finish(now, slot)
}
