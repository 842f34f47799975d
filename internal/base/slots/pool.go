package slots

// Pool holds values by slot. A value stays at one address, and is handed out
// again as it was left, so that its buffers are reused.
type Pool[T any] struct {
	values []*T
	free   []int32
}

// Take returns an unused slot and its value.
func (p *Pool[T]) Take() (int, *T) {
	if last := len(p.free) - 1; last >= 0 {
		slot := int(p.free[last])
		p.free = p.free[:last]
		return slot, p.values[slot]
	}
	value := new(T)
	p.values = append(p.values, value)
	return len(p.values) - 1, value
}

// At returns a slot's value.
func (p *Pool[T]) At(slot int) *T { return p.values[slot] }

// Release gives a slot back.
func (p *Pool[T]) Release(slot int) { p.free = append(p.free, int32(slot)) }

// Len counts the slots in use.
func (p *Pool[T]) Len() int { return len(p.values) - len(p.free) }

// Most is above every slot that has been handed out.
func (p *Pool[T]) Most() int { return len(p.values) }
