package spec

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/textfile"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/lab/syntax"
)

// schemesKey sweeps placements, forwardings and replacements as one axis.
const schemesKey = "schemes"

// axis is one dimension of a sweep. Each of its rows has a value for each key.
type axis struct {
	name   string
	given  *syntax.Value // the list, for the resolved lab
	keys   []key
	rows   [][]*syntax.Value
	params [][]any // the rows as results show them
}

// sweepSpec stands for the sweep in the lab's types. The sweep is taken out before they are decoded.
type sweepSpec struct{}

func (*sweepSpec) decode(*decoder, *syntax.Value, *field) {}

func parseAxis(name, list *syntax.Value, f *syntax.Findings) (axis, bool) {
	if list.Form == syntax.Map {
		f.Refuse(name, fmt.Sprintf("sweep: %s has a map, not a list of values", syntax.Quote(name.Text)), "write a dotted key and a list, as in cache.size: [100, 400]")
		return axis{}, false
	}
	if list = AsList(list); len(list.Items) == 0 || len(list.Items) > maxCombinations {
		f.Refuse(name, fmt.Sprintf("sweep: %s has %d values", syntax.Quote(name.Text), len(list.Items)), fmt.Sprintf("list from 1 to %d, as in [100, 400]", maxCombinations))
		return axis{}, false
	}
	before := f.Count
	a := axis{name: schemesKey, given: list}
	if syntax.SameWord(name.Text, schemesKey) {
		a.listSchemes(name, f)
	} else if k, ok := parseKey(name, f); ok {
		a.name, a.keys = k.String(), []key{k}
		if top := k.steps[0].name; slices.Contains([]string{"name", "repeat", "precision", "pack", "sweep", "files"}, top) {
			f.Refuse(name, top+" cannot be swept", "it holds for all runs")
		}
		for _, v := range list.Items {
			a.rows = append(a.rows, []*syntax.Value{v})
		}
	}
	seen := map[string]bool{}
	for i, row := range a.rows {
		a.params = append(a.params, a.shown(row))
		label := fmt.Sprint(a.params[i])
		if seen[label] {
			f.Refuse(name, fmt.Sprintf("sweep: %s lists %s twice", a.name, syntax.Shorten(syntax.Flow(a.given.Items[i]))), "list it once; repeat runs it with more seeds")
		}
		seen[label] = true
	}
	return a, f.Count == before
}

// A schemeRole is a key that the axis of schemes sets. A row leaves it plain unless its scheme plays that role.
type schemeRole struct{ family, path, plain, implied string }

var schemeRoles = []schemeRole{
	{"placement", plan.PlacementKey, plan.PlainPlacement, ""},
	{"forwarding", plan.ForwardingKey, plan.PlainForwarding, plan.PlainForwarding},
	{"replacement", plan.ReplacementKey, "auto", plan.PlainReplacement},
}

func (a *axis) listSchemes(at *syntax.Value, f *syntax.Findings) {
	var known []string
	var played []int // by row
	for i, r := range schemeRoles {
		for _, name := range families[r.family].names() {
			if name != r.implied { // which would repeat the row of lce
				known, played = append(known, name), append(played, i)
			}
		}
	}
	if only := a.given.Items[0]; len(a.given.Items) == 1 && syntax.SameWord(only.Text, "all") {
		a.given = only.NewList()
		for _, name := range known {
			a.given.Items = append(a.given.Items, only.NewScalar(name))
		}
	} else {
		played = nil
		for _, v := range a.given.Items {
			name := cmp.Or(v.Get("name"), v)
			i := slices.IndexFunc(schemeRoles, func(r schemeRole) bool { _, ok := families[r.family].lookup(name.Text); return ok })
			if i < 0 {
				f.Unknown(name, "sweep: schemes: unknown placement, forwarding or replacement "+name.Described(), name.Text, known)
			}
			played = append(played, i)
		}
	}
	// The replacement stays free for the lab or another axis, unless one is listed.
	set := schemeRoles[:max(slices.Max(played)+1, 2)]
	for _, r := range set {
		k, _ := parseKey(at.NewScalar(r.path), f)
		a.keys = append(a.keys, k)
	}
	for i, v := range a.given.Items {
		var row []*syntax.Value
		for _, r := range set {
			row = append(row, v.NewScalar(r.plain))
		}
		row[max(played[i], 0)] = v
		a.rows = append(a.rows, row)
	}
}

// overlaps reports whether the axis chooses what k does.
func (a axis) overlaps(k key) bool {
	return slices.ContainsFunc(a.keys, func(own key) bool { return own.subject() == k.subject() })
}

var plainNumber = textfile.Pattern(`^[-+]?(\d[\d_]{0,14})?\.?\d*([eE][-+]?\d+)?$`)

func (a axis) shown(row []*syntax.Value) []any {
	var params []any
	for i, v := range row {
		t := bare(a.keys[i].last().typ)
		names := t == reflect.TypeFor[Text]() || t == reflect.TypeFor[Selection]()
		n, err := strconv.ParseFloat(strings.ReplaceAll(v.Text, "_", ""), 64)
		switch {
		case v.Form != syntax.Scalar:
			params = append(params, syntax.Flow(v))
		case !names && err == nil && plainNumber().MatchString(v.Text) && (n < 1e15 || !strings.HasSuffix(a.name, "seed")):
			params = append(params, n)
		default:
			params = append(params, v.Text)
		}
	}
	return params
}

// sweep is the axes in the order given. The last changes fastest.
type sweep []axis

// combinations counts them, but not far beyond the limit on runs.
func (s sweep) combinations() int {
	n := 1
	for _, a := range s {
		n = min(n*len(a.rows), 100*maxRuns)
	}
	return n
}

// rows gives each axis's row in a combination.
func (s sweep) rows(combination int) []int {
	rows := make([]int, len(s))
	for i, a := range slices.Backward(s) {
		rows[i], combination = combination%len(a.rows), combination/len(a.rows)
	}
	return rows
}

// apply sets one row of each axis. Wider keys go first, and a scheme's name
// before its parameters, so that no key undoes another.
func (s sweep) apply(root *syntax.Value, rows []int, f *syntax.Findings) *syntax.Value {
	var all []assignment
	for i, a := range s {
		for j, k := range a.keys {
			all = append(all, assignment{k, a.rows[rows[i]][j]})
		}
	}
	slices.SortStableFunc(all, func(a, b assignment) int { return a.key.rank() - b.key.rank() })
	for _, a := range all {
		root = a.key.set(root, a.to, f)
	}
	return root
}

func (s sweep) params(rows []int) map[string]any {
	params := map[string]any{}
	for i, a := range s {
		for j, param := range a.params[rows[i]] {
			params[a.keys[j].String()] = param
		}
	}
	return params
}

// label names a combination in a message.
func (s sweep) label(rows []int) string {
	var parts []string
	for i, a := range s {
		parts = append(parts, a.name+"="+syntax.Shorten(syntax.Flow(a.given.Items[rows[i]])))
	}
	return strings.Join(parts, ", ")
}

func (s sweep) keys() (keys []string) {
	for _, a := range s {
		for _, k := range a.keys {
			keys = append(keys, k.String())
		}
	}
	return keys
}
