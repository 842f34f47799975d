package sizing_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ndnlab/ndnlab/internal/lab"
)

func sizes(t rapid.TB, text string) (all []int, notes string) {
	l, err := lab.Parse("a.yaml", []byte(text), lab.Options{})
	if err != nil {
		t.Fatal(err)
	}
	p, err := l.Plan(l.Points[0])
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range p.Routers {
		all = append(all, r.Cache.Size)
	}
	return all, strings.Join(l.Notes, "\n")
}

func TestMethods(t *testing.T) {
	// o - a - b - c, and a - d - e. Only a, b, c and d share.
	const text = `
topology:
  nodes: [{name: o, cache: {size: 5}}, a, b, c, d, {name: e, cache: {size: 0}}]
  links: [{from: o, to: a}, {from: a, to: b}, {from: b, to: c}, {from: a, to: d}, {from: d, to: e}]
catalogs: [{rates: {c: 1, e: 3}}]
cache: {size: 90, sizing: %s}`
	for method, want := range map[string][]int{
		"uniform":     {5, 90, 90, 90, 90, 0},
		"degree":      {5, 135, 90, 45, 90, 0},
		"betweenness": {5, 180, 90, 0, 90, 0}, // on 8, 4, 0 and 4 paths
		"edge":        {5, 0, 0, 180, 180, 0},
		"traffic":     {5, 160, 40, 40, 120, 0},
	} {
		if got, _ := sizes(t, fmt.Sprintf(text, method)); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", method, got, want)
		}
	}
}

func TestNoClaimStaysUniform(t *testing.T) {
	got, notes := sizes(t, "topology: {generator: {kind: ring, nodes: 3}}\ncache: {sizing: betweenness}")
	if !slices.Equal(got, []int{100, 100, 100}) || !strings.Contains(notes, "stay uniform") {
		t.Errorf("got %v, with the notes %q", got, notes)
	}
}

func TestTotalIsTheUniformTotal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		nodes, size := rapid.IntRange(5, 40).Draw(t, "nodes"), rapid.IntRange(0, 1e9).Draw(t, "size")
		got, _ := sizes(t, fmt.Sprintf(
			"topology: {generator: {kind: waxman, nodes: %d, seed: %d}}\ncatalogs: [{objects: 20, origins: {random: 2}}]\ncache: {size: %d, sizing: %s}",
			nodes, rapid.IntRange(0, 99).Draw(t, "seed"), size, rapid.SampledFrom([]string{"degree", "betweenness", "edge", "traffic"}).Draw(t, "method")))
		total := 0
		for _, s := range got {
			total += s
		}
		if total != nodes*size || slices.Min(got) < 0 {
			t.Fatalf("got %v, which sum to %d, want %d", got, total, nodes*size)
		}
	})
}
