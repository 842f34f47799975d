package syntax

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/ndnlab/ndnlab/internal/base/problem"
)

// parseYAML reads one document. Every scalar stays the text that was typed.
func parseYAML(from *Source, text string) (*Value, *problem.Error) {
	if fault := oversize(from.Name, text); fault != nil {
		return nil, fault
	}
	c := converter{from: from, anchors: map[*yaml.Node]anchor{}}
	root := &Value{From: from}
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
		case root.Blank():
			root = v
		case !v.Blank():
			return nil, &problem.Error{File: from.Name, Line: doc.Line, Cause: "a second YAML document starts here",
				Remedy: "remove the ---, or keep each lab in a file of its own"}
		}
	}
}

type converter struct {
	from    *Source
	anchors map[*yaml.Node]anchor
	values  int // so far, with aliases expanded
	aliased int
	deepest int
	fault   *problem.Error
}

type anchor struct {
	value          *Value
	values, height int
}

func (c *converter) Refuse(n *yaml.Node, cause, remedy string) {
	if c.fault == nil {
		c.fault = &problem.Error{File: c.from.Name, Line: n.Line, Cause: cause, Remedy: remedy}
	}
}

func (c *converter) reach(n *yaml.Node, depth int) {
	if c.deepest = max(c.deepest, depth); depth > MaxNesting {
		c.Refuse(n, fmt.Sprintf("maps and lists are nested more than %d deep", MaxNesting), "no key of a lab needs that")
	}
}

func (c *converter) convert(n *yaml.Node, depth int) *Value {
	v := &Value{From: c.from, Line: int32(n.Line)}
	if c.reach(n, depth); c.fault != nil {
		return v
	}
	if n.Kind == yaml.AliasNode {
		a, done := c.anchors[n.Alias]
		if !done {
			c.Refuse(n, "the alias *"+Shorten(n.Value)+" stands inside its own anchor", "write the value out")
			return v
		}
		c.reach(n, depth+a.height)
		c.values += a.values
		if c.aliased += a.values; c.aliased > maxAliasValues {
			c.Refuse(n, fmt.Sprintf("aliases stand for more than %d values", maxAliasValues),
				"give shared settings once, under topology.link, cache or a node's select")
		}
		return a.value
	}
	before, deepest := c.values, c.deepest
	c.values, c.deepest = c.values+1, depth
	if n.Style&yaml.TaggedStyle != 0 && !strings.HasPrefix(n.Tag, "!!") {
		c.Refuse(n, Quote(n.Tag)+" is read as a YAML tag, and labs have none", "put text that starts with ! in quotes")
	}
	switch n.Kind {
	case yaml.SequenceNode:
		v.Form, v.Items = List, make([]*Value, len(n.Content))
		for i, item := range n.Content {
			v.Items[i] = c.convert(item, depth+1)
		}
	case yaml.MappingNode:
		c.convertMap(v, n, depth)
	default:
		v.Text, v.Quoted = n.Value, n.Style&^yaml.TaggedStyle != 0
	}
	if n.Anchor != "" {
		c.anchors[n] = anchor{v, c.values - before, c.deepest - depth}
	}
	c.deepest = max(c.deepest, deepest)
	return v
}

func (c *converter) convertMap(v *Value, n *yaml.Node, depth int) {
	v.Form, v.Keys, v.Items = Map, make([]*Value, 0, len(n.Content)/2), make([]*Value, 0, len(n.Content)/2)
	var merged []*Value
	for i := 0; i+1 < len(n.Content); i += 2 {
		key, item := c.convert(n.Content[i], depth+1), c.convert(n.Content[i+1], depth+1)
		switch {
		case key.Form != Scalar:
			c.Refuse(n.Content[i], key.Described()+" stands where a key should", "write key: value")
		case key.Text != "<<" || key.Quoted:
			if item.Blank() { // the parser places it at whatever comes next
				item = key.NewScalar("")
			}
			v.Keys, v.Items = append(v.Keys, key), append(v.Items, item)
		case item.Form == List:
			merged = append(merged, item.Items...)
		default:
			merged = append(merged, item)
		}
	}
	if merged == nil {
		return
	}
	has := map[string]bool{}
	for _, key := range v.Keys {
		has[key.Text] = true
	}
	for _, m := range merged {
		if m.Form != Map {
			c.Refuse(n, "<< merges maps, not "+m.Described(), "give it the alias of a map")
		}
		for i, key := range m.Keys {
			if !has[key.Text] {
				has[key.Text] = true
				v.Keys, v.Items = append(v.Keys, key), append(v.Items, m.Items[i])
			}
		}
	}
}

// ParseFlag reads YAML only where the text starts like it, so that * and # need no second pair of quotes.
func ParseFlag(at *Value, text string, f *Findings) *Value {
	if !strings.ContainsAny(text[:min(len(text), 1)], `[{"'`) {
		return at.NewScalar(strings.ToValidUTF8(text, "\ufffd"))
	}
	v, fault := parseYAML(at.From, text)
	if fault != nil {
		fault.Line = 0
		f.Add(fault)
	}
	return v
}
