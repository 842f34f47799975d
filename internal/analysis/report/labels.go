package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// labels gives each swept value a short name, by key and by the value's text.
// A whole map becomes the little that tells it from the key's other values.
type labels map[string]map[string]string

func newLabels(r *result.Result) labels {
	l := labels{}
	for _, key := range r.Keys {
		var values []string
		for _, same := range result.Split(pointers(r.Runs), func(run *result.Run) string { return run.Params.Text(key) }) {
			values = append(values, same[0].Params.Text(key))
		}
		l[key] = shorten(key, values)
	}
	if oneAxis(r) {
		l[forwardingKey][plainForwarding] = ""
		if withReplacements(r) {
			l[replacementKey][plainReplacement] = ""
		}
	}
	return l
}

const (
	placementKey, plainPlacement     = plan.PlacementKey, plan.PlainPlacement
	forwardingKey, plainForwarding   = plan.ForwardingKey, plan.PlainForwarding
	replacementKey, plainReplacement = plan.ReplacementKey, "auto"
)

// oneAxis reports whether placements and forwardings were swept as one list of
// schemes, each beside the default of the other. One word then names a scheme.
func oneAxis(r *result.Result) bool {
	return slices.Contains(r.Keys, placementKey) && slices.Contains(r.Keys, forwardingKey) &&
		!slices.ContainsFunc(r.Runs, func(run result.Run) bool {
			return run.Params[placementKey] != plainPlacement && run.Params[forwardingKey] != plainForwarding
		})
}

// withReplacements reports whether that list held replacements too.
func withReplacements(r *result.Result) bool {
	return slices.Contains(r.Keys, replacementKey) && !slices.ContainsFunc(r.Runs, func(run result.Run) bool {
		return run.Params[replacementKey] != plainReplacement && (run.Params[placementKey] != plainPlacement || run.Params[forwardingKey] != plainForwarding)
	})
}

func pointers[T any](items []T) []*T {
	all := make([]*T, len(items))
	for i := range items {
		all[i] = &items[i]
	}
	return all
}

func (l labels) value(key string, p result.Params) string { return l[key][p.Text(key)] }

func (l labels) hides(key, value string) bool {
	label, swept := l[key][value]
	return swept && label == ""
}

// of names the values of some keys: "lcd, size 100".
func (l labels) of(keys []string, p result.Params) string {
	var parts []string
	for _, key := range keys {
		switch value := l.value(key, p); {
		case value == "":
		case key == placementKey && slices.Contains(keys, forwardingKey) && l[forwardingKey][plainForwarding] == "" && p.Text(key) == plainPlacement && l.value(forwardingKey, p) != "":
		case key == placementKey && slices.Contains(keys, replacementKey) && l.hides(replacementKey, plainReplacement) && p.Text(key) == plainPlacement && l.value(replacementKey, p) != "":
		case !strings.ContainsAny(value[:1], "0123456789-.") && value != "true" && value != "false" || key == resultKey || result.ChoosesScheme(key):
			parts = append(parts, value)
		default:
			parts = append(parts, l.shortKey(key)+" "+value)
		}
	}
	return strings.Join(parts, ", ")
}

// shortKey is a key's last part, unless another key ends in it too.
func (l labels) shortKey(key string) string {
	for other := range l {
		if other != key && lastPart(other) == lastPart(key) {
			return key
		}
	}
	return lastPart(key)
}

func lastPart(key string) string { return key[strings.LastIndex(key, ".")+1:] }

// leaf is one scalar of a swept value.
type leaf struct{ path, value string }

func leaves(n *yaml.Node, path string) (all []leaf) {
	for i, child := range n.Content {
		switch {
		case n.Kind != yaml.MappingNode:
			all = append(all, leaves(child, path+"."+strconv.Itoa(i))...)
		case i%2 == 1:
			all = append(all, leaves(child, path+"."+n.Content[i-1].Value)...)
		}
	}
	if n.Kind == yaml.ScalarNode {
		return []leaf{{path, n.Value}}
	}
	return all
}

// listed reports whether the leaf is in no map.
func (f leaf) listed() bool { return strings.Trim(f.path, ".0123456789") == "" }

// word is what a leaf says about the kind of thing that its map is, if anything.
func (f leaf) word() string {
	switch key := lastPart(f.path); {
	case strings.Contains(f.path, ".nodes."):
	case f.listed():
		return f.value
	case key == "name" || key == "kind" || key == "file" || result.ChoosesScheme(key):
		return f.value
	case strings.Contains(f.path, ".crowd."):
		return "crowd"
	case key == "shift" || key == "down":
		return key
	}
	return ""
}

func shorten(key string, values []string) map[string]string {
	short := make(map[string]string, len(values))
	parts := map[string][]leaf{}
	shared := map[leaf]int{}
	for _, v := range values {
		var doc yaml.Node
		if short[v] = v; strings.IndexAny(v, "{[") == 0 && yaml.Unmarshal([]byte(v), &doc) == nil {
			parts[v] = leaves(&doc, "")
			for _, f := range parts[v] {
				shared[f]++
			}
		}
	}
	for v, own := range parts {
		var words []string
		for _, f := range own {
			// A word that all share is left out, unless it is the scheme's own name or one of a plain list.
			if w := f.word(); w != "" && !slices.Contains(words, w) && (shared[f] < max(len(values), 2) || f.path == ".0.name" || f.listed()) {
				words = append(words, w)
			}
		}
		if short[v] = strings.Join(words, "+"); len(own) == 0 {
			short[v] = "no " + lastPart(key)
		}
	}
	for _, alike := range result.Split(values, func(v string) string { return short[v] }) {
		for _, v := range alike {
			if len(parts[v]) > 0 && len(alike) > 1 {
				short[v] = strings.TrimSpace(short[v] + " " + details(v, alike, parts))
			}
			if short[v] == "" {
				short[v] = details(v, []string{v}, parts)
			}
		}
	}
	for _, alike := range result.Split(values, func(v string) string { return short[v] }) {
		for i, v := range alike {
			if len(alike) > 1 {
				short[v] = fmt.Sprintf("%s (%d)", short[v], i+1)
			}
		}
	}
	return short
}

// details lists the first few leaves in which v differs from values that look alike.
func details(v string, alike []string, parts map[string][]leaf) string {
	const most = 3
	var differing []string
	for _, f := range parts[v] {
		lacks := func(other string) bool { return !slices.Contains(parts[other], f) }
		if f.word() != f.value && len(differing) < most && (len(alike) == 1 || slices.ContainsFunc(alike, lacks)) {
			if name := lastPart(f.path); strings.Trim(name, "0123456789") != "" {
				f.value = name + "=" + f.value
			}
			differing = append(differing, f.value)
		}
	}
	return strings.Join(differing, " ")
}
