package report

import (
	_ "embed" // for the page
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/base/table"
)

const (
	pageRows       = 300
	mostShown      = 6
	mostTopologies = 4
)

//go:embed page.html
var pageTemplate string

type page struct {
	Title, Conditions, Version string
	Finding                    string
	Setup                      []fact
	Method                     method
	Warnings, Files            []string
	Sections                   []section
}

type section struct {
	Title, About string
	Folded       bool
	Grids        []grid
	Tables       []grid // only saved, for a paper
	Drawings     []drawing
}

func (p *page) write(w io.Writer) error {
	t, err := template.New("page").Funcs(template.FuncMap{
		"clean":   table.Clean,
		"name":    func(d drawing) string { return Figures + "/" + d.name },
		"caption": func(d drawing) string { return table.Clean(d.caption) },
		"wide":    func(d drawing) bool { return d.figure.Wide() },
		"tall":    func(d drawing) bool { return d.figure.Tall() },
		"svg":     func(d drawing) template.HTML { return template.HTML(d.figure.SVG()) }, // its text is escaped already
	}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	return t.Execute(w, p)
}

func newPage(r *result.Result, o Options) *page {
	p := layOut(r, o)
	for _, s := range p.Sections {
		for i := range s.Drawings {
			s.Drawings[i].figure = s.Drawings[i].figure.Sized(o.Size)
		}
	}
	return p
}

func layOut(whole *result.Result, o Options) *page {
	r := o.kept(whole)
	var versions []string
	for _, same := range result.Split(pointers(r.Runs), func(run *result.Run) string { return run.Version }) {
		versions = append(versions, same[0].Version)
	}
	p := &page{Title: r.Lab, Version: strings.Join(versions, ", "), Warnings: Warnings(r)}
	described := describe(r, o.schemeLabels(r))
	p.Setup, p.Method = described.facts(), described.method(p.Version)
	if r.Summary == nil {
		run := shown{Run: &r.Runs[0]}
		p.Conditions, p.Finding = conditions(run.Run), runFinding(run.Run)
		p.Sections = []section{
			{Grids: []grid{figuresGrid(run.Run).as("summary"), catalogsGrid(run.Run, pageRows).as("catalogs"), applicationsGrid(run.Run, pageRows)}},
			{Drawings: append(topologyDrawings([]shown{run}), runDrawings([]shown{run})...)},
			{Title: "Routers", Folded: len(run.Nodes) > terminalRows, Grids: []grid{routersGrid(run.Run, pageRows).as("routers")}},
			{Title: "Links", Folded: true, Grids: []grid{linksGrid(run.Run, pageRows)}},
		}
		return p
	}
	s := paperSweep(whole, r, o)
	runs := s.shown()
	p.Conditions, p.Finding = s.conditions(), s.finding()
	p.Sections = []section{
		{Grids: []grid{s.rankingGrid(pageRows).as("ranking")}, Tables: s.metricGrids(), Drawings: s.drawings()},
		{Title: "Means and differences", Folded: len(r.Summary.Means) > terminalRows, Grids: []grid{s.meansGrid(pageRows).as("means"), s.differencesGrid(pageRows).as("differences")}},
	}
	about := fmt.Sprintf("From one run each, with seed %d.", runs[0].Seed)
	if len(runs) < len(r.Summary.Means) {
		about = fmt.Sprintf("From %d of the %d combinations, with seed %d.", len(runs), len(r.Summary.Means), runs[0].Seed)
	}
	p.Sections = append(p.Sections, section{Title: "Single runs", About: about, Drawings: append(runDrawings(runs), topologyDrawings(runs)...)})
	for _, run := range runs {
		p.Sections = append(p.Sections, section{
			Title: strings.TrimSuffix(fmt.Sprintf("Run %d: %s", run.Number, run.name), ": "), About: conditions(run.Run), Folded: true,
			Grids: []grid{figuresGrid(run.Run), catalogsGrid(run.Run, pageRows), routersGrid(run.Run, pageRows)},
		})
	}
	return p
}

func topologyDrawings(runs []shown) (all []drawing) {
	runs = runs[:min(len(runs), mostTopologies)]
	highest := 0.0
	for _, run := range runs {
		for i := 0; len(runs) > 1 && i < len(run.Nodes); i++ {
			highest = max(highest, run.Nodes[i].HitRatio)
		}
	}
	for i, run := range runs {
		name := "topology"
		if i > 0 {
			name += fmt.Sprintf("-%d", i+1)
		}
		if len(run.Nodes) > 0 {
			all = append(all, topologyDrawing(run, name, highest))
		}
	}
	return all
}

// shown picks the first run of each combination. If those are too many, or show a scheme
// twice, it keeps to the first setting, and there to the first scheme and the best.
func (s *sweep) shown() (runs []shown) {
	var firsts []*result.Run
	for _, same := range result.Split(pointers(s.Runs), func(r *result.Run) string { return r.Params.ID(s.Keys) }) {
		firsts = append(firsts, same[0])
	}
	if len(firsts) > mostShown || s.palette != nil {
		firsts = result.Split(firsts, func(r *result.Run) string { return r.Params.ID(s.settingKeys()) })[0]
	}
	if len(firsts) > mostShown {
		ranks := map[string]int{}
		for _, r := range s.Summary.Ranking {
			ranks[r.Params.ID(s.Summary.SchemeKeys)] = r.Rank
		}
		slices.SortStableFunc(firsts[1:], func(a, b *result.Run) int {
			return ranks[a.Params.ID(s.Summary.SchemeKeys)] - ranks[b.Params.ID(s.Summary.SchemeKeys)]
		})
		firsts = firsts[:mostShown]
	}
	for _, run := range firsts {
		runs = append(runs, shown{s.labels.of(s.Keys, run.Params), s.look(s.Summary.SchemeKeys, run.Params), run})
	}
	return runs
}
