package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/base/unit"
)

func percent(share float64) string { return unit.Fixed(100*share, 1) + "%" }

func outcome(hits, hops, latencyMs, failed float64) string {
	text := fmt.Sprintf("Caches answered %s of the requests, and Data crossed %s links on average, with a mean latency of %s ms", percent(hits), unit.Fixed(hops, 2), amount(latencyMs))
	if failed >= 0.001 {
		text += fmt.Sprintf("; %s of the requests failed, and are not in those means", percent(failed))
	}
	return text + "."
}

func runFinding(run *result.Run) string {
	if !run.Answered() {
		return "No request was answered."
	}
	return outcome(run.CacheHitRatio, run.MeanHops, run.LatencyMs.Mean, run.FailedRatio)
}

// finding sets the series with the fewest hops against the next, and says how far that can be trusted.
func (s *sweep) finding() string {
	keys, settingKeys := s.Summary.SchemeKeys, s.settingKeys()
	t := s.cross(keys, settingKeys)
	// Only the settings in which every series has hops can be compared.
	var whole []int
	for j := range t.settings {
		if !slices.ContainsFunc(t.groups, func(row []*result.Group) bool { return row[j] == nil || row[j].Metrics["meanHops"].N == 0 }) {
			whole = append(whole, j)
		}
	}
	if whole == nil {
		return "There is no setting in which every series had a request answered."
	}
	mean := func(row []*result.Group, metric string) (sum float64) {
		for _, j := range whole {
			sum += row[j].Metrics[metric].Mean / float64(len(whole))
		}
		return sum
	}
	over := ""
	if len(whole) > 1 {
		over = " over " + plural(len(whole), "setting")
	}
	rows := slices.Clone(t.groups)
	slices.SortStableFunc(rows, func(a, b []*result.Group) int { return cmp.Compare(mean(a, "meanHops"), mean(b, "meanHops")) })
	best := rows[0]
	if len(rows) == 1 {
		text := outcome(mean(best, "cacheHitRatio"), mean(best, "meanHops"), mean(best, "meanLatencyMs"), mean(best, "failedRatio"))
		if over != "" {
			text += " These are means" + over + "."
		}
		return text
	}
	next := rows[1]
	one, other := best[whole[0]].Params, next[whole[0]].Params
	if mean(best, "meanHops") == mean(next, "meanHops") {
		return fmt.Sprintf("The fewest hops%s, %s, were the same with %s and with %s.", over, amount(mean(best, "meanHops")), s.labels.of(keys, one), s.labels.of(keys, other))
	}
	text := fmt.Sprintf("Data crossed the fewest links with %s: %s on average%s, against %s with %s, the next best.",
		s.labels.of(keys, one), amount(mean(best, "meanHops")), over, amount(mean(next, "meanHops")), s.labels.of(keys, other))
	switch failed := mean(best, "failedRatio"); {
	case failed >= mean(next, "failedRatio")+0.01:
		return text + " But " + percent(failed) + " of its requests failed, and are not in that mean."
	case slices.ContainsFunc(whole, func(j int) bool { return best[j].Unsteady || next[j].Unsteady }):
		return text + " Some of their runs were not steady, so this order may not last."
	case !s.repeated():
		return text + " There is one measurement of each, so the difference has no confidence interval."
	}
	switch clear := s.clearWins(one, other); {
	case clear == 0:
		return text + " The difference may be chance: its 95% interval includes 0."
	case len(whole) > 1:
		return text + fmt.Sprintf(" It is ahead at the 95%% level in %d of those settings.", clear)
	}
	return text + " The difference is significant at the 95% level."
}

// clearWins counts the settings in which one series has significantly fewer hops than another.
func (s *sweep) clearWins(one, other result.Params) (wins int) {
	keys := s.Summary.SchemeKeys
	pair := slices.DeleteFunc(slices.Clone(s.Runs), func(run result.Run) bool {
		return run.Params.ID(keys) != one.ID(keys) && run.Params.ID(keys) != other.ID(keys)
	})
	for _, d := range result.Summarise(s.Keys, keys, pair).Differences {
		if slices.Contains(d.Significant, "meanHops") && (d.Metrics["meanHops"].Mean < 0) == (d.Params.ID(keys) == one.ID(keys)) {
			wins++
		}
	}
	return wins
}
