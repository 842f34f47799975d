package report

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
)

// resultKey is the key that a comparison sweeps: which result a run is from.
const resultKey = "result"

// Compare joins results, which were read from paths, into one whose schemes
// they are. Runs of the same parameters and seed are paired.
func Compare(results []*result.Result, paths []string) *result.Result {
	names := resultNames(results, paths)
	keys := []string{resultKey}
	var (
		labs    []string
		runs    []result.Run
		planned int
	)
	for i, r := range results {
		keys = append(keys, result.Without(r.Keys, keys)...)
		if !slices.Contains(labs, r.Lab) {
			labs = append(labs, r.Lab)
		}
		for _, run := range r.Runs {
			params := result.Params{}
			maps.Copy(params, run.Params)
			params[resultKey] = names[i]
			run.Params, run.Number = params, planned+run.Number
			runs = append(runs, run)
		}
		planned += r.PlannedRuns
	}
	joined := result.New(strings.Join(labs, ", "), keys, planned, runs)
	joined.Summary = result.Summarise(keys, keys[:1], runs)
	joined.Summary.Ranking = nil
	return joined
}

// resultNames takes the first of runtime, lab, folder and path that tells all the results apart.
func resultNames(results []*result.Result, paths []string) []string {
	names := make([]string, len(results))
	for _, name := range []func(int) string{
		func(i int) string { return results[i].Runs[0].Runtime },
		func(i int) string { return results[i].Lab },
		func(i int) string { return filepath.Base(strings.TrimSuffix(paths[i], result.File)) },
		func(i int) string { return paths[i] },
		func(i int) string { return fmt.Sprintf("%s (%d)", paths[i], i+1) },
	} {
		for i := range names {
			names[i] = name(i)
		}
		if len(slices.Compact(slices.Sorted(slices.Values(names)))) == len(names) {
			break
		}
	}
	return names
}
