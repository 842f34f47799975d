package reproduce

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/table"
)

// A grid is a table, for the terminal and the page alike.
type grid struct {
	Title, Note string
	Rows        [][]cell // the head first
}

type cell struct {
	Text    string
	Verdict Verdict // that colours it, if any
}

func (g *grid) add(texts ...string) {
	row := make([]cell, len(texts))
	for i, text := range texts {
		row[i].Text = text
	}
	g.Rows = append(g.Rows, row)
}

func (g *grid) extend(c cell) { g.Rows[len(g.Rows)-1] = append(g.Rows[len(g.Rows)-1], c) }

func (r *Report) grids() []grid {
	const signs = ": = holds, ~ same direction but another size, x does not hold."
	var all []grid
	if r.Calibration != nil {
		all = append(all, variantsGrid("Calibration", "The baselines alone, under each reading of the paper; the first is the one taken"+signs, r.Calibration))
	}
	all = append(all, r.claimsGrid(), variantsGrid("What the paper leaves open", cmp.Or(r.varied, "Gains")+" with one setting changed"+signs, r.Sensitivity))
	if r.Ablation != nil {
		all = append(all, r.ablationGrid())
	}
	return append(all, r.labsGrid())
}

func (r *Report) claimsGrid() grid {
	g := grid{Title: "Claims", Note: "Ours is a mean with its 95% confidence interval. A gain is relative, and paired by graph and seed."}
	g.add("Claim", "Figure", "Paper", "Ours", "Verdict")
	for _, c := range r.Claims {
		g.add(c.Claim, c.Figure, c.paperText(), c.measuredText())
		g.extend(cell{c.verdictText(), c.Verdict})
	}
	return g
}

func variantsGrid(title, note string, variants []Variant) grid {
	signs := map[Verdict]string{Holds: "=", AnotherSize: "~", Fails: "x", Undecided: "?"}
	g := grid{Title: title, Note: note}
	g.add("Setting")
	for _, column := range variants[0].columns {
		g.extend(cell{Text: column})
	}
	g.add("(the paper)")
	for _, c := range variants[0].Claims {
		g.extend(cell{Text: c.paperText()})
	}
	for _, v := range variants {
		g.add(v.Setting)
		for _, c := range v.Claims {
			g.extend(cell{signs[c.Verdict] + " " + c.measuredText() + c.doubt(), c.Verdict})
		}
	}
	return g
}

func (r *Report) ablationGrid() grid {
	g := grid{Title: "Placement against replacement"}
	g.add("Forwarding", "Placement", "Replacement", "Cache hit ratio", "Mean hops", "Fewer hops than lce with lru")
	for _, p := range r.Ablation {
		g.add(p.Forwarding, p.Placement, p.Replacement, interval(100*p.CacheHitRatio.Mean, 100*p.CacheHitRatio.CI95, "%"),
			interval(p.MeanHops.Mean, p.MeanHops.CI95, ""), interval(p.FewerHops.Mean, p.FewerHops.CI95, "%"))
	}
	return g
}

func (r *Report) labsGrid() grid {
	g := grid{Title: "Experiments", Note: "Each is a built-in lab. Its folder has the result, a report, and resolved.yaml to copy and change."}
	g.add("Lab", "Runs", "Repeats", "Warm-up", "Measured", "Warnings")
	for _, l := range r.Labs {
		g.add(l.Name, fmt.Sprint(l.Runs), fmt.Sprint(l.Repeats), fmt.Sprint(l.WarmupSeconds, " s"), fmt.Sprint(l.MeasuredSeconds, " s"), strings.Join(l.Warnings, "; "))
	}
	return g
}

// Print writes the report for a terminal.
func (r *Report) Print(w io.Writer) error {
	paragraph := func(prefix, text string) {
		line := prefix
		for word := range strings.FieldsSeq(text) {
			if table.Width(line+word) > 100 {
				fmt.Fprintln(w, strings.TrimRight(line, " "))
				line = strings.Repeat(" ", len(prefix))
			}
			line += word + " "
		}
		fmt.Fprintln(w, strings.TrimRight(line, " "))
	}
	paragraph("", r.Source)
	if caution := r.Caution(); caution != "" {
		fmt.Fprintln(w)
		paragraph("", caution)
	}
	for _, g := range r.grids() {
		fmt.Fprintf(w, "\n%s\n", g.Title)
		rows := make([][]string, len(g.Rows))
		for i, row := range g.Rows {
			for _, c := range row {
				rows[i] = append(rows[i], c.Text)
			}
		}
		table.Write(w, len(rows[0]), rows)
		if g.Note != "" {
			paragraph("", g.Note)
		}
	}
	for _, list := range r.lists() {
		fmt.Fprintf(w, "\n%s\n", list.Title)
		for _, item := range list.Items {
			paragraph("- ", item)
		}
	}
	return nil
}

type list struct {
	Title string
	Items []string
}

func (r *Report) lists() []list { return []list{{"Verdicts", r.Rules}, {"Notes", r.Notes}} }
