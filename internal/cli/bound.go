package cli

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ndnlab/ndnlab/internal/analysis/bound"
	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/base/table"
	"github.com/ndnlab/ndnlab/internal/base/unit"
	"github.com/ndnlab/ndnlab/internal/lab"
	"github.com/ndnlab/ndnlab/internal/study/compare"
)

func init() { register(boundCommand) }

func boundCommand() *cobra.Command {
	var (
		flags   labFlags
		latency bool
	)
	cmd := &cobra.Command{
		Use:     "bound LAB",
		GroupID: groupRun,
		Short:   "Compute a lower bound on the mean hops of any caching scheme",
		Long: `Bound prints a mean of hops that no scheme can get below, and that of the best fixed
placement which it finds. It does so for caches that serve only the requests whose route
passes them, and for any cache serving any request.

The bound needs steady, independent requests. For a trace, shot noise or a shift it says
so, and gives only the best fixed placement in hindsight.`,
		Example: "  ndnlab bound tree\n  ndnlab bound abilene --latency --sweep cache.size=10,50",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			l, err := flags.load(cmd, args[0])
			if err != nil {
				return err
			}
			keys := result.Without(l.Keys, compare.SchemeKeys())
			points, err := boundAll(cmd.Context(), l, keys, latency)
			if err != nil {
				return err
			}
			write := func(w io.Writer) error { return writeBounds(w, keys, points, latency) }
			if len(keys) == 0 {
				return show(cmd, points[0], write)
			}
			return show(cmd, struct {
				Points []boundPoint `json:"points"`
			}{points}, write)
		},
	}
	flags.add(cmd)
	flags.addSweep(cmd)
	cmd.Flags().BoolVar(&latency, "latency", false, "bound the mean latency in place of the hops")
	for _, unused := range []string{"repeat", "name"} {
		_ = cmd.Flags().MarkHidden(unused) // fails only for a flag that does not exist
	}
	return cmd
}

// boundPoint is one setting of a sweep. Its own figures are for serving on the route.
type boundPoint struct {
	Params result.Params `json:"params,omitempty"`
	Holds  bool          `json:"holds"`
	Reason string        `json:"reason,omitempty"`
	boundFigures
	AnyCache *boundFigures `json:"anyCache,omitempty"`

	answers bound.Answers
}

type boundFigures struct {
	MeanHops           *float64 `json:"meanHops,omitempty"`
	BestKnownHops      *float64 `json:"bestKnownHops,omitempty"`
	HindsightHops      *float64 `json:"hindsightHops,omitempty"`
	MeanLatencyMs      *float64 `json:"meanLatencyMs,omitempty"`
	BestKnownLatencyMs *float64 `json:"bestKnownLatencyMs,omitempty"`
	HindsightLatencyMs *float64 `json:"hindsightLatencyMs,omitempty"`
}

func figuresOf(a bound.Answer, holds, latency bool) boundFigures {
	switch {
	case holds && latency:
		return boundFigures{MeanLatencyMs: &a.Least, BestKnownLatencyMs: &a.BestKnown}
	case holds:
		return boundFigures{MeanHops: &a.Least, BestKnownHops: &a.BestKnown}
	case latency:
		return boundFigures{HindsightLatencyMs: &a.BestKnown}
	}
	return boundFigures{HindsightHops: &a.BestKnown}
}

// boundAll takes each setting once, whatever its schemes and seeds.
func boundAll(ctx context.Context, l *lab.Lab, keys []string, latency bool) (points []boundPoint, err error) {
	for _, same := range result.Split(l.Points, func(p lab.Point) string { return result.Params(p.Params).ID(keys) }) {
		plan, err := l.Plan(same[0])
		if err != nil {
			return nil, err
		}
		a, err := bound.Solve(ctx, plan, latency)
		if err != nil {
			return nil, err
		}
		p := boundPoint{Params: result.Params(same[0].Params).Only(keys), Holds: a.Obstacle == "", Reason: a.Obstacle, answers: a}
		if p.boundFigures = figuresOf(a.OnRoute, p.Holds, latency); a.AnyCache != nil {
			p.AnyCache = new(figuresOf(*a.AnyCache, p.Holds, latency))
		}
		points = append(points, p)
	}
	return points, nil
}

func writeBounds(w io.Writer, keys []string, points []boundPoint, latency bool) error {
	var remarks []string
	remark := func(text string) {
		if !slices.Contains(remarks, text) {
			remarks = append(remarks, text)
		}
	}
	rows := [][]string{append(slices.Clone(keys), "served", "lower bound", "best placement", "")}
	for _, p := range points {
		var setting []string
		for _, key := range keys {
			setting = append(setting, table.Cut(p.Params.Text(key), 40))
		}
		for i, a := range []*bound.Answer{&p.answers.OnRoute, p.answers.AnyCache} {
			row := append(slices.Clone(setting), [...]string{"on the route", "from any cache"}[i])
			switch {
			case a == nil:
				row = append(row, "-", "-", "")
				remark("The lab is too large to let any cache serve any request.")
			case p.Holds:
				row = append(row, unit.Fixed(a.Least, 4), unit.Fixed(a.BestKnown, 4), "")
			default:
				row = append(row, "none", unit.Fixed(a.BestKnown, 4), "in hindsight")
				remark("The bound does not hold: " + p.Reason + ".")
			}
			rows = append(rows, row)
		}
	}
	if slices.ContainsFunc(points, func(p boundPoint) bool { return !p.Holds }) {
		remark("The best static placement in hindsight is no bound: a scheme that follows the demand can beat it.")
	}
	if latency {
		remark("Requests that join a pending Interest wait less, so a run with many of them can lie below the bound.")
	}
	fmt.Fprintln(w, map[bool]string{false: "Mean hops", true: "Mean latency (ms)"}[latency])
	table.Write(w, len(keys)+1, rows)
	for _, text := range remarks {
		fmt.Fprintln(w, table.Clean(text))
	}
	return nil
}
