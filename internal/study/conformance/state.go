package conformance

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/meter"
	"github.com/ndnlab/ndnlab/internal/sim"
)

// weighing keeps one measure of the heap out of another's.
var weighing sync.Mutex

// boundedState asks for ever new names and weighs the heap each time their
// number has doubled. A bounded scheme stops growing; one that remembers even a
// few bytes of each request never does. The heap, unlike a walk of the scheme's
// fields, includes what closures and package variables hold.
func boundedState(ctx context.Context, s Subject) error {
	const first, last = 1 << 13, 1 << 19 // requests
	lab, err := s.plan(endlessLab)
	if err != nil {
		return err
	}
	// After the planning, which for some schemes visits every chunk.
	lab.Catalogs[0].Objects = 1 << 20

	weighing.Lock()
	defer weighing.Unlock()
	requests := 0
	n, err := sim.New(lab, sim.Options{OnRequest: func(*meter.Request) { requests++ }})
	if err != nil {
		return err
	}
	return n.Guard(func() error {
		var before int64
		for goal := first; ; goal *= 2 {
			for requests < goal {
				if err := ctx.Err(); err != nil {
					return err
				}
				n.Advance(time.Second)
			}
			now := liveHeap()
			growth, added := now-before, int64(goal/2)
			// A heap that shrank by much was disturbed, and proves nothing.
			if goal > first && max(growth, -growth) < 2*added {
				return nil
			}
			if goal == last {
				return fmt.Errorf("unbounded state: after %d requests, memory still grows by %d bytes with each", requests, growth/added)
			}
			before = now
		}
	})
}

func liveHeap() int64 {
	// The second collection empties what the first left in sync.Pools.
	runtime.GC()
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}
