package slots

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestIndexAgreesWithAMap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var x Index[uint64]
	want := map[uint64][]int{}
	most := 0
	for range 20000 {
		key := uint64(rng.IntN(200)) << 5 // shared low bits make long chains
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

func TestSlotsOfOneKeyAreFoundNewestFirst(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	var x Index[uint64]
	want := map[uint64][]int{}
	for range 3000 {
		key := rng.Uint64N(40)
		if own := want[key]; len(own) > 0 && rng.IntN(3) == 0 {
			i := rng.IntN(len(own))
			x.Remove(own[i])
			want[key] = slices.Delete(own, i, i+1)
		} else {
			want[key] = slices.Insert(own, 0, x.Add(key))
		}
		var got []int
		for slot := x.Find(key); slot != None; slot = x.FindNext(slot) {
			got = append(got, slot)
		}
		if !slices.Equal(got, want[key]) {
			t.Fatalf("key %d has the slots %v, want %v", key, got, want[key])
		}
	}
}
