package cli

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/lab/sizing"
	"github.com/ndnlab/ndnlab/internal/lab/spec"

	"github.com/spf13/cobra"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/table"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/schemes"
	"github.com/ndnlab/ndnlab/internal/core/sharing"
	"github.com/ndnlab/ndnlab/internal/lab"
	"github.com/ndnlab/ndnlab/node"
)

func init() { register(newList) }

// item is something that a lab can name.
type item struct {
	Name    string      `json:"name"`
	Label   string      `json:"label,omitempty"`
	Aliases []string    `json:"aliases,omitempty"`
	Doc     string      `json:"doc"`
	Source  string      `json:"source,omitempty"`
	Params  []itemParam `json:"params,omitempty"`
}

// itemParam has its values as a lab file would write them.
type itemParam struct {
	Name    string   `json:"name"`
	Doc     string   `json:"doc"`
	Default string   `json:"default"`
	Min     string   `json:"min"`
	Max     string   `json:"max"`
	Choices []string `json:"choices,omitempty"`
}

var listKinds = []struct {
	name, title string
	items       func() []item
}{
	{"labs", "Built-in labs (ndnlab run NAME)", labItems},
	{"placement", plan.PlacementKey, func() []item { return schemeItems(node.PlacementRole) }},
	{"replacement", plan.ReplacementKey, func() []item { return schemeItems(node.ReplacementRole) }},
	{"forwarding", plan.ForwardingKey, func() []item { return schemeItems(node.ForwardingRole) }},
	{"sizing", "cache.sizing", func() []item { return itemsOf(sizing.Methods()) }},
	{"sharing", "cache.sharing", sharingItems},
	{"generators", "topology.generator.kind", func() []item { return itemsOf(spec.Generators()) }},
}

func newList() *cobra.Command {
	var kinds []string
	for _, k := range listKinds {
		kinds = append(kinds, k.name)
	}
	return &cobra.Command{
		Use:   "list [KIND|NAME]",
		Short: "List the built-in labs, schemes and generators, or explain one",
		Long: "List prints a line for each thing that a lab can name. With a NAME, it prints that one's whole rule, source and parameters.\nKIND is one of " +
			strings.Join(kinds, ", ") + ".",
		Example:   "  ndnlab list\n  ndnlab list placement\n  ndnlab list probcache",
		GroupID:   groupLabs,
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: kinds,
		RunE: func(cmd *cobra.Command, args []string) error {
			word := append(args, "")[0]
			brief, names := word == "" || slices.Contains(kinds, word), slices.Clone(kinds)
			all := map[string][]item{}
			for _, k := range listKinds {
				for _, it := range k.items() {
					if names = append(names, it.Name); word == "" || word == k.name || !brief && it.isCalled(word) {
						all[k.name] = append(all[k.name], it)
					}
				}
			}
			if len(all) == 0 {
				return &problem.Error{Cause: fmt.Sprintf("there is no list, scheme or lab %q", word), Remedy: problem.Suggest(word, names)}
			}
			return show(cmd, all, func(w io.Writer) error {
				for _, k := range listKinds {
					if items := all[k.name]; items != nil && brief {
						printLines(w, k.title, items)
					} else if items != nil {
						printDetails(w, k.title, items[0])
					}
				}
				if brief {
					fmt.Fprintln(w, "'ndnlab list NAME' has the details of each.")
				}
				return nil
			})
		},
	}
}

func (it item) isCalled(word string) bool {
	return slices.ContainsFunc(append([]string{it.Name, it.Label}, it.Aliases...), func(name string) bool { return strings.EqualFold(name, word) })
}

func printLines(w io.Writer, title string, items []item) {
	const lineWidth = 100
	width := 0
	for _, it := range items {
		width = max(width, len(it.Name))
	}
	fmt.Fprintf(w, "%s:\n", title)
	for _, it := range items {
		gist, _, _ := strings.Cut(it.Doc, "; ")
		fmt.Fprintf(w, "  %-*s  %s\n", width, it.Name, firstWords(gist, lineWidth-4-width))
	}
	fmt.Fprintln(w)
}

func firstWords(text string, cells int) string {
	words := strings.Fields(table.Clean(text))
	for text = strings.Join(words, " "); table.Width(text) > cells && len(words) > 1; {
		words = words[:len(words)-1]
		text = strings.TrimRight(strings.Join(words, " "), ",:") + " …"
	}
	return text
}

func printDetails(w io.Writer, title string, it item) {
	fmt.Fprintf(w, "%s: %s\n  %s\n", title, it.Name, it.Doc)
	for _, line := range [][2]string{{"in figures", it.Label}, {"also called", strings.Join(it.Aliases, ", ")}, {"follows", it.Source}} {
		if line[1] != "" {
			fmt.Fprintf(w, "  %s: %s\n", line[0], line[1])
		}
	}
	if it.Params != nil {
		fmt.Fprintln(w, "  parameters, with their defaults:")
	}
	for _, p := range it.Params {
		switch {
		case p.Min != "":
			p.Doc += " (" + p.Min + " to " + p.Max + ")"
		case len(p.Choices) > 0:
			p.Doc += " (" + strings.Join(p.Choices, ", ") + ")"
		}
		fmt.Fprintf(w, "    %s = %s: %s\n", p.Name, cmp.Or(p.Default, `""`), p.Doc)
	}
	fmt.Fprintln(w)
}

func labItems() (items []item) {
	for _, b := range lab.Builtins() {
		items = append(items, item{Name: b.Name, Doc: b.Doc})
	}
	return items
}

func schemeItems(role node.Role) (items []item) {
	for _, name := range schemes.Names(role) {
		entry, _ := schemes.Find(role, name)
		items = append(items, schemeItem(entry.Scheme))
	}
	return items
}

func sharingItems() (items []item) {
	for _, name := range sharing.Names() {
		s, _ := sharing.Find(name)
		items = append(items, schemeItem(s))
	}
	return items
}

func schemeItem(s node.Scheme) item {
	it := item{Name: s.Name, Label: s.Label, Aliases: s.Aliases, Doc: s.Doc, Source: s.Source}
	for _, p := range s.Params {
		param := itemParam{Name: p.Name, Doc: p.Doc, Default: spec.DefaultText(p), Choices: strings.Fields(p.Choices)}
		if p.Kind <= node.Seconds {
			param.Min, param.Max = spec.NumberText(p, p.Min), spec.NumberText(p, p.Max)
		}
		it.Params = append(it.Params, param)
	}
	return it
}

func itemsOf(all []node.Scheme) (items []item) {
	for _, s := range all {
		items = append(items, schemeItem(s))
	}
	return items
}
