package placement

import "testing"

// Real routers' times are hardly ever equal, so the tests on a path cannot reach these cases.
func TestTiesOfSojournTimes(t *testing.T) {
	for c, want := range map[contest][3]bool{ // both, up, down
		{own: 2, above: 2, below: 1}:      {false, true, true},
		{own: 2, above: 1, below: 2}:      {false, true, true},
		{own: 2, below: 2, first: true}:   {false, false, true},
		{own: 2, above: 2, last: true}:    {false, true, false},
		{own: 2, first: true, last: true}: {true, true, true},
		{own: 0, first: true, last: true}: {false, false, false},
		{own: 1, above: 2, below: 2}:      {false, false, false},
	} {
		if got := [3]bool{c.both(), c.up(), c.down()}; got != want {
			t.Errorf("%+v: %v, want %v", c, got, want)
		}
	}
}
