package syntax

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/textfile"
)

// WriteMap writes a key to a line. The first line starts with lead, and the rest with indent.
func WriteMap(out *strings.Builder, m *Value, lead, indent string) {
	for i, key := range m.Keys {
		out.WriteString(lead + Flow(key) + ":")
		lead = indent
		item := m.Items[i]
		switch {
		case len(item.Items) == 0 || fits(item) && (indent != "" || item.Form == List):
			out.WriteString(" " + Flow(item) + "\n")
		case item.Form == Map:
			out.WriteString("\n")
			WriteMap(out, item, indent+"  ", indent+"  ")
		default:
			out.WriteString("\n")
			for _, member := range item.Items {
				if line := Flow(member); member.Form != Map || len(line) <= 140 {
					out.WriteString(indent + "  - " + line + "\n")
				} else {
					WriteMap(out, member, indent+"  - ", indent+"    ")
				}
			}
		}
	}
}

// fits reports whether a map or list reads well on one line.
func fits(v *Value) bool {
	if v.Form == List {
		return !slices.ContainsFunc(v.Items, func(item *Value) bool { return item.Form != Scalar })
	}
	return len(Flow(v)) <= 100
}

var (
	plainText = textfile.Pattern(`^(-?[\pL\pN_/.]([\pL\pN_/.%+* -]*[\pL\pN_/.%+*-])?|~)$`)
	notText   = textfile.Pattern(`^[-\d.~]|^(?i:null|true|false|yes|no|on|off|y|n)$`)
)

// Flow writes a value on one line.
func Flow(v *Value) string {
	if v.Form == Scalar {
		switch {
		case v.Blank():
			return "" // only in a map, where YAML allows it
		case plainText().MatchString(v.Text) && !strings.HasPrefix(v.Text, "...") && (!v.Quoted || !notText().MatchString(v.Text)):
			return v.Text
		}
		return strconv.Quote(v.Text)
	}
	parts := make([]string, len(v.Items))
	for i, item := range v.Items {
		if parts[i] = Flow(item); v.Form == Map {
			parts[i] = Flow(v.Keys[i]) + ": " + parts[i]
		} else if item.Blank() {
			parts[i] = "{}"
		}
	}
	if v.Form == Map {
		return "{" + strings.Join(parts, ", ") + "}"
	}
	return "[" + strings.Join(parts, ", ") + "]"
}
