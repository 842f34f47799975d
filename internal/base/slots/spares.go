package slots

// MostLent is the most slots of a table that is returned to its Spares. Otherwise all would grow as large as the busiest owner's.
const MostLent = 16

// Spares lends values that most owners need only now and then. The last one
// returned is lent first, since the processor's cache still holds it.
type Spares[T any] struct{ idle []*T }

// Borrow returns a value as it was left, or a new one.
func (s *Spares[T]) Borrow() *T {
	last := len(s.idle) - 1
	if last < 0 {
		return new(T)
	}
	value := s.idle[last]
	s.idle = s.idle[:last]
	return value
}

// Return takes a value back.
func (s *Spares[T]) Return(value *T) { s.idle = append(s.idle, value) }
