package kit

import (
	"encoding/binary"
	"maps"
	"slices"
	"time"

	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/node/ndn"
)

// The first byte of a message.
const (
	reportMessage = iota
	keepOrder
	dropOrder
	fetchOrder
)

const (
	keysPerMessage = node.MaxMessage/8 - 2
	// mostReported bounds the names that a router counts in one period.
	mostReported = 1 << 14
)

// agent is the placement at every router of a controller: it reports, and it obeys.
type agent struct {
	router node.Router
	period time.Duration
	path   []node.Face // to the controller
	wanted map[ndn.Key]bool
	asked  []Asked
	places map[ndn.Key]int // in asked

	controller Controller // only at its router
	due        bool       // its OnPeriod
}

func newAgent(r node.Router, create func(*Control) Controller) *agent {
	a := &agent{router: r, period: r.Params().Duration("period"), wanted: map[ndn.Key]bool{}, places: map[ndn.Key]int{}}
	if graph, path := readControlFacts(r); graph != nil {
		a.controller = create(&Control{r, a, graph})
	} else {
		a.path = path
	}
	return a
}

func (a *agent) Keep(d node.Data) bool { return a.wanted[d.Key()] }

// until is the time to the next multiple of the period, plus an offset.
func (a *agent) until(offset time.Duration) time.Duration {
	return a.period - (a.router.Now()+a.period-offset)%a.period
}

func (a *agent) OnInterest(i node.Interest) {
	if i.Below() > 0 {
		return
	}
	if len(a.asked) == 0 {
		a.router.After(a.until(0), a.report)
	}
	if place, ok := a.places[i.Key()]; ok {
		a.asked[place].Count++
	} else if len(a.asked) < mostReported {
		a.places[i.Key()], a.asked = len(a.asked), append(a.asked, Asked{slices.Clone(i.Name()), 1})
	}
}

func (a *agent) report() {
	sendNames(binary.BigEndian.AppendUint32([]byte{reportMessage}, uint32(a.router.ID())), a.asked, func(message []byte) {
		if a.controller != nil {
			a.deliverLater(message)
		} else if len(a.path) > 0 {
			node.SendAlong(a.router, a.path, message)
		}
	})
	a.asked = a.asked[:0]
	clear(a.places)
}

// deliverLater keeps the controller's own router from being changed in the middle of its call.
func (a *agent) deliverLater(message []byte) {
	a.router.After(0, func() { a.OnMessage(node.Local, message) })
}

// sendNames sends as many messages as the names need, each with the head. It leaves out a name that fits in none.
func sendNames(head []byte, all []Asked, send func([]byte)) {
	const numbers = 2 * binary.MaxVarintLen64
	message := slices.Clone(head)
	for _, asked := range all {
		if len(head)+len(asked.Name)+numbers > node.MaxMessage {
			continue
		}
		if len(message)+len(asked.Name)+numbers > node.MaxMessage {
			send(message)
			message = slices.Clone(head)
		}
		message = append(binary.AppendUvarint(binary.AppendUvarint(message, uint64(asked.Count)), uint64(len(asked.Name))), asked.Name...)
	}
	if len(message) > len(head) {
		send(message)
	}
}

func readNames(b []byte) (all []Asked) {
	for len(b) > 0 {
		count, n := binary.Uvarint(b)
		length, m := binary.Uvarint(b[max(n, 0):])
		if n <= 0 || m <= 0 || length > uint64(len(b)-n-m) {
			break
		}
		all, b = append(all, Asked{slices.Clone(b[n+m:][:length]), int(count)}), b[n+m:][length:]
	}
	return all
}

func readKeys(b []byte) (keys []ndn.Key) {
	for ; len(b) >= 8; b = b[8:] {
		keys = append(keys, ndn.Key(binary.BigEndian.Uint64(b)))
	}
	return keys
}

func (a *agent) OnMessage(_ node.Face, m []byte) {
	switch {
	case len(m) > 5 && m[0] == reportMessage && a.controller != nil:
		a.controller.OnReport(Report{int(binary.BigEndian.Uint32(m[1:])), readNames(m[5:])})
		if !a.due {
			a.due = true
			a.router.After(a.until(a.period/2), func() {
				a.due = false
				a.controller.OnPeriod()
			})
		}
	case len(m) >= 9 && m[0] == keepOrder:
		a.keepOnly(readKeys(m[9:]), uint64(binary.BigEndian.Uint32(m[1:])), uint64(max(binary.BigEndian.Uint32(m[5:]), 1)))
	case len(m) > 0 && m[0] == dropOrder:
		for _, key := range readKeys(m[1:]) {
			delete(a.wanted, key)
			a.router.Cache().Drop(key)
		}
	case len(m) > 0 && m[0] == fetchOrder:
		for _, asked := range readNames(m[1:]) {
			a.wanted[asked.Name.Key()] = true
			node.Fetch(a.router, asked.Name)
		}
	}
}

func (a *agent) keepOnly(keys []ndn.Key, part, parts uint64) {
	maps.DeleteFunc(a.wanted, func(key ndn.Key, _ bool) bool { return uint64(key)%parts == part })
	for _, key := range keys {
		a.wanted[key] = true
	}
	cache := a.router.Cache()
	for c := range cache.Chunks() {
		if !a.wanted[c.Key] {
			cache.Drop(c.Key)
		}
	}
}

func (a *agent) Values(report func(string, float64)) {
	report("wanted", float64(len(a.wanted)))
	if own, ok := a.controller.(node.ValuesHook); ok {
		own.Values(report)
	}
}
