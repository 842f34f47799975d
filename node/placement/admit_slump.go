package placement

import "math"

// slump detects a fall of the hit ratio, by a cumulative sum over batches of
// lookups. It learns how much batches vary, because the chunks of one object
// hit and miss together, which is far noisier than independent lookups.
type slump struct {
	batch          int
	lookups, hits  int // of the batch under way
	batches, count int
	mean, variance float64
	deficit        float64 // in standard deviations, beyond one for each batch
}

// observe reports whether this lookup completes the evidence of a fall.
func (s *slump) observe(hit bool) bool {
	const alarm = 3
	if hit {
		s.hits++
	}
	if s.lookups++; s.lookups < s.batch {
		return false
	}
	ratio := float64(s.hits) / float64(s.batch)
	s.lookups, s.hits = 0, 0
	s.batches++
	rise := ratio - s.mean
	variance := max(s.variance, max(s.mean*(1-s.mean), 0.01)/float64(s.batch))
	s.deficit = max(0, s.deficit-rise/math.Sqrt(variance)-1)
	// The cap keeps the falls themselves from passing for noise.
	s.variance += (min(rise*rise, 4*variance) - s.variance) / float64(min(s.batches, 32))
	s.mean += rise / float64(min(s.batches, 10))
	if s.deficit <= alarm {
		return false
	}
	s.mean, s.deficit = ratio, 0
	s.count++
	return true
}
