package cli

import (
	"context"
	"fmt"
	"io"
	"maps"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/floats"

	"github.com/ndnlab/ndnlab/internal/analysis/model"
	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/table"
	"github.com/ndnlab/ndnlab/internal/base/unit"
	"github.com/ndnlab/ndnlab/internal/lab"
)

func init() { register(modelCommand) }

func modelCommand() *cobra.Command {
	var (
		flags labFlags
		name  string
		paper bool
	)
	cmd := &cobra.Command{
		Use:     "model LAB",
		GroupID: groupRun,
		Short:   "Predict a lab's hit ratio and hops analytically",
		Long: `Predict a lab's steady state without running it.

  che         one cache: LRU, FIFO or random
  rosensweig  any graph of such caches, as a fixed point
  carofiglio  a closed form for trees of LRU caches, with alpha above 1
  markov      a chunk's position in LRU, with bounds

A lab that the model does not cover is refused with the reason.`,
		Example: "  ndnlab model tree\n  ndnlab model line --model markov --sweep cache.size=10,50\n  ndnlab model --paper",
		Args: func(cmd *cobra.Command, args []string) error {
			if paper {
				return cobra.ExactArgs(0)(cmd, args)
			}
			return cobra.ExactArgs(1)(cmd, args)
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if paper {
				e, err := model.SojournExperiment(cmd.Context())
				if err != nil {
					return err
				}
				return show(cmd, e, func(w io.Writer) error { return writeSojournExperiment(w, e) })
			}
			l, err := flags.load(cmd, args[0])
			if err != nil {
				return err
			}
			points, err := predictAll(cmd.Context(), l, name)
			if err != nil {
				return err
			}
			if len(l.Keys) == 0 {
				return show(cmd, points[0].Prediction, func(w io.Writer) error { return writePrediction(w, points[0].Prediction) })
			}
			return show(cmd, struct {
				Points []modelPoint `json:"points"`
			}{points}, func(w io.Writer) error { return writePredictions(w, l.Keys, points) })
		},
	}
	flags.add(cmd)
	flags.addSweep(cmd)
	cmd.Flags().StringVar(&name, "model", model.Auto, "one of "+strings.Join(model.Names(), ", "))
	cmd.Flags().BoolVar(&paper, "paper", false, "in place of a lab: the numerical experiment of the sojourn-time paper")
	for _, other := range []string{"model", "set", "sweep"} {
		cmd.MarkFlagsMutuallyExclusive("paper", other)
	}
	// These fail only for a flag that does not exist. A prediction is the same for every seed.
	_ = cmd.RegisterFlagCompletionFunc("model", cobra.FixedCompletions(model.Names(), cobra.ShellCompDirectiveNoFileComp))
	for _, unused := range []string{"seed", "repeat", "name"} {
		_ = cmd.Flags().MarkHidden(unused)
	}
	return cmd
}

// modelPoint is one combination of a sweep: a prediction, or why there is none.
type modelPoint struct {
	Params  map[string]any `json:"params"`
	Refused string         `json:"refused,omitempty"`
	*model.Prediction
}

// predictAll fails if the model covers none of the lab's combinations.
func predictAll(ctx context.Context, l *lab.Lab, name string) (points []modelPoint, refusal error) {
	covered := false
	for i, point := range l.Points {
		if i > 0 && maps.Equal(point.Params, l.Points[i-1].Params) {
			continue
		}
		plan, err := l.Plan(point)
		if err != nil {
			return nil, err
		}
		p := modelPoint{Params: point.Params}
		switch p.Prediction, err = model.Predict(ctx, plan, name); {
		case err == nil:
			covered = true
		case problem.Is(err):
			p.Refused, refusal = err.Error(), err
		default:
			return nil, err
		}
		points = append(points, p)
	}
	if !covered {
		return nil, refusal
	}
	return points, nil
}

func writePrediction(w io.Writer, p *model.Prediction) error {
	row := func(name string, f model.Figures) []string {
		return []string{name, unit.Fixed(f.CacheHitRatio, 4), unit.Fixed(f.OriginHitRatio, 4), unit.Fixed(f.MeanHops, 3)}
	}
	rows := [][]string{{"model", "cache hits", "origin hits", "mean hops"}, row(p.Model, p.Figures)}
	if p.Best != nil {
		rows = append(rows, row("  at best", *p.Best))
	}
	if len(p.Catalogs) > 1 {
		for _, c := range p.Catalogs {
			rows = append(rows, row("  "+c.Prefix, c.Figures))
		}
	}
	table.Write(w, 1, rows)
	fmt.Fprintln(w)

	const listed = 40
	rows = [][]string{{"node", "cache", "hit ratio", "hits/s", "misses/s"}}
	for _, n := range p.Nodes {
		if n.CacheSize > 0 {
			rows = append(rows, []string{n.Name, strconv.Itoa(n.CacheSize), unit.Fixed(n.HitRatio, 4), unit.Fixed(n.HitRate, 3), unit.Fixed(n.MissRate, 3)})
		}
	}
	table.Write(w, 1, rows[:min(len(rows), listed+1)])
	if more := len(rows) - 1 - listed; more > 0 {
		fmt.Fprintf(w, "and %d more; --json has all\n", more)
	}
	for _, warning := range p.Warnings {
		fmt.Fprintln(w, "warning:", table.Clean(warning))
	}
	return nil
}

func writePredictions(w io.Writer, keys []string, points []modelPoint) error {
	rows := [][]string{append(append([]string{}, keys...), "model", "cache hits", "mean hops")}
	var remarks []string
	for _, p := range points {
		var row []string
		for _, key := range keys {
			row = append(row, fmt.Sprint(p.Params[key]))
		}
		label := strings.Join(row, ", ")
		if p.Prediction == nil {
			rows = append(rows, append(row, "none", "-", "-"))
			remarks = append(remarks, label+": "+p.Refused)
			continue
		}
		rows = append(rows, append(row, p.Model, unit.Fixed(p.CacheHitRatio, 4), unit.Fixed(p.MeanHops, 3)))
		for _, warning := range p.Warnings {
			remarks = append(remarks, label+": warning: "+warning)
		}
	}
	table.Write(w, len(keys)+1, rows)
	for _, remark := range remarks {
		fmt.Fprintln(w, table.Clean(remark))
	}
	return nil
}

func writeSojournExperiment(w io.Writer, e *model.Experiment) error {
	fmt.Fprintln(w, "A line of 10 caches, by equations 5 and 13 to 16; sums a second, for 50 requests")
	rows := [][]string{{"sizes", "placement", "misses", "hops", "copies", "misses at the last"}}
	for _, l := range e.Lines {
		rows = append(rows, []string{l.Name, l.Placement, unit.Fixed(floats.Sum(l.Misses), 1), unit.Fixed(floats.Sum(l.ObjectHops), 0),
			unit.Fixed(floats.Sum(l.Copies), 1), unit.Fixed(l.Misses[len(l.Misses)-1], 2)})
	}
	table.Write(w, 2, rows)
	fmt.Fprintln(w, "\nThe widest gap between the bounds at one cache, by equations 17 and 18")
	rows = [][]string{{"alpha", "size", "misses/s", "sojourn time (s)"}}
	for _, b := range e.Bounds {
		rows = append(rows, []string{unit.Fixed(b.Alpha, 1), strconv.Itoa(b.Size), unit.Fixed(floats.Max(b.MissRate), 4), unit.Fixed(floats.Max(b.SojournTime), 2)})
	}
	table.Write(w, 0, rows)
	fmt.Fprintln(w, "\n--json has the figures for each router and each object.")
	return nil
}
