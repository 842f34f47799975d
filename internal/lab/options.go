package lab

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Options change a lab from outside its file.
type Options struct {
	Set    []string // key=value
	Sweep  []string // key=a,b
	Seed   *uint64
	Repeat int // 0 leaves it to the lab
	Name   string
}

func (o Options) assignments(f *findings) (all []assignment) {
	add := func(flag, name, text string) {
		at := &value{from: &source{name: flag, flag: true}}
		k, known := parseKey(at.scalar(name), f)
		if to := parseFlagValue(at, text, f); known && to != nil {
			all = append(all, assignment{k, to})
		}
	}
	for _, set := range o.Set {
		if name, text, ok := splitFlag("--set", set, "cache.size=200", f); ok {
			add("--set "+shorten(set), name, text)
		}
	}
	if o.Seed != nil {
		add("--seed", "seed", strconv.FormatUint(*o.Seed, 10))
	}
	if o.Repeat != 0 {
		add("--repeat", "repeat", strconv.Itoa(o.Repeat))
	}
	if o.Name != "" {
		add("--name", "name", strconv.Quote(o.Name))
	}
	// A scheme's name, given after one of its parameters, must not undo it.
	for i, a := range all {
		scheme := a.key.scheme()
		param := func(b assignment) bool { return b.key.scheme() == "" && beneath(b.key.String(), scheme) }
		if first := slices.IndexFunc(all[:i], param); first >= 0 && a.to.form == scalarForm {
			all = slices.Insert(slices.Delete(all, i, i+1), first, a)
		}
	}
	return all
}

func splitFlag(flag, given, example string, f *findings) (name, text string, ok bool) {
	if name, text, ok = strings.Cut(given, "="); !ok {
		f.refuse(&value{from: &source{name: flag + " " + shorten(given), flag: true}}, "there is no = between a key and its value", "write "+flag+" "+example)
	}
	return name, strings.TrimSpace(text), ok
}

// parseFlagValue reads YAML only where the text starts like it, so that * and # need no second pair of quotes.
func parseFlagValue(at *value, text string, f *findings) *value {
	if !strings.ContainsAny(text[:min(len(text), 1)], `[{"'`) {
		return at.scalar(strings.ToValidUTF8(text, "\ufffd"))
	}
	v, fault := parseYAML(at.from, text)
	if fault != nil {
		fault.Line = 0
		f.add(fault)
	}
	return v
}

func parseFlagAxis(given string, f *findings) (axis, bool) {
	name, text, ok := splitFlag("--sweep", given, "cache.size=100,400", f)
	if !ok {
		return axis{}, false
	}
	at := &value{from: &source{name: "--sweep " + shorten(given), flag: true}, text: name}
	list := at.list()
	if strings.ContainsAny(text, `[{"'`) {
		if list = parseFlagValue(at, "["+text+"]", f); list == nil {
			return axis{}, false
		}
	} else if text != "" {
		for item := range strings.SplitSeq(text, ",") {
			list.items = append(list.items, parseFlagValue(at, strings.TrimSpace(item), f))
		}
	}
	if len(list.items) == 1 && list.items[0].form == listForm && !takesList(at) {
		list = list.items[0] // written as in a file
	}
	return parseAxis(at, list, f)
}

func takesList(name *value) bool {
	k, ok := parseKey(name, &findings{})
	if !ok {
		return false
	}
	last := k.last()
	t := bare(last.typ)
	return !isLeaf(t) && t.Kind() == reflect.Slice || t == reflect.TypeFor[selection]() || t == reflect.TypeFor[objectSet]() ||
		last.name == weightsField.key || last.name == "among"
}

// configure applies the options, and splits the lab into what all runs share
// and its sweep. It also lists the keys that are set or swept.
func (o Options) configure(root *value, f *findings) (base *value, axes sweep, changed []string) {
	var sets []assignment
	for _, a := range o.assignments(f) {
		if a.key.String() == "sweep" {
			root = a.key.set(root, a.to, f)
		} else {
			sets = append(sets, a)
		}
	}
	axes = fileSweep(root, f)
	root = root.without("sweep")
	for _, given := range o.Sweep {
		a, ok := parseFlagAxis(given, f)
		if !ok {
			continue
		}
		rival := func(b axis) bool { return slices.ContainsFunc(a.keys, b.overlaps) }
		i := slices.IndexFunc(axes, rival)
		switch {
		case i < 0:
			axes = append(axes, a)
		case strings.HasPrefix(axes[i].keys[0].at.from.name, "--sweep"):
			f.refuse(a.keys[0].at, a.name+" is swept twice", "give all its values in one --sweep")
		default:
			axes = slices.Insert(slices.DeleteFunc(axes, rival), i, a)
		}
	}
	for _, set := range sets {
		axes = slices.DeleteFunc(axes, func(a axis) bool { return a.overlaps(set.key) })
	}
	for _, set := range sets {
		// Beneath a swept key it must be set in each run, or the swept value would undo it.
		if slices.ContainsFunc(axes, func(a axis) bool { return a.covers(set.key) }) {
			axes = slices.DeleteFunc(axes, func(a axis) bool { return a.name == set.key.String() })
			if a, ok := parseAxis(set.key.at, set.to.list(set.to), f); ok {
				axes = append(axes, a)
			}
		} else {
			set.noteLost(root, f)
			root, changed = set.key.set(root, set.to, f), append(changed, set.key.String())
		}
	}
	for _, a := range axes {
		for _, row := range a.rows {
			for i, to := range row {
				assignment{a.keys[i], to}.noteLost(root, f)
			}
		}
	}
	return root, axes, append(changed, axes.keys()...)
}

// covers reports whether the axis replaces a map that holds k.
func (a axis) covers(k key) bool {
	return slices.ContainsFunc(a.keys, func(own key) bool { return beneath(k.String(), own.subject()) })
}

func fileSweep(root *value, f *findings) (axes sweep) {
	given := root.get("sweep")
	if given == nil || given.empty() {
		return nil
	}
	if second := root.without("sweep").get("sweep"); second != nil {
		f.refuse(second, fmt.Sprintf("the lab has the key sweep twice, first on line %d", root.keys[root.index("sweep")].line), "merge the two")
	}
	if given.form != mapForm || len(given.keys) > maxAxes {
		f.refuse(given, fmt.Sprintf("sweep is not a map of at most %d keys", maxAxes), "write dotted keys and lists, as in {cache.size: [100, 400]}")
		return nil
	}
	for i, name := range given.keys {
		a, ok := parseAxis(name, given.items[i], f)
		if !ok {
			continue
		}
		twice := func(b axis) bool {
			return slices.ContainsFunc(a.keys, func(k key) bool { return slices.Contains(sweep{b}.keys(), k.String()) })
		}
		if slices.ContainsFunc(axes, twice) {
			f.refuse(name, a.name+" is swept twice", "give all its values in one list")
		}
		axes = append(axes, a)
	}
	return axes
}
