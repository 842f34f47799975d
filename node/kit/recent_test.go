package kit

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ndnlab/ndnlab/node/ndn"
)

func TestRecentMatchesAList(t *testing.T) {
	const limit = 8
	r := rand.New(rand.NewPCG(1, 2))
	table, values := NewRecent[int](limit), map[ndn.Key]int{}
	var order []ndn.Key
	for range 20000 {
		key := ndn.Key(r.IntN(20))
		if found := table.Find(key); (found != nil) != slices.Contains(order, key) || found != nil && *found != values[key] {
			t.Fatalf("Find(%d) = %v with %v remembered", key, found, values)
		}
		order = slices.DeleteFunc(order, func(k ndn.Key) bool { return k == key })
		if r.IntN(5) == 0 {
			if got := table.Take(key); got != values[key] {
				t.Fatalf("Take(%d) = %d, want %d", key, got, values[key])
			}
			delete(values, key)
			continue
		}
		*table.Use(key)++
		values[key]++
		if order = append(order, key); len(order) > limit {
			delete(values, order[0])
			order = order[1:]
		}
		if table.Len() != len(order) {
			t.Fatalf("Len() = %d, want %d", table.Len(), len(order))
		}
	}
}
