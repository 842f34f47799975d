package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ndnlab/ndnlab/internal/analysis/figure"
	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/analysis/stats"
)

// crossTable holds the groups by scheme, best first, and by setting.
type crossTable struct {
	schemes, settings []string
	groups            [][]*result.Group // nil where there is none
	looks             []figure.Look     // by scheme
}

func (s *sweep) cross(rowKeys, columnKeys []string) crossTable {
	var t crossTable
	rows, columns := map[string]int{}, map[string]int{}
	place := func(index map[string]int, names *[]string, keys []string, p result.Params) {
		if _, ok := index[p.ID(keys)]; !ok {
			index[p.ID(keys)], *names = len(*names), append(*names, s.labels.of(keys, p))
		}
	}
	if slices.Equal(rowKeys, s.Summary.SchemeKeys) && len(s.Summary.Ranking) > mostBars && s.options.Series == nil {
		for _, r := range s.Summary.Ranking {
			place(rows, &t.schemes, rowKeys, r.Params)
		}
	}
	for _, g := range s.Summary.Means {
		place(rows, &t.schemes, rowKeys, g.Params)
		place(columns, &t.settings, columnKeys, g.Params)
	}
	for range t.schemes {
		t.groups = append(t.groups, make([]*result.Group, len(t.settings)))
	}
	t.looks = make([]figure.Look, len(t.schemes))
	for _, g := range pointers(s.Summary.Means) {
		row := rows[g.Params.ID(rowKeys)]
		t.groups[row][columns[g.Params.ID(columnKeys)]], t.looks[row] = g, s.look(rowKeys, g.Params)
	}
	return t
}

// hopsGrid fits a sweep of many schemes in a few settings on one screen.
func (s *sweep) hopsGrid(t crossTable) grid {
	t = t.withBound()
	g := grid{Title: "Mean hops in each setting", Left: 1, Head: []string{"scheme"}, Note: "summary.csv and differences.csv have every metric."}
	for j, name := range t.settings {
		g.Head = append(g.Head, fmt.Sprintf("(%d)", j+1))
		g.Title += fmt.Sprintf("\n  (%d) %s", j+1, name)
	}
	g.Rows = t.rows("meanHops", 2)
	return g
}

func (t crossTable) rows(metric string, decimals int) (rows [][]string) {
	for i, groups := range t.groups {
		row := []string{t.schemes[i]}
		for _, group := range groups {
			row = append(row, estimateText(cmp.Or(group, &result.Group{}).Metrics[metric], decimals))
		}
		rows = append(rows, row)
	}
	return rows
}

// withBound adds a row whose mean hops are each setting's lower bound, if any has one.
func (t crossTable) withBound() crossTable {
	row := make([]*result.Group, len(t.settings))
	for j := range row {
		for _, groups := range t.groups {
			row[j] = lowerOf(row[j], groups[j])
		}
	}
	if slices.ContainsFunc(row, func(g *result.Group) bool { return g != nil }) {
		t.schemes, t.groups = append(slices.Clip(t.schemes), boundLabel), append(slices.Clip(t.groups), row)
		t.looks = append(slices.Clip(t.looks), figure.Neutral)
	}
	return t
}

const boundLabel = "lower bound"

// lowerOf makes a group whose mean hops are another's bound, unless least is lower. Either may be nil.
func lowerOf(least, g *result.Group) *result.Group {
	if g == nil {
		return least
	}
	if own, ok := g.Metrics["hopsLowerBound"]; ok && (least == nil || own.Mean < least.Metrics["meanHops"].Mean) {
		return &result.Group{Params: g.Params, Metrics: map[string]stats.Estimate{"meanHops": {N: 1, Mean: own.Mean}}}
	}
	return least
}

// grid is a metric by scheme and setting, as a paper would print it.
func (t crossTable) grid(m result.Metric, title string, decimals int) grid {
	g := grid{Title: title, Left: 1, Head: append([]string{""}, t.settings...)}
	if len(t.settings) == 1 && t.settings[0] == "" {
		g.Head[1] = m.Label
	}
	g.Rows = t.rows(m.Name, decimals)
	return g
}

// metricGrids has a table for each metric that is drawn.
func (s *sweep) metricGrids() (all []grid) {
	t := s.cross(s.Summary.SchemeKeys, s.settingKeys())
	if len(s.Summary.Means) < 2 || len(t.settings) > mostColumns {
		return nil
	}
	for _, m := range s.drawnMetrics() {
		all = append(all, t.grid(m, s.caption(m), decimalsFor(s.greatest(m.Name))).as(m.Name))
	}
	return all
}
