package reproduce

import (
	"cmp"
	_ "embed" // for the page
	"encoding/csv"
	"errors"
	"fmt"
	"html/template"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/ndnlab/ndnlab/internal/analysis/report"
	"github.com/ndnlab/ndnlab/internal/base/folder"
	"github.com/ndnlab/ndnlab/internal/base/problem"
)

const (
	jsonFile = "claims.json"
	csvFile  = "claims.csv"
)

// claimFolder makes the folder, and refuses one in which anything would be overwritten.
func (p *paper) claimFolder(dir string, resume bool) (string, error) {
	name := "reproduce-" + p.name
	if resume && dir == "" {
		if dir = folder.Latest(name); dir == "" {
			return "", &problem.Error{File: "--resume", Cause: "results/ has no folder of " + name, Remedy: "name the folder with --out"}
		}
	}
	dir, err := folder.Make(dir, name)
	if err != nil {
		return "", err
	}
	if resume && folder.Exists(filepath.Join(dir, report.Figures)) && folder.Exists(filepath.Join(dir, p.labs[0].lab)) {
		return dir, nil
	}
	taken := func(name string) error {
		return &problem.Error{File: dir, Cause: "this folder has " + name + " already, and an earlier result is never overwritten", Remedy: "name another with --out, or continue an interrupted run with --resume"}
	}
	own := []string{jsonFile, csvFile, report.PageFile}
	for _, part := range p.labs {
		own = append(own, part.lab)
	}
	for _, name := range own {
		if folder.Exists(filepath.Join(dir, name)) {
			return "", taken(name)
		}
	}
	// Of two that start at once, one makes this folder.
	err = os.Mkdir(filepath.Join(dir, report.Figures), 0o777)
	if errors.Is(err, fs.ErrExist) {
		return "", taken(report.Figures)
	}
	return dir, err
}

func (r *Report) save() error {
	path := func(name string) string { return filepath.Join(r.Folder, filepath.FromSlash(name)) }
	if err := cmp.Or(folder.Write(path(jsonFile), folder.JSON(r)), folder.Write(path(csvFile), r.writeCSV), folder.Write(path(report.PageFile), r.writePage)); err != nil {
		return err
	}
	for _, f := range r.Figures {
		if err := f.drawing.Save(path(f.File), path(strings.TrimSuffix(f.File, "svg")+"pdf")); err != nil {
			return err
		}
	}
	return nil
}

func (r *Report) writeCSV(w io.Writer) error {
	rows := [][]string{{"setting", "claim", "figure", "paper", "measured", "low", "high", "unit", "repeats", "verdict", "settled"}}
	for _, v := range r.all() {
		for _, c := range v.Claims {
			rows = append(rows, []string{
				v.Setting, c.Claim, c.Figure, fmt.Sprint(c.Paper), fmt.Sprint(c.Measured), fmt.Sprint(c.Low), fmt.Sprint(c.High),
				c.Unit, fmt.Sprint(c.Repeats), string(c.Verdict), fmt.Sprint(c.Settled),
			})
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

//go:embed page.html
var pageTemplate string

func (r *Report) writePage(w io.Writer) error {
	t, err := template.New("page").Funcs(template.FuncMap{
		"grids": r.grids,
		"lists": r.lists,
		"class": func(v Verdict) string {
			return map[Verdict]string{Holds: "holds", AnotherSize: "size", Fails: "fails"}[v]
		},
		"svg": func(f Figure) template.HTML { return template.HTML(f.drawing.SVG()) }, // its text is escaped already
	}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	return t.Execute(w, r)
}
