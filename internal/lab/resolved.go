package lab

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Resolved returns the lab as YAML that runs the same from any folder: with the
// options applied, the defaults written out, and the topologies that it imports.
// A trace stays where it is, and is named by its absolute path.
func (l *Lab) Resolved() []byte {
	root := filler{swept: append([]string{}, l.Keys...)}.fill(l.base, fileType, &field{}, "").without("files")
	axes := slices.Clone(l.sweep)
	if l.seeds != nil {
		axes = append(axes, *l.seeds)
	}
	if len(axes) > 0 {
		m := root.mapping()
		for _, a := range axes {
			m.add(a.name, a.given)
		}
		root = root.with("sweep", m)
	}
	l.files.Lock()
	defer l.files.Unlock()
	if l.files.kept != nil {
		list := root.list()
		for _, k := range l.files.kept {
			list.items = append(list.items, k.given)
		}
		root = root.with("files", list)
	}
	var out strings.Builder
	writeMap(&out, ordered(root, fileType, &field{}), "", "")
	for _, line := range l.sweep.sweptDefaults() {
		out.WriteString("# " + line + "\n")
	}
	return []byte(out.String())
}

// sweptDefaults spells out the swept schemes, whose values must stay as they are to name their runs.
func (s sweep) sweptDefaults() (lines []string) {
	for _, a := range s {
		for i, k := range a.keys {
			if bare(k.last().typ) != schemeType {
				continue
			}
			for _, row := range a.rows {
				if full := complete(row[i], k.last().field); full != row[i] {
					lines = append(lines, fmt.Sprintf("With its defaults, %s is %s", flow(row[i]), flow(full)))
				}
			}
		}
	}
	return lines
}

// ordered puts keys in the order and spelling of the lab's types, and drops the x- keys.
func ordered(v *value, t reflect.Type, f *field) *value {
	switch t = bare(t); {
	case t == schemeType && v.get(families[f.role].chooser) != nil:
		chooser := families[f.role].chooser
		m, rest := v.mapping().with(chooser, v.get(chooser)), v.without(chooser)
		m.keys, m.items = append(m.keys, rest.keys...), append(m.items, rest.items...)
		return m
	case t == reflect.TypeFor[text]() || t == reflect.TypeFor[selection]() && v.form == scalarForm:
		name := *v // so that other programs, too, read 007 and NO as text
		name.quoted = !v.blank()
		return &name
	case t == reflect.TypeFor[selection]() && v.form == listForm:
		return ordered(v, reflect.TypeFor[[]text](), f)
	case isLeaf(t):
		return v
	case t.Kind() == reflect.Slice && v.form == listForm:
		list := v.list()
		for _, item := range v.items {
			list.items = append(list.items, ordered(item, t.Elem(), f))
		}
		return list
	case t.Kind() == reflect.Struct && v.form == mapForm:
		m := v.mapping()
		for _, f := range fieldsOf(t) {
			if item := v.get(f.key); item != nil {
				m.add(f.key, ordered(item, f.typ, f))
			}
		}
		return m
	}
	return v
}

// writeMap writes a key to a line. The first line starts with lead, and the rest with indent.
func writeMap(out *strings.Builder, m *value, lead, indent string) {
	for i, key := range m.keys {
		out.WriteString(lead + flow(key) + ":")
		lead = indent
		item := m.items[i]
		switch {
		case len(item.items) == 0 || fits(item) && (indent != "" || item.form == listForm):
			out.WriteString(" " + flow(item) + "\n")
		case item.form == mapForm:
			out.WriteString("\n")
			writeMap(out, item, indent+"  ", indent+"  ")
		default:
			out.WriteString("\n")
			for _, member := range item.items {
				if line := flow(member); member.form != mapForm || len(line) <= 140 {
					out.WriteString(indent + "  - " + line + "\n")
				} else {
					writeMap(out, member, indent+"  - ", indent+"    ")
				}
			}
		}
	}
}

// fits reports whether a map or list reads well on one line.
func fits(v *value) bool {
	if v.form == listForm {
		return !slices.ContainsFunc(v.items, func(item *value) bool { return item.form != scalarForm })
	}
	return len(flow(v)) <= 100
}

var (
	plainText = pattern(`^(-?[\pL\pN_/.]([\pL\pN_/.%+* -]*[\pL\pN_/.%+*-])?|~)$`)
	notText   = pattern(`^[-\d.~]|^(?i:null|true|false|yes|no|on|off|y|n)$`)
)

// flow writes a value on one line.
func flow(v *value) string {
	if v.form == scalarForm {
		switch {
		case v.blank():
			return "" // only in a map, where YAML allows it
		case plainText().MatchString(v.text) && !strings.HasPrefix(v.text, "...") && (!v.quoted || !notText().MatchString(v.text)):
			return v.text
		}
		return strconv.Quote(v.text)
	}
	parts := make([]string, len(v.items))
	for i, item := range v.items {
		if parts[i] = flow(item); v.form == mapForm {
			parts[i] = flow(v.keys[i]) + ": " + parts[i]
		} else if item.blank() {
			parts[i] = "{}"
		}
	}
	if v.form == mapForm {
		return "{" + strings.Join(parts, ", ") + "}"
	}
	return "[" + strings.Join(parts, ", ") + "]"
}
