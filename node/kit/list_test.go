package kit

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestListAgreesWithASlice(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var l List
	var want []int
	for range 5000 {
		slot := rng.IntN(12)
		i, front := slices.Index(want, slot), rng.IntN(2) == 0
		switch {
		case i >= 0 && front:
			l.MoveToFront(slot)
			want = slices.Insert(slices.Delete(want, i, i+1), 0, slot)
		case i >= 0:
			l.Remove(slot)
			want = slices.Delete(want, i, i+1)
		case front:
			l.PushFront(slot)
			want = slices.Insert(want, 0, slot)
		default:
			l.PushBack(slot)
			want = append(want, slot)
		}
		var forward, backward []int
		for s := l.Front(); s != None; s = l.Next(s) {
			forward = append(forward, s)
		}
		for s := l.Back(); s != None; s = l.Prev(s) {
			backward = slices.Insert(backward, 0, s)
		}
		if !slices.Equal(forward, want) || !slices.Equal(backward, want) || l.Len() != len(want) {
			t.Fatalf("forward %v, backward %v, want %v", forward, backward, want)
		}
	}
}
