package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/analysis/bibliography"
	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/base/markup"
	"github.com/ndnlab/ndnlab/internal/base/table"
	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// method is a paragraph for a paper, and what it cites.
type method struct {
	Text, LaTeX string
	References  []bibliography.Entry
}

func (d *description) method(version string) (m method) {
	// number cites entries, and adds those that are new to the references.
	number := func(entries []bibliography.Entry) string {
		var numbers []string
		for _, e := range entries {
			if !slices.Contains(m.References, e) {
				m.References = append(m.References, e)
			}
			numbers = append(numbers, fmt.Sprint(slices.Index(m.References, e)+1))
		}
		return " [" + strings.Join(numbers, ", ") + "]"
	}
	m.Text = d.paragraph(version, asIs, number)
	m.LaTeX = d.paragraph(version, markup.LaTeX, func(entries []bibliography.Entry) string {
		var keys []string
		for _, e := range entries {
			keys = append(keys, e.Key)
		}
		return `~\cite{` + strings.Join(keys, ",") + "}"
	})
	return m
}

func (d *description) paragraph(version string, escape func(string) string, cite func([]bibliography.Entry) string) string {
	text := "We used ndnlab" + cite([]bibliography.Entry{bibliography.Ndnlab}) +
		escape(fmt.Sprintf(", version %s, for %s. The network had %s, and %s.", version, d.runtime, d.network, d.caches))
	for _, r := range plan.Roles {
		role := r.Name
		names := d.named(role, escape, func(s result.Scheme) string {
			if entries := bibliography.For(s.Source); entries != nil {
				return cite(entries)
			}
			return ""
		})
		if len(names) == 1 {
			text += " The " + role + " scheme was " + names[0] + "."
		} else if names != nil {
			text += " The " + role + " schemes were " + listed(names, "and") + "."
		}
	}
	rest := ""
	if d.workloads != nil {
		rest += " The workload was " + strings.Join(d.workloads, "; and ") + "."
	}
	if d.events != "" {
		rest += " A run had " + d.events + "."
	}
	if rest += " Each run was measured for " + d.time + "."; d.intervals {
		rest += fmt.Sprintf(" We report means over %d seeds with 95%% confidence intervals (Student's t).", d.seeds)
	}
	return text + escape(rest)
}

func (m method) files() map[string]string {
	text, bib := table.Clean(m.Text)+"\n\n", ""
	for i, e := range m.References {
		text += fmt.Sprintf("[%d] %s\n", i+1, e)
		bib += e.BibTeX() + "\n"
	}
	return map[string]string{Method + "/method.txt": text, Method + "/method.tex": m.LaTeX + "\n", Method + "/references.bib": bib}
}
