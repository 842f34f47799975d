package slots

import "slices"

// Extend adds a zero to s. It keeps less in reserve than append, which counts
// where each of a million routers has such a table, and none past most.
func Extend[T any](s []T, most int) []T {
	if n := len(s); n == cap(s) {
		s = append(slices.Grow([]T(nil), min(n+n/3+2, max(most, n+1))), s...)
	}
	var zero T
	return append(s, zero)
}

// Assign copies into a buffer. Unlike append, it writes no pointer once the buffer has grown.
func Assign[S ~[]E, E any](buffer *S, from S) {
	if len(from) > cap(*buffer) {
		*buffer = make(S, 0, (len(from)+7)&^7)
	}
	*buffer = (*buffer)[:len(from)]
	copy(*buffer, from)
}
