package kit

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

func TestOrderIsByTimeAndThenByArrival(t *testing.T) {
	type entry struct {
		slot int
		at   time.Duration
	}
	rng := rand.New(rand.NewPCG(1, 1))
	var q Queue[time.Duration]
	var want []entry
	for range 20000 {
		e := entry{rng.IntN(50), time.Duration(rng.IntN(10))}
		action := rng.IntN(5)
		if action == 0 && len(want) > 0 {
			if got := (entry{at: q.Min(), slot: q.First()}); got != want[0] || q.Pop() != got.slot {
				t.Fatalf("popped %v, want %v", got, want[0])
			}
			want = want[1:]
			continue
		}
		want = slices.DeleteFunc(want, func(w entry) bool { return w.slot == e.slot })
		if action == 1 {
			q.Remove(e.slot)
			continue
		}
		q.Set(e.slot, e.at)
		want = append(want, e)
		slices.SortStableFunc(want, func(a, b entry) int { return cmp.Compare(a.at, b.at) })
	}
}
