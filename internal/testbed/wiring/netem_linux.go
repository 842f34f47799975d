package wiring

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/vishvananda/netlink"
	"github.com/vishvananda/netlink/nl"
	"golang.org/x/sys/unix"

	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/testbed/runtime"
)

// Each end has two netems, since one has a single limit for the packets that
// queue and those in flight, and a single count for all drops. The first loses
// and delays, with no limit. Its child has the bandwidth and the queue.
const (
	flightHandle = 1 << 16 // 1:0
	queueHandle  = 2 << 16 // 2:0
	unlimited    = 1 << 30
)

// From linux/pkt_sched.h, in nanoseconds.
const (
	attrLatency64 = 10
	attrJitter64  = 11
)

type netem struct {
	handle, parent uint32
	delay, jitter  time.Duration
	loss           float64
	rate           uint64 // bytes a second; 0 is unlimited
	limit          uint32
}

func stages(s plan.Shape) [2]netem {
	flight := netem{handle: flightHandle, parent: netlink.HANDLE_ROOT, delay: s.Delay, jitter: s.Jitter, loss: s.Loss, limit: unlimited}
	queue := netem{handle: queueHandle, parent: flightHandle | 1, limit: unlimited}
	if s.Bandwidth > 0 {
		queue.rate = uint64(min(max(1, math.Round(s.Bandwidth/8)), 1<<62))
		queue.limit = uint32(min(s.Queue, unlimited)) + 1 // and the one being sent
	}
	return [2]netem{flight, queue}
}

// setNetem shapes a device, or reshapes it in place, which keeps its packets and counts.
func setNetem(device int, s plan.Shape) error {
	for _, n := range stages(s) {
		if err := n.set(device); err != nil {
			return fmt.Errorf("setting netem: %w", err)
		}
	}
	return nil
}

// set writes the message itself. netlink.NewNetem cannot take a rate away
// again, wraps long delays, and mis-scales jitter without delay.
func (n netem) set(device int) error {
	ticks := func(d time.Duration) uint32 { return uint32(min(d>>6, math.MaxUint32)) } // all that Linux before 4.15 reads
	fixed := nl.TcNetemQopt{
		Latency: ticks(n.delay), Jitter: ticks(n.jitter), Limit: n.limit,
		Loss: uint32(math.Round(min(max(n.loss, 0), 1) * math.MaxUint32)),
	}
	rate := nl.TcNetemRate{Rate: uint32(min(n.rate, math.MaxUint32))}
	options := nl.NewRtAttr(nl.TCA_OPTIONS, fixed.Serialize())
	options.AddRtAttr(nl.TCA_NETEM_RATE, rate.Serialize())
	options.AddRtAttr(nl.TCA_NETEM_RATE64, nl.Uint64Attr(n.rate))
	options.AddRtAttr(attrLatency64, nl.Uint64Attr(uint64(n.delay)))
	options.AddRtAttr(attrJitter64, nl.Uint64Attr(uint64(n.jitter)))

	req := nl.NewNetlinkRequest(unix.RTM_NEWQDISC, unix.NLM_F_CREATE|unix.NLM_F_REPLACE|unix.NLM_F_ACK)
	req.AddData(&nl.TcMsg{Family: nl.FAMILY_ALL, Ifindex: int32(device), Handle: n.handle, Parent: n.parent})
	req.AddData(nl.NewRtAttr(nl.TCA_KIND, nl.ZeroTerminated("netem")))
	req.AddData(options)
	_, err := req.Execute(unix.NETLINK_ROUTE, 0)
	return err
}

// probeNetem tries netem on the namespace's loopback device, which is not
// used. It returns "" or what is wrong.
func probeNetem() string {
	const loopback = 1
	switch err := setNetem(loopback, plan.Shape{}); {
	case err == nil:
		return ""
	case errors.Is(err, unix.ENOENT):
		return "the kernel has no netem"
	default:
		return fmt.Sprintf("the kernel refuses netem: %v", errors.Unwrap(err))
	}
}

// readDrops returns the namespace's counts by interface index.
func readDrops() (map[int]runtime.Drops, error) {
	qdiscs, err := netlink.QdiscList(nil)
	if err != nil {
		return nil, fmt.Errorf("reading netem's counts: %w", err)
	}
	drops := map[int]runtime.Drops{}
	for _, q := range qdiscs {
		a := q.Attrs()
		if a.Statistics == nil || a.Statistics.Queue == nil {
			continue
		}
		d, n := drops[a.LinkIndex], int64(a.Statistics.Queue.Drops)
		switch a.Handle {
		case flightHandle: // counts its child's drops too
			d.Lost += n
		case queueHandle:
			d.Lost -= n
			d.Queue = n
		}
		drops[a.LinkIndex] = d
	}
	return drops, nil
}
