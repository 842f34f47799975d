package sim

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/core/plan"
)

func TestAgendaAgreesWithASortedList(t *testing.T) {
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 1))
		// Few times make many ties, and the sizes lie on both sides of what is kept sorted.
		times, size := []int{3, 50, 1e6}[seed%3], []int{5, 30, 40, 400}[seed%4]
		a, now := newAgenda(), time.Duration(0)
		var want []event
		for id := range 3000 {
			switch {
			case rng.IntN(2*size) >= len(want):
				at := now + time.Duration(rng.IntN(times))
				a.add(at, id)
				after, _ := slices.BinarySearchFunc(want, at, func(e event, at time.Duration) int { return int(e.at-at)*2 - 1 })
				want = slices.Insert(want, after, event{at, a.serial, id})
			case rng.IntN(200) == 0:
				a.sift(func(e *event) bool { return e.id%3 > 0 })
				want = slices.DeleteFunc(want, func(e event) bool { return e.id%3 == 0 })
			default:
				a.drop()
				now, want = want[0].at, want[1:]
			}
			first := event{at: plan.Never}
			if len(want) > 0 {
				first = want[0]
			}
			if *a.first() != first || a.len() != len(want) {
				t.Fatalf("seed %d, step %d: first of %d is %v, want %v of %d", seed, id, a.len(), *a.first(), first, len(want))
			}
		}
	}
}
