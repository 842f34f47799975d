package trace

import "math"

// index numbers 64-bit hashes in order of first appearance, and counts them.
// A map would take three times the memory. Its shards grow one at a time, so
// there is never a second copy of it all.
type index struct {
	shards [256]shard
	len    int
}

type shard struct {
	cells []indexCell
	used  int
}

type indexCell struct {
	hash   uint64
	number uint32
	count  uint32 // 0 in an empty cell
}

func (s *shard) find(hash uint64) *indexCell {
	mask := uint64(len(s.cells) - 1)
	i := hash & mask
	for s.cells[i].count != 0 && s.cells[i].hash != hash {
		i = (i + 1) & mask
	}
	return &s.cells[i]
}

func (s *shard) grow() {
	old := s.cells
	s.cells = make([]indexCell, max(2*len(old), 8))
	for _, c := range old {
		if c.count != 0 {
			*s.find(c.hash) = c
		}
	}
}

// add counts a hash that many times, which is at least one.
func (x *index) add(hash uint64, times uint32) (number uint32, fresh bool) {
	s := &x.shards[hash>>56]
	if 5*s.used >= 4*len(s.cells) {
		s.grow()
	}
	c := s.find(hash)
	if fresh = c.count == 0; fresh {
		c.hash, c.number = hash, uint32(x.len)
		s.used++
		x.len++
	}
	c.count = uint32(min(uint64(c.count)+uint64(times), math.MaxUint32))
	return c.number, fresh
}

// drain returns the counts by number, and empties the index.
func (x *index) drain() []uint32 {
	counts := make([]uint32, x.len)
	for i := range x.shards {
		for _, c := range x.shards[i].cells {
			if c.count != 0 {
				counts[c.number] = c.count
			}
		}
	}
	*x = index{}
	return counts
}

// warm reads the cell where a search will start. Done for many hashes in a row, the waits for memory overlap.
func (x *index) warm(hash uint64) uint32 {
	if cells := x.shards[hash>>56].cells; len(cells) > 0 {
		return cells[hash&uint64(len(cells)-1)].count
	}
	return 0
}
