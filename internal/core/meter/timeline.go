package meter

import "time"

const maxRows = 1000

// Timeline sums requests by the second. When a run outgrows 1,000 rows, each
// comes to cover twice as long.
type Timeline struct {
	Doublings uint8
	Rows      []Sums `json:",omitempty"`
}

// Width is the time that one row covers.
func (t *Timeline) Width() time.Duration { return time.Second << t.Doublings }

func (t *Timeline) row(at time.Duration) *Sums {
	second := int64(max(at, 0) / time.Second)
	for second>>t.Doublings >= maxRows {
		t.coarsen()
	}
	i := int(second >> t.Doublings)
	if i >= len(t.Rows) {
		t.Rows = grow(t.Rows, i+1)
	}
	return &t.Rows[i]
}

func (t *Timeline) coarsen() {
	rows := make([]Sums, (len(t.Rows)+1)/2)
	for i := range t.Rows {
		rows[i/2].Add(&t.Rows[i])
	}
	t.Rows = rows
	t.Doublings++
}

// Within returns a copy that has at most that many rows.
func (t *Timeline) Within(rows int) Timeline {
	c := *t
	for len(c.Rows) > rows {
		c.coarsen()
	}
	return c
}

func (t *Timeline) merge(other *Timeline) {
	for t.Doublings < other.Doublings {
		t.coarsen()
	}
	for i := range other.Rows {
		t.row(time.Duration(i) * other.Width()).Add(&other.Rows[i])
	}
}
