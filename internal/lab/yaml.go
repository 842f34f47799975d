package lab

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/ndnlab/ndnlab/internal/problem"
)

// parseYAML reads one document. Every scalar stays the text that was typed.
func parseYAML(from *source, text string) (*value, *problem.Error) {
	if fault := oversize(from.name, text); fault != nil {
		return nil, fault
	}
	c := converter{from: from, anchors: map[*yaml.Node]anchor{}}
	root := &value{from: from}
	for dec := yaml.NewDecoder(strings.NewReader(text)); ; {
		var doc yaml.Node
		if err := dec.Decode(&doc); errors.Is(err, io.EOF) {
			return root, nil
		} else if err != nil {
			return nil, syntaxFault(from, text, err)
		}
		v := c.convert(doc.Content[0], 0)
		switch {
		case c.fault != nil:
			return nil, c.fault
		case root.blank():
			root = v
		case !v.blank():
			return nil, &problem.Error{File: from.name, Line: doc.Line, Cause: "a second YAML document starts here",
				Remedy: "remove the ---, or keep each lab in a file of its own"}
		}
	}
}

type converter struct {
	from    *source
	anchors map[*yaml.Node]anchor
	values  int // so far, with aliases expanded
	aliased int
	deepest int
	fault   *problem.Error
}

type anchor struct {
	value          *value
	values, height int
}

func (c *converter) refuse(n *yaml.Node, cause, remedy string) {
	if c.fault == nil {
		c.fault = &problem.Error{File: c.from.name, Line: n.Line, Cause: cause, Remedy: remedy}
	}
}

func (c *converter) reach(n *yaml.Node, depth int) {
	if c.deepest = max(c.deepest, depth); depth > maxNesting {
		c.refuse(n, fmt.Sprintf("maps and lists are nested more than %d deep", maxNesting), "no key of a lab needs that")
	}
}

func (c *converter) convert(n *yaml.Node, depth int) *value {
	v := &value{from: c.from, line: int32(n.Line)}
	if c.reach(n, depth); c.fault != nil {
		return v
	}
	if n.Kind == yaml.AliasNode {
		a, done := c.anchors[n.Alias]
		if !done {
			c.refuse(n, "the alias *"+shorten(n.Value)+" stands inside its own anchor", "write the value out")
			return v
		}
		c.reach(n, depth+a.height)
		c.values += a.values
		if c.aliased += a.values; c.aliased > maxAliasValues {
			c.refuse(n, fmt.Sprintf("aliases stand for more than %d values", maxAliasValues),
				"give shared settings once, under topology.link, cache or a node's select")
		}
		return a.value
	}
	before, deepest := c.values, c.deepest
	c.values, c.deepest = c.values+1, depth
	if n.Style&yaml.TaggedStyle != 0 && !strings.HasPrefix(n.Tag, "!!") {
		c.refuse(n, quote(n.Tag)+" is read as a YAML tag, and labs have none", "put text that starts with ! in quotes")
	}
	switch n.Kind {
	case yaml.SequenceNode:
		v.form, v.items = listForm, make([]*value, len(n.Content))
		for i, item := range n.Content {
			v.items[i] = c.convert(item, depth+1)
		}
	case yaml.MappingNode:
		c.convertMap(v, n, depth)
	default:
		v.text, v.quoted = n.Value, n.Style&^yaml.TaggedStyle != 0
	}
	if n.Anchor != "" {
		c.anchors[n] = anchor{v, c.values - before, c.deepest - depth}
	}
	c.deepest = max(c.deepest, deepest)
	return v
}

func (c *converter) convertMap(v *value, n *yaml.Node, depth int) {
	v.form, v.keys, v.items = mapForm, make([]*value, 0, len(n.Content)/2), make([]*value, 0, len(n.Content)/2)
	var merged []*value
	for i := 0; i+1 < len(n.Content); i += 2 {
		key, item := c.convert(n.Content[i], depth+1), c.convert(n.Content[i+1], depth+1)
		switch {
		case key.form != scalarForm:
			c.refuse(n.Content[i], key.described()+" stands where a key should", "write key: value")
		case key.text != "<<" || key.quoted:
			if item.blank() { // the parser places it at whatever comes next
				item = key.scalar("")
			}
			v.keys, v.items = append(v.keys, key), append(v.items, item)
		case item.form == listForm:
			merged = append(merged, item.items...)
		default:
			merged = append(merged, item)
		}
	}
	if merged == nil {
		return
	}
	has := map[string]bool{}
	for _, key := range v.keys {
		has[key.text] = true
	}
	for _, m := range merged {
		if m.form != mapForm {
			c.refuse(n, "<< merges maps, not "+m.described(), "give it the alias of a map")
		}
		for i, key := range m.keys {
			if !has[key.text] {
				has[key.text] = true
				v.keys, v.items = append(v.keys, key), append(v.items, m.items[i])
			}
		}
	}
}
