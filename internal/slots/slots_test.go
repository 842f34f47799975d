package slots

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ndnlab/ndnlab/node/ndn"
)

func TestIndexAgreesWithAMap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var x Index
	want := map[ndn.Key][]int{}
	most := 0
	for range 20000 {
		key := ndn.Key(rng.IntN(200)) << 5 // shared low bits make long chains
		if held := want[key]; len(held) > 0 && rng.IntN(3) > 0 {
			x.Remove(held[0])
			want[key] = held[1:]
		} else {
			slot := x.Add(key)
			if most = max(most, x.Len()); slot >= most {
				t.Fatalf("slot %d with at most %d in use", slot, most)
			}
			want[key] = append(held, slot)
		}
		var got []int
		for slot := x.Find(key); slot != None; slot = x.FindNext(slot) {
			got = append(got, slot)
		}
		if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(want[key]))) {
			t.Fatalf("key %d has slots %v, want %v", key, got, want[key])
		}
	}
}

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
