package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ndnlab/ndnlab/internal/base/table"
	"github.com/ndnlab/ndnlab/internal/base/unit"
	"github.com/ndnlab/ndnlab/internal/lab/planner"
)

func init() { register(validateCommand) }

func validateCommand() *cobra.Command {
	var flags labFlags
	var resolved bool
	cmd := &cobra.Command{
		Use:     "validate LAB",
		GroupID: groupLabs,
		Short:   "Check a lab, and every combination of its sweep, without running it",
		Example: "  ndnlab validate mine.yaml\n  ndnlab validate tree --set cache.sizing=degree --json\n  ndnlab validate tree --resolved",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			l, err := flags.load(cmd, args[0])
			if err != nil {
				return err
			}
			if resolved {
				_, err := cmd.OutOrStdout().Write(l.Resolved())
				return err
			}
			outline, err := l.Outline()
			if err != nil {
				return err
			}
			return show(cmd, outline, func(w io.Writer) error { return writeOutline(w, outline) })
		},
	}
	flags.add(cmd)
	flags.addSweep(cmd)
	cmd.Flags().BoolVar(&resolved, "resolved", false, "print the lab with every default written out")
	return cmd
}

func writeOutline(w io.Writer, o *planner.Outline) error {
	fmt.Fprintf(w, "%s is valid: %s, %s", table.Clean(o.Name), unit.Counted(len(o.Nodes), "router"), unit.Counted(len(o.Links), "link"))
	if o.Events > 0 {
		fmt.Fprintf(w, ", %s", unit.Counted(o.Events, "event"))
	}
	warmup := fmt.Sprintf("%g s of warm-up", o.WarmupS)
	if o.AutoWarmup {
		warmup = "warmed up until steady,"
	}
	fmt.Fprintf(w, "\n  runs      %d, each %s and %g s measured", o.Runs, warmup, o.MeasureS)
	if o.SimS > 0 {
		fmt.Fprintf(w, ", or %g s in sim", o.SimS)
	}
	fmt.Fprintln(w)
	if len(o.Swept) > 0 {
		fmt.Fprintf(w, "  sweep     %s; the first run has:\n", table.Clean(strings.Join(o.Swept, ", ")))
	}
	var sizes []int
	var schemes []string
	total, noun := 0, "chunk"
	if !slices.ContainsFunc(o.Nodes, func(n planner.OutlineNode) bool { return n.CacheSize > 0 && n.CacheBytes == 0 && !n.Unused }) {
		noun = "byte"
	}
	for _, n := range o.Nodes {
		if n.Unused || n.CacheSize == 0 {
			continue
		}
		if noun == "byte" {
			n.CacheSize = int(n.CacheBytes)
		}
		sizes, total = append(sizes, n.CacheSize), total+n.CacheSize
		if s := n.Placement + " with " + n.Replacement + " and " + n.Forwarding; !slices.Contains(schemes, s) {
			schemes = append(schemes, s)
		}
	}
	switch {
	case sizes == nil:
		fmt.Fprintln(w, "  caches    none")
	case slices.Min(sizes) == slices.Max(sizes):
		fmt.Fprintf(w, "  caches    %d of %s; %s\n", len(sizes), unit.Counted(sizes[0], noun), firstFew(schemes))
	default:
		fmt.Fprintf(w, "  caches    %d of %d to %d %ss, %d in all; %s\n", len(sizes), slices.Min(sizes), slices.Max(sizes), noun, total, firstFew(schemes))
	}
	for _, c := range o.Catalogs {
		demand := fmt.Sprintf("%.6g a second in all", c.Rate)
		if c.Trace != "" {
			demand = "as " + table.Clean(c.Trace) + " says"
		}
		objects := unit.Counted(c.Objects, "object")
		if c.Churns {
			objects += " alive at a time"
		}
		fmt.Fprintf(w, "  catalog   %s: %s on %s\n            asked for at %s; %s\n", c.Prefix, objects, firstFew(c.Origins), firstFew(c.Consumers), demand)
	}
	return nil
}

func firstFew(names []string) string {
	const few = 8
	text := table.Clean(strings.Join(names[:min(len(names), few)], ", "))
	if len(names) > few {
		text += fmt.Sprintf(" and %d more", len(names)-few)
	}
	return text
}
