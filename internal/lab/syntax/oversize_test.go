package syntax

import (
	"testing"
)

func TestLongList(t *testing.T) {
	for text, want := range map[string]int{ // the line of the list, with limits of 2 nodes and 3 of anything else
		"nodes:\n- a\n- b\nlinks:\n- a\n- b\n- c":           0,
		"nodes:\n  # all\n  - a\n\n  - b\n  - c":            3,
		"links:\n- x:\n  - 1\n  - 2\n- y:\n  - 1\n  - 2":    0,
		"links:\n- {a: 1, b: 2}\n- a\n- b: [1]\n  c: 2\n- ": 2,
		"t: {nodes: [a, b, c, d]}":                          1,
		"t: {links: [a, b, c,], nodes: [a, b,]}":            0,
		"x: 1\nlinks: [\n a,\n b,\n c,\n d,\n e]":           2,
		`nodes: ["a, b, c, d", 'e, f, g'] # [a, b, c, d, e`: 0,
		"name: a[b, c, d, e, f\nnodes: [{a: 1, b: 2}, b]":   0,
	} {
		got := 0
		if l := longList(text, 2, 3); l != nil {
			got = l.line
		}
		if got != want {
			t.Errorf("%q: line %d, want %d", text, got, want)
		}
	}
}
