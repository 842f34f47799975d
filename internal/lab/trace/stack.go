package trace

// stack gives each request's depth in an LRU stack, which is the least cache
// that would hit (Mattson et al. 1970). A Fenwick tree counts the names by the
// tick of their last use; ticks are renumbered when they run out.
type stack struct {
	ticks     []int32 // by name: that of its last use, or 0
	tree      []int32
	now, held int32
}

func newStack(names int) *stack {
	return &stack{ticks: make([]int32, names), tree: make([]int32, 2*names+2)}
}

func (s *stack) add(tick, change int32) {
	for ; int(tick) < len(s.tree); tick += tick & -tick {
		s.tree[tick] += change
	}
}

// upTo counts the names last used at or before a tick.
func (s *stack) upTo(tick int32) (names int32) {
	for ; tick > 0; tick &= tick - 1 {
		names += s.tree[tick]
	}
	return names
}

// use returns 0 for a name's first request.
func (s *stack) use(name uint32) (depth int) {
	if int(s.now)+1 == len(s.tree) {
		s.renumber()
	}
	if last := s.ticks[name]; last > 0 {
		depth = int(s.held-s.upTo(last)) + 1
		s.add(last, -1)
	} else {
		s.held++
	}
	s.now++
	s.ticks[name] = s.now
	s.add(s.now, 1)
	return depth
}

func (s *stack) renumber() {
	for name, tick := range s.ticks {
		s.ticks[name] = s.upTo(tick)
	}
	for i := range int32(len(s.tree)) {
		s.tree[i] = max(min(i, s.held)-i&(i-1), 0)
	}
	s.now = s.held
}
