package topology

import (
	"fmt"
	"html"
	"strings"
	"unicode"

	"github.com/ndnlab/ndnlab/internal/base/textfile"
)

var gmlStart = textfile.Pattern(`(?i)(^|\s)graph\s*(\[|$)`)

func isGML(text string) bool { return hasLine(text, gmlStart()) && strings.Contains(text, "[") }

// gml reads "key value" and "key [ … ]".
type gml struct {
	*draft
	rest  string
	at    int // the line that rest starts on
	broke bool
}

func readGML(d *draft, text string) {
	p := &gml{draft: d, rest: text, at: 1}
	for previous := ""; ; { // what stands before the graph need not be GML
		token, _ := p.token()
		if token == "" && p.rest == "" {
			return
		}
		if token == "[" && strings.EqualFold(previous, "graph") {
			break
		}
		previous = token
	}
	var graph element
	d.sums = true
	p.list(1, func(key, value string) {
		if key = strings.ToLower(key); key == "directed" {
			d.sums = value == "0"
		} else if strings.HasSuffix(key, "_unit") && len(graph.names) < 10 {
			graph.add(key, value)
		}
	}, func(key string) {
		switch strings.ToLower(key) {
		case "node":
			if e := p.element(); !p.broke {
				d.addNode(e)
			}
		case "edge":
			if e := p.element(); !p.broke {
				d.addEdge(e, &graph)
			}
		default:
			p.skip(2)
		}
	})
}

func (p *gml) element() *element {
	e := &element{line: p.at}
	p.list(2, func(key, value string) {
		switch strings.ToLower(key) {
		case "id":
			e.id = value
		case "source":
			e.from = value
		case "target":
			e.to = value
		default:
			e.add(key, value)
		}
	}, func(key string) {
		p.list(3, func(inner, value string) {
			if strings.EqualFold(key, "graphics") && (inner == "x" || inner == "y") {
				e.add(inner, value)
			}
		}, func(string) { p.skip(4) })
	})
	return e
}

func (p *gml) skip(depth int) {
	p.list(depth, func(_, _ string) {}, func(string) { p.skip(depth + 1) })
}

// list reads up to and including a closing bracket. nested must read the list that it is told of.
func (p *gml) list(depth int, scalar func(key, value string), nested func(key string)) {
	if depth > maxNesting {
		p.breakOff(fmt.Sprintf("lists are nested deeper than the limit of %d", maxNesting), "")
	}
	for !p.broke && !p.stopped() {
		key, quoted := p.token()
		if key == "]" && !quoted {
			return
		}
		line := p.at
		value, text := p.token()
		switch {
		case value == "" && !text:
			p.breakOff("the file ends inside a list", "check that it is complete, and that each [ has its ]")
		case quoted || key == "[" || value == "]" && !text:
			p.at = line
			p.breakOff(fmt.Sprintf("%.40q is not a key with a value", key), `put a value that holds spaces in "quotes"`)
		case value == "[" && !text:
			nested(key)
		default:
			scalar(key, value)
		}
	}
}

func (p *gml) breakOff(cause, remedy string) {
	if !p.broke {
		p.line, p.broke, p.links = p.at, true, nil
		p.fail(cause, remedy)
	}
}

// token returns "" at the end.
func (p *gml) token() (text string, quoted bool) {
	for {
		p.take(len(p.rest) - len(strings.TrimLeftFunc(p.rest, unicode.IsSpace)))
		if !strings.HasPrefix(p.rest, "#") {
			break
		}
		p.take(strings.IndexByte(p.rest, '\n'))
	}
	switch {
	case p.rest == "":
		return "", false
	case p.rest[0] == '"':
		p.take(1)
		text = p.take(strings.IndexByte(p.rest, '"'))
		p.take(min(1, len(p.rest)))
		return html.UnescapeString(text), true
	case p.rest[0] == '[' || p.rest[0] == ']':
		return p.take(1), false
	}
	return p.take(strings.IndexFunc(p.rest, func(r rune) bool { return unicode.IsSpace(r) || r == '[' || r == ']' || r == '"' })), false
}

// take removes n bytes, or with -1 all.
func (p *gml) take(n int) (taken string) {
	if n < 0 {
		n = len(p.rest)
	}
	taken, p.rest = p.rest[:n], p.rest[n:]
	p.at += strings.Count(taken, "\n")
	return taken
}
