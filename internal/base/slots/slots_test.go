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
