package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/base/unit"
)

func (s *sweep) conditions() string {
	runtimes := result.Split(pointers(s.Runs), func(r *result.Run) string { return r.Runtime })
	var names []string
	for _, runs := range runtimes {
		names = append(names, runs[0].Runtime)
	}
	seeds := result.Split(pointers(s.Runs), func(r *result.Run) string { return fmt.Sprint(r.Seed) })
	return fmt.Sprintf("%s in %s, %s", plural(len(s.Runs), "run"), strings.Join(names, " and "), plural(len(seeds), "seed"))
}

func (s *sweep) head(keys []string, more ...string) []string {
	var head []string
	for _, key := range keys {
		head = append(head, s.labels.shortKey(key))
	}
	head = append(head, more...)
	for _, c := range s.columns {
		head = append(head, c.head)
	}
	return head
}

func (s *sweep) values(keys []string, p result.Params) (values []string) {
	for _, key := range keys {
		values = append(values, cmp.Or(s.labels.value(key, p), p.Text(key)))
	}
	return values
}

func (s *sweep) repeated() bool {
	return slices.ContainsFunc(s.Summary.Means, func(g result.Group) bool { return g.Metrics["requests"].N > 1 })
}

func (s *sweep) meansGrid(most int) grid {
	g := grid{Title: "Means over seeds, with 95% confidence intervals", Left: len(s.Keys), Head: s.head(s.Keys, "runs")}
	if !s.repeated() {
		g.Title = "One seed each; --repeat 5 would give confidence intervals"
		if len(s.Summary.Means) > 0 && s.Summary.Means[0].Runs > 1 {
			g.Title = "Every seed gave the same figures, so there are no confidence intervals"
		}
	}
	for _, m := range s.Summary.Means[:min(len(s.Summary.Means), most)] {
		row := append(s.values(s.Keys, m.Params), grouped(m.Runs))
		for _, c := range s.columns {
			row = append(row, estimateText(m.Metrics[c.metric], c.decimals))
		}
		g.Rows = append(g.Rows, row)
	}
	g.Note = cutNote(len(g.Rows), len(s.Summary.Means), "combinations", "summary.csv")
	if slices.ContainsFunc(s.Summary.Means, func(m result.Group) bool { return m.Metrics["hopsAboveBoundPercent"].Mean < 0 }) {
		g.Note = strings.TrimSpace("Hops below their bound are so by chance, unless a warning says why. " + g.Note)
	}
	return g
}

// differencesGrid keeps to the first baseline when all pairs would be too many.
func (s *sweep) differencesGrid(most int) grid {
	schemes, settings, all := s.Summary.SchemeKeys, s.settingKeys(), s.Summary.Differences
	g := grid{Title: "Differences, paired by seed", Left: len(settings) + 1, Head: s.head(settings, "difference")}
	if s.repeated() {
		g.Title += "; * where the 95% interval excludes 0"
	}
	for _, d := range all {
		if len(g.Rows) == most || len(all) > most && d.Baseline.ID(schemes) != all[0].Baseline.ID(schemes) {
			continue
		}
		row := append(s.values(settings, d.Params), s.labels.of(schemes, d.Params)+" − "+s.labels.of(schemes, d.Baseline)+unsteadyMark(d.Unsteady))
		for _, c := range s.columns {
			row = append(row, differenceText(d.Metrics[c.metric], c.decimals, slices.Contains(d.Significant, c.metric)))
		}
		g.Rows = append(g.Rows, row)
	}
	g.Note = cutNote(len(g.Rows), len(all), "differences", "differences.csv")
	if s.repeated() && slices.ContainsFunc(all, func(d result.Difference) bool { return d.Unsteady }) {
		g.Note = strings.TrimSpace("A difference between runs that are not steady may not last, and gets no star. " + g.Note)
	}
	return g
}

func unsteadyMark(unsteady bool) string {
	if unsteady {
		return " (not steady)"
	}
	return ""
}

func (s *sweep) rankingGrid(most int) grid {
	ranking := s.Summary.Ranking
	if len(ranking) == 0 {
		return grid{}
	}
	g := grid{
		Title: "Ranking by mean hops above the best, averaged over " + plural(ranking[0].Settings, "setting"),
		Left:  2, Head: s.head(nil, "rank", "scheme", "above best", "wins"),
	}
	for _, r := range ranking[:min(len(ranking), most)] {
		row := []string{grouped(r.Rank), s.labels.of(s.Summary.SchemeKeys, r.Params) + unsteadyMark(r.Unsteady), unit.Fixed(100*r.ExcessHops, 1) + "%", grouped(r.Wins)}
		for _, c := range s.columns {
			v, ok := r.Metrics[c.metric]
			row = append(row, onlyIf(ok, unit.Fixed(v, c.decimals)))
		}
		g.Rows = append(g.Rows, row)
	}
	g.Note = cutNote(len(g.Rows), len(ranking), "schemes", "ranking.csv")
	if slices.ContainsFunc(ranking, func(r result.Rank) bool { return r.Unsteady }) {
		g.Note = strings.TrimSpace("Some runs were not steady, so this order may not last. " + g.Note)
	}
	return g
}
