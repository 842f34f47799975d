package meter

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"
)

func TestMergedQuantilesAreWithinOnePercent(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var all []time.Duration
	var merged Histogram
	for range 5 {
		var part, sent Histogram
		for range 4000 {
			d := time.Duration(math.Exp(rng.Float64() * 26))
			all = append(all, d)
			part.Observe(d)
		}
		text, err := json.Marshal(part)
		if err != nil || json.Unmarshal(text, &sent) != nil {
			t.Fatal(err)
		}
		merged.Merge(&sent)
	}
	slices.Sort(all)
	for q := 0.01; q < 1; q += 0.01 {
		want := all[int(math.Ceil(q*float64(len(all))))-1]
		if got := merged.Quantile(q); math.Abs(float64(got-want)) > 0.008*float64(want) {
			t.Errorf("quantile %.2f is %v, want %v", q, got, want)
		}
	}
	if merged.Max() != all[len(all)-1] || merged.Count() != int64(len(all)) {
		t.Errorf("max %v, count %d", merged.Max(), merged.Count())
	}
}

func TestMergingEqualsCountingTogether(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	together, merged := NewRequests(2), NewRequests(2)
	for _, span := range []time.Duration{time.Minute, 5 * time.Hour, time.Hour} {
		part := NewRequests(2)
		for range 3000 {
			r := &Request{Due: time.Duration(rng.Int64N(int64(span))), Latency: time.Duration(rng.IntN(20)) * time.Millisecond,
				Catalog: rng.IntN(3) - 1, Object: rng.IntN(1500), Hops: rng.IntN(9), Bytes: 10, Retries: rng.IntN(2),
				Outcome: Outcome(rng.IntN(4)), OffPath: rng.IntN(2) == 0, Measured: rng.IntN(4) > 0}
			part.Count(r)
			together.Count(r)
		}
		merged.Merge(part)
	}
	if !reflect.DeepEqual(together, merged) {
		t.Error("the counts differ")
	}
	if line := merged.Timeline; line.Width() != 32*time.Second || len(line.Rows) > maxRows || merged.Total().Requests() != 9000 {
		t.Errorf("%d rows of %v", len(line.Rows), line.Width())
	}
}

func TestAddCoversEveryCounter(t *testing.T) {
	c := Counters{Faces: make([]Face, 1)}
	for _, v := range []reflect.Value{reflect.ValueOf(&c).Elem(), reflect.ValueOf(&c.Faces[0]).Elem()} {
		for i := range v.NumField() {
			if v.Field(i).CanInt() {
				v.Field(i).SetInt(int64(i + 1))
			}
		}
	}
	var sum Counters
	if sum.Add(&c); !reflect.DeepEqual(sum, c) {
		t.Errorf("got %+v, want %+v", sum, c)
	}
}
