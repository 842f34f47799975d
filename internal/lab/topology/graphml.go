package topology

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/textfile"
)

var graphMLStart = textfile.Pattern(`(?i)<(\w+:)?graphml[\s>]`)

func isGraphML(text string) bool {
	head := strings.TrimSpace(text[:min(len(text), 1<<16)])
	return strings.HasPrefix(head, "<") && graphMLStart().MatchString(head)
}

// graphML is the state of a pass over the XML.
type graphML struct {
	*draft
	keys     map[string]string   // names by id
	defaults map[string]*element // by what they are for
	graph    element
	open     []*element // nodes and edges; a node may hold a graph
	key      xml.StartElement
	text     strings.Builder
}

func readGraphML(d *draft, text string) {
	p := &graphML{draft: d, keys: map[string]string{}, defaults: map[string]*element{"node": {}, "edge": {}}}
	dec := xml.NewDecoder(strings.NewReader(text))
	dec.Entity = xml.HTMLEntity
	dec.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // decoded already
	for depth := 0; !d.stopped(); {
		token, err := dec.Token()
		d.line, _ = dec.InputPos()
		if errors.Is(err, io.EOF) {
			return
		}
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			err = errors.New(syntax.Msg)
		}
		if depth > maxNesting {
			err = fmt.Errorf("elements are nested deeper than the limit of %d", maxNesting)
		}
		if err != nil {
			d.links = nil // their ends may be in what was not read
			d.fail(fmt.Sprintf("bad XML: %.200s", err), "check that the file is complete")
			return
		}
		switch t := token.(type) {
		case xml.StartElement:
			depth++
			p.start(t)
		case xml.CharData:
			p.text.Write(t)
		case xml.EndElement:
			depth--
			p.end(strings.ToLower(t.Name.Local))
		}
	}
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if strings.EqualFold(a.Name.Local, name) {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

func (p *graphML) start(t xml.StartElement) {
	p.text.Reset()
	switch name := strings.ToLower(t.Name.Local); name {
	case "key":
		p.keys[attribute(t, "id")], p.key = attribute(t, "attr.name"), t
	case "data":
		p.key = t
	case "graph":
		p.sums = attribute(t, "edgedefault") != "directed"
	case "node", "edge":
		p.open = append(p.open, &element{line: p.line, id: attribute(t, "id"), from: attribute(t, "source"), to: attribute(t, "target")})
	case "geometry": // yEd's, with y downward
		if y := attribute(t, "y"); isNumber(y) {
			p.current().add("x", attribute(t, "x"))
			p.current().add("y", strings.TrimPrefix("-"+y, "--"))
		}
	case "hyperedge":
		p.ignore(name)
	}
}

func (p *graphML) current() *element {
	if len(p.open) == 0 {
		return &element{}
	}
	return p.open[len(p.open)-1]
}

func (p *graphML) end(name string) {
	switch name {
	case "default":
		for kind, e := range p.defaults {
			if scope := attribute(p.key, "for"); (scope == kind || scope == "all" || scope == "") && len(e.names) < 100 {
				e.add(attribute(p.key, "attr.name"), p.text.String())
			}
		}
	case "data":
		id := attribute(p.key, "key")
		key, declared := p.keys[id]
		if !declared {
			key = id
		}
		if len(p.open) > 0 {
			p.current().add(key, p.text.String())
		} else if strings.HasSuffix(key, "_unit") && len(p.graph.names) < 10 {
			p.graph.add(key, p.text.String())
		}
	case "nodelabel":
		p.current().add("label", p.text.String())
	case "node", "edge":
		e, defaults := p.current(), p.defaults[name]
		p.open = p.open[:len(p.open)-1]
		for i, key := range defaults.names {
			if e.get(key) == "" {
				e.add(key, defaults.values[i])
			}
		}
		if name == "node" {
			p.addNode(e)
		} else {
			p.addEdge(e, &p.graph)
		}
	}
}
