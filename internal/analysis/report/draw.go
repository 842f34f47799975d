package report

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/base/folder"
)

// Names in a result's folder.
const (
	PageFile = "report.html"
	Figures  = "figures"
	Tables   = "tables"
	Method   = "method"
	LabFile  = "resolved.yaml"
)

// Draw writes a result's page into dir, with its figures, tables and method. The options must have passed Check.
// It returns the paths of the page and of the figures.
func Draw(dir string, r *result.Result, o Options) (files []string, err error) {
	p := newPage(r, o)
	texts := p.Method.files()
	for _, s := range p.Sections {
		for _, g := range append(s.Grids, s.Tables...) {
			if g.Name != "" && len(g.Rows) > 0 {
				texts[Tables+"/"+g.Name+".tex"], texts[Tables+"/"+g.Name+".md"] = g.latex(), g.markdown()
			}
		}
	}
	for _, sheet := range Sheets(nil) {
		p.link(dir, sheet.Name)
	}
	p.link(dir, result.File, result.WholeFile, LabFile)
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		if !strings.HasSuffix(name, ".md") {
			p.Files = append(p.Files, name)
		}
	}
	files = []string{filepath.Join(dir, PageFile)}
	if err := folder.Write(files[0], p.write); err != nil {
		return nil, err
	}
	for _, name := range []string{Figures, Tables, Method} {
		if err := os.MkdirAll(filepath.Join(dir, name), 0o777); err != nil {
			return nil, err
		}
	}
	for name, text := range texts {
		if err := folder.WriteBytes(filepath.Join(dir, name), []byte(text)); err != nil {
			return nil, err
		}
	}
	for _, s := range p.Sections {
		for _, d := range s.Drawings {
			base := filepath.Join(dir, Figures, d.name)
			if err := d.figure.Save(base+".svg", base+".pdf"); err != nil {
				return nil, err
			}
			files = append(files, base+".svg", base+".pdf")
		}
	}
	return files, nil
}

// link adds those of the files that are there.
func (p *page) link(dir string, names ...string) {
	for _, name := range names {
		if folder.Exists(filepath.Join(dir, name)) {
			p.Files = append(p.Files, name)
		}
	}
}
