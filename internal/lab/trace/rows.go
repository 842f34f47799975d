package trace

import (
	"cmp"
	"container/heap"
	"encoding/binary"
	"slices"
	"time"
)

// row is a request, with its name and consumer as numbers.
type row struct {
	at    time.Duration
	name  uint32 // in order of first appearance
	size  uint32
	who   uint32 // a router or a client, as routerWho and clientWho give them, or 0
	count uint32
}

func routerWho(router int) uint32    { return uint32(2*router + 1) }
func clientWho(client uint32) uint32 { return 2*client + 2 }

// rows is a spool of them, at about 8 bytes each.
type rows struct {
	spool
	last time.Duration
}

const longestRow = 5 * binary.MaxVarintLen64

func (s *rows) add(r row) {
	b := binary.AppendVarint(s.pending, int64(r.at-s.last))
	b = binary.AppendUvarint(binary.AppendUvarint(b, uint64(r.name)), uint64(r.size))
	if r.count == 1 {
		b = binary.AppendUvarint(b, 2*uint64(r.who))
	} else {
		b = binary.AppendUvarint(binary.AppendUvarint(b, 2*uint64(r.who)+1), uint64(r.count))
	}
	s.pending, s.last = b, r.at
	s.spill()
}

// cursor reads rows in order.
type cursor struct {
	window
	row
}

func (s *rows) cursor() *cursor { return &cursor{window: s.window(0, s.size(), 64<<10)} }

func (c *cursor) next() bool {
	if len(c.data) < longestRow && !c.need(longestRow) {
		return false
	}
	step, b := number(c.data)
	name, b := number(b)
	size, b := number(b)
	who, b := number(b)
	count := uint64(1)
	if who%2 == 1 {
		count, b = number(b)
	}
	c.at += time.Duration(step>>1 ^ -(step & 1))
	c.name, c.size, c.who, c.count, c.data = uint32(name), uint32(size), uint32(who/2), uint32(count), b
	return true
}

// sorted returns the rows by time, and of equals in their order. It holds
// perRun of them at once, and then merges those runs.
func (s *rows) sorted(perRun int) (*rows, error) {
	runs, all := &rows{}, s.cursor()
	defer runs.close()
	var (
		batch []row
		ends  = []int64{0}
	)
	for more := true; more; {
		if more = all.next(); more {
			batch = append(batch, all.row)
		}
		if len(batch) == perRun || !more {
			slices.SortStableFunc(batch, func(a, b row) int { return cmp.Compare(a.at, b.at) })
			for _, r := range batch {
				runs.add(r)
			}
			ends, batch, runs.last = append(ends, runs.size()), batch[:0], 0
		}
	}
	if err := cmp.Or(all.err, runs.fault()); err != nil {
		return nil, err
	}
	return merge(runs, ends)
}

func merge(runs *rows, ends []int64) (*rows, error) {
	var heads runHeap
	for i := range len(ends) - 1 {
		c := &cursor{window: runs.window(ends[i], ends[i+1], 16<<10)}
		if c.next() {
			heads = append(heads, c)
		} else if c.err != nil {
			return nil, c.err
		}
	}
	out := &rows{}
	for heap.Init(&heads); len(heads) > 0; {
		first := heads[0]
		if out.add(first.row); first.next() {
			heap.Fix(&heads, 0)
		} else if heap.Pop(&heads); first.err != nil {
			return nil, first.err
		}
	}
	return out, out.fault()
}

// runHeap orders runs by their next rows, and then by their places.
type runHeap []*cursor

func (h runHeap) Len() int      { return len(h) }
func (h runHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h runHeap) Less(i, j int) bool {
	return h[i].at < h[j].at || h[i].at == h[j].at && h[i].end < h[j].end
}
func (h *runHeap) Push(any) { panic("no run is added") }
func (h *runHeap) Pop() any {
	*h = (*h)[:len(*h)-1]
	return nil
}
