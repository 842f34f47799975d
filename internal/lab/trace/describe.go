package trace

import (
	"math"
	"slices"
	"sort"
)

// Description is how a trace was read, and what it holds.
type Description struct {
	// Format and Columns are the first file's.
	Format  string            `json:"format"`
	Columns map[string]string `json:"columns"`
	Files   []Reading         `json:"files"`

	Requests int `json:"requests"`
	Objects  int `json:"objects"`
	// Bytes sums the requests' sizes, and ObjectBytes the objects'. Both are 0 without sizes.
	Bytes       int64   `json:"bytes"`
	ObjectBytes int64   `json:"objectBytes"`
	Seconds     float64 `json:"seconds"`
	Clients     int     `json:"clients"`
	// Skipped counts the bad lines, and NotReads the rows of other operations.
	Skipped  int `json:"skipped"`
	NotReads int `json:"notReads"`

	ZipfAlpha float64 `json:"zipfAlpha"`
	// OnceShare is the share of the objects that are asked for once.
	OnceShare float64      `json:"onceShare"`
	LRU       []CurvePoint `json:"lru"`
	Notes     []string     `json:"notes"`
}

// CurvePoint is what one LRU cache of that many objects misses, from empty.
type CurvePoint struct {
	Size      int     `json:"size"`
	MissRatio float64 `json:"missRatio"`
	HitRatio  float64 `json:"hitRatio"`
}

// Describe passes over the requests once.
func (t *Trace) Describe(progress Progress) (*Description, error) {
	d := &Description{
		Format: t.files[0].Format, Columns: t.files[0].Columns, Files: t.files, Requests: t.requests, Objects: len(t.counts),
		Clients: len(t.clients), Skipped: t.skipped, NotReads: t.others, Notes: append([]string{}, t.Notes...),
	}
	if t.timed {
		d.Seconds = (t.last - t.first).Seconds()
	}
	if t.most > 0 {
		d.ObjectBytes = t.objectBytes()
	}
	counts := make([]uint32, 0, len(t.counts))
	for name := range t.byCount {
		counts = append(counts, t.counts[name])
	}
	if once := slices.Index(counts, 1); once >= 0 {
		d.OnceShare = float64(len(counts)-once) / float64(len(counts))
	}
	d.ZipfAlpha = fitZipf(counts)

	sizes := curveSizes(len(t.counts))
	hits, stack, rows := make([]int, len(sizes)), newStack(len(t.counts)), t.rows.cursor()
	for seen := 1; rows.next(); seen++ {
		if d.Bytes += int64(rows.count) * int64(t.sizeOf(&rows.row)); seen%(1<<18) == 0 && progress != nil {
			if err := progress(float64(rows.from)/float64(rows.end), "measuring the miss ratios"); err != nil {
				return nil, err
			}
		}
		if depth := stack.use(rows.name); depth > 0 {
			least, _ := slices.BinarySearch(sizes, depth)
			hits[least]++
		}
		hits[0] += int(rows.count) - 1
	}
	sum := 0
	for i, size := range sizes {
		sum += hits[i]
		d.LRU = append(d.LRU, CurvePoint{size, float64(t.requests-sum) / float64(t.requests), float64(sum) / float64(t.requests)})
	}
	return d, rows.err
}

// curveSizes are 1, 2, 3, 5, 7, 10, 20 and so on, and last all the objects.
func curveSizes(objects int) (sizes []int) {
	for decade := 1; ; decade *= 10 {
		for _, step := range [...]int{1, 2, 3, 5, 7} {
			if sizes = append(sizes, min(step*decade, objects)); step*decade >= objects {
				return sizes
			}
		}
	}
}

// fitZipf is the exponent of greatest likelihood for counts in falling order.
// It leaves out the tail, whose counts say more about the trace's length.
func fitZipf(counts []uint32) float64 {
	const leastCount, leastRanks, mostRanks = 5, 10, 1 << 18
	head := sort.Search(len(counts), func(i int) bool { return counts[i] < leastCount })
	if head < leastRanks {
		head = len(counts)
	}
	logs := make([]float64, min(head, mostRanks))
	var requests, sum float64
	for i := range logs {
		logs[i] = math.Log(float64(i + 1))
		requests, sum = requests+float64(counts[i]), sum+float64(counts[i])*logs[i]
	}
	// The likelihood is greatest where the mean log of the rank is as expected.
	low, high := 0.0, 8.0
	for range 20 {
		alpha, weights, expected := (low+high)/2, 0.0, 0.0
		for _, log := range logs {
			weight := math.Exp(-alpha * log)
			weights, expected = weights+weight, expected+weight*log
		}
		if expected/weights > sum/requests {
			low = alpha
		} else {
			high = alpha
		}
	}
	return math.Round(1000*low) / 1000
}
