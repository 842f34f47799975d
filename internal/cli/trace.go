package cli

import (
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ndnlab/ndnlab/internal/analysis/figure"
	"github.com/ndnlab/ndnlab/internal/base/progress"
	"github.com/ndnlab/ndnlab/internal/base/table"
	"github.com/ndnlab/ndnlab/internal/base/unit"
	"github.com/ndnlab/ndnlab/internal/lab"
	"github.com/ndnlab/ndnlab/internal/lab/trace"
	"github.com/ndnlab/ndnlab/internal/lab/tracefile"
)

func init() { register(traceCommand) }

func traceCommand() *cobra.Command {
	var (
		opts lab.Options
		file string
	)
	cmd := &cobra.Command{
		Use:     "trace FILE...",
		GroupID: groupLabs,
		Short:   "Say how a trace is read, and what it holds",
		Example: "  ndnlab trace access.log.gz --figure misses.svg\n  ndnlab trace ratings.csv --set trace.columns.name=movieId",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkFigure(file); err != nil {
				return err
			}
			d, err := withProgress(cmd, opts, func(opts lab.Options) (*trace.Description, error) { return lab.DescribeTrace(args, opts) })
			if err != nil {
				return err
			}
			for _, note := range d.Notes {
				notice(cmd, "note: "+note)
			}
			if err := show(cmd, d, func(w io.Writer) error { return writeTrace(w, d) }); err != nil || file == "" {
				return err
			}
			return missCurve(d).Save(file)
		},
	}
	cmd.Flags().StringArrayVar(&opts.Set, "set", nil, "say how it is read: `key=value`, as in trace.columns.name=2")
	cmd.Flags().StringVar(&file, "figure", "", "also draw the miss-ratio curve in `FILE`, an .svg or a .pdf")
	_ = cmd.RegisterFlagCompletionFunc("set", completeLabKey) // fails only for a missing flag
	return cmd
}

func writeTrace(w io.Writer, d *trace.Description) error {
	line := func(label, format string, args ...any) {
		fmt.Fprintf(w, "%-10s%s\n", label, table.Clean(fmt.Sprintf(format, args...)))
	}
	var columns []string
	for _, role := range tracefile.Roles {
		if column, ok := d.Columns[role]; ok {
			columns = append(columns, role+": "+column)
		}
	}
	if line("format", "%s", d.Format); len(d.Files) > 1 {
		line("files", "%d, from %s on", len(d.Files), filepath.Base(d.Files[0].File))
	}
	line("columns", "{%s}", strings.Join(columns, ", "))
	line("requests", "%d; left out: %s with no read, and %s", d.Requests, unit.Counted(d.NotReads, "row"), unit.Counted(d.Skipped, "bad row"))
	line("objects", "%d, of which %.1f%% are asked for once", d.Objects, 100*d.OnceShare)
	if d.Bytes > 0 {
		line("bytes", "%s asked for; the objects have %s", unit.RoughBytes(d.Bytes), unit.RoughBytes(d.ObjectBytes))
	}
	if d.Clients > 0 {
		line("clients", "%d", d.Clients)
	}
	if d.Seconds > 0 {
		span := fmt.Sprintf("%.3gs", d.Seconds)
		if d.Seconds >= 60 {
			span = progress.Seconds(d.Seconds)
		}
		line("span", "%s, at %.4g requests a second", span, float64(d.Requests)/d.Seconds)
	}
	line("Zipf", "alpha %.2f", d.ZipfAlpha)
	rows := [][]string{{"LRU size", "miss ratio", ""}}
	for i, p := range d.LRU {
		if i%5 == 0 || i%5 == 2 || i == len(d.LRU)-1 {
			const width = 40
			bar := int(p.MissRatio*width + 0.5)
			rows = append(rows, []string{strconv.Itoa(p.Size), unit.Fixed(p.MissRatio, 4), strings.Repeat("#", bar) + strings.Repeat(".", width-bar)})
		}
	}
	fmt.Fprintln(w)
	table.Write(w, 0, rows)
	return nil
}

func missCurve(d *trace.Description) figure.Figure {
	var lru figure.Series
	for _, p := range d.LRU {
		lru.Points = append(lru.Points, figure.Point{X: float64(p.Size), Y: p.MissRatio})
	}
	return figure.Lines(figure.Chart{XLabel: "Cache size (objects)", YLabel: "LRU miss ratio", Series: []figure.Series{lru}, LogX: true, FromZero: true})
}
