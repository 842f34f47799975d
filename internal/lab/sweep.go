package lab

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// schemesKey sweeps placements, forwardings and replacements as one axis.
const schemesKey = "schemes"

// axis is one dimension of a sweep. Each of its rows has a value for each key.
type axis struct {
	name   string
	given  *value // the list, for the resolved lab
	keys   []key
	rows   [][]*value
	params [][]any // the rows as results show them
}

// sweepSpec stands for the sweep in the lab's types. The sweep is taken out before they are decoded.
type sweepSpec struct{}

func (*sweepSpec) decode(*decoder, *value, *field) {}

func parseAxis(name, list *value, f *findings) (axis, bool) {
	if list.form == mapForm {
		f.refuse(name, fmt.Sprintf("sweep: %s has a map, not a list of values", quote(name.text)), "write a dotted key and a list, as in cache.size: [100, 400]")
		return axis{}, false
	}
	if list = asList(list); len(list.items) == 0 || len(list.items) > maxCombinations {
		f.refuse(name, fmt.Sprintf("sweep: %s has %d values", quote(name.text), len(list.items)), fmt.Sprintf("list from 1 to %d, as in [100, 400]", maxCombinations))
		return axis{}, false
	}
	before := f.count
	a := axis{name: schemesKey, given: list}
	if sameWord(name.text, schemesKey) {
		a.listSchemes(name, f)
	} else if k, ok := parseKey(name, f); ok {
		a.name, a.keys = k.String(), []key{k}
		if top := k.steps[0].name; slices.Contains([]string{"name", "repeat", "sweep", "files"}, top) {
			f.refuse(name, top+" cannot be swept", "it holds for all runs")
		}
		for _, v := range list.items {
			a.rows = append(a.rows, []*value{v})
		}
	}
	seen := map[string]bool{}
	for i, row := range a.rows {
		a.params = append(a.params, a.shown(row))
		label := fmt.Sprint(a.params[i])
		if seen[label] {
			f.refuse(name, fmt.Sprintf("sweep: %s lists %s twice", a.name, shorten(flow(a.given.items[i]))), "list it once; repeat runs it with more seeds")
		}
		seen[label] = true
	}
	return a, f.count == before
}

// A schemeRole is a key that the axis of schemes sets. A row leaves it plain unless its scheme plays that role.
type schemeRole struct{ family, path, plain, implied string }

var schemeRoles = []schemeRole{
	{"placement", "cache.placement", "lce", ""},
	{"forwarding", "forwarding", "best-route", "best-route"},
	{"replacement", "cache.replacement", "auto", "lru"},
}

func (a *axis) listSchemes(at *value, f *findings) {
	var known []string
	var played []int // by row
	for i, r := range schemeRoles {
		for _, name := range families[r.family].names() {
			if name != r.implied { // which would repeat the row of lce
				known, played = append(known, name), append(played, i)
			}
		}
	}
	if only := a.given.items[0]; len(a.given.items) == 1 && sameWord(only.text, "all") {
		a.given = only.list()
		for _, name := range known {
			a.given.items = append(a.given.items, only.scalar(name))
		}
	} else {
		played = nil
		for _, v := range a.given.items {
			name := cmp.Or(v.get("name"), v)
			i := slices.IndexFunc(schemeRoles, func(r schemeRole) bool { _, ok := families[r.family].lookup(name.text); return ok })
			if i < 0 {
				f.unknown(name, "sweep: schemes: unknown placement, forwarding or replacement "+name.described(), name.text, known)
			}
			played = append(played, i)
		}
	}
	// The replacement stays free for the lab or another axis, unless one is listed.
	set := schemeRoles[:max(slices.Max(played)+1, 2)]
	for _, r := range set {
		k, _ := parseKey(at.scalar(r.path), f)
		a.keys = append(a.keys, k)
	}
	for i, v := range a.given.items {
		var row []*value
		for _, r := range set {
			row = append(row, v.scalar(r.plain))
		}
		row[max(played[i], 0)] = v
		a.rows = append(a.rows, row)
	}
}

// overlaps reports whether the axis chooses what k does.
func (a axis) overlaps(k key) bool {
	return slices.ContainsFunc(a.keys, func(own key) bool { return own.subject() == k.subject() })
}

var plainNumber = pattern(`^[-+]?(\d[\d_]{0,14})?\.?\d*([eE][-+]?\d+)?$`)

func (a axis) shown(row []*value) []any {
	var params []any
	for i, v := range row {
		t := bare(a.keys[i].last().typ)
		names := t == reflect.TypeFor[text]() || t == reflect.TypeFor[selection]()
		n, err := strconv.ParseFloat(strings.ReplaceAll(v.text, "_", ""), 64)
		switch {
		case v.form != scalarForm:
			params = append(params, flow(v))
		case !names && err == nil && plainNumber().MatchString(v.text) && (n < 1e15 || !strings.HasSuffix(a.name, "seed")):
			params = append(params, n)
		default:
			params = append(params, v.text)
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
func (s sweep) apply(root *value, rows []int, f *findings) *value {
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
		parts = append(parts, a.name+"="+shorten(flow(a.given.items[rows[i]])))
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
