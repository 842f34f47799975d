package topology

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/textfile"
)

var nodeLinkKey = textfile.Pattern(`"(multigraph|source)"\s*:`)

func isNodeLink(text string) bool {
	return strings.HasPrefix(strings.TrimSpace(text[preamble(text):]), "{") && strings.Contains(text, `"nodes"`) && nodeLinkKey().MatchString(text)
}

// preamble is the length of the comments and fences at the top.
func preamble(text string) (length int) {
	for line := range strings.Lines(text) {
		if !textfile.IsFiller(line) && !strings.HasPrefix(line, "//") {
			break
		}
		length += len(line)
	}
	return length
}

// nodeLink reads the JSON of NetworkX and D3.
type nodeLink struct {
	*draft
	text    string
	dec     *json.Decoder
	counted int // how much of the text the line stands for
}

func readNodeLink(d *draft, text string) {
	start := preamble(text)
	p := &nodeLink{draft: d, text: text[start:], dec: json.NewDecoder(strings.NewReader(text[start:]))}
	d.line, d.sums = 1+strings.Count(text[:start], "\n"), true
	var graph element
	var nodes, edges []*element
	_, err := p.dec.Token()
	for err == nil && p.dec.More() {
		var key json.Token
		var value json.RawMessage
		switch key, err = p.dec.Token(); key {
		case nil:
		case "nodes":
			nodes, err = p.list(MaxNodes)
		case "links", "edges":
			edges, err = p.list(MaxLinks)
		default:
			if err = p.dec.Decode(&value); key == "directed" {
				d.sums = string(value) != "true"
			} else if key == "graph" {
				graph.fill(value)
			}
		}
	}
	if err == nil {
		_, err = p.dec.Token()
	}
	if err != nil {
		p.count()
		d.fail(fmt.Sprintf("bad JSON: %.200s", err), "check that the file is complete")
		return
	}
	if demands := graph.get("demands"); demands != "" {
		d.line = 0
		d.addDemands(demands)
	}
	addNodeLinks(d, nodes, edges, &graph)
}

func addNodeLinks(d *draft, nodes, edges []*element, graph *element) {
	for i, n := range nodes {
		if n.id == "" && len(edges) > 0 && !isNumber(edges[0].from) {
			n.id = n.get("name")
		}
		if n.id == "" {
			n.id = strconv.Itoa(i)
		}
		d.addNode(n)
	}
	place := func(end string) int {
		if i, err := strconv.Atoi(end); err == nil && i < len(nodes) {
			return i
		}
		return -1
	}
	known := func(end string) bool { _, ok := d.index[end]; return ok }
	// NetworkX before version 2 names a node by its place in the list.
	byPlace := !slices.ContainsFunc(edges, func(e *element) bool { return place(e.from) < 0 || place(e.to) < 0 }) &&
		slices.ContainsFunc(edges, func(e *element) bool { return !known(e.from) || !known(e.to) })
	if byPlace {
		d.note("read the links' ends as places in the list of nodes")
	}
	for _, e := range edges {
		if byPlace {
			e.from, e.to = nodes[place(e.from)].id, nodes[place(e.to)].id
		}
		d.addEdge(e, graph)
	}
}

func (p *nodeLink) count() {
	end := int(p.dec.InputOffset())
	p.line, p.counted = p.line+strings.Count(p.text[p.counted:end], "\n"), end
}

func (p *nodeLink) list(most int) (all []*element, err error) {
	if open, err := p.dec.Token(); err != nil || open != json.Delim('[') {
		return nil, errors.New("the nodes and the links must be lists")
	}
	for p.dec.More() {
		var value json.RawMessage
		if err := p.dec.Decode(&value); err != nil {
			return nil, err
		}
		p.count()
		e := &element{line: p.line - strings.Count(string(value), "\n")}
		if e.fill(value); len(all) == most {
			return nil, fmt.Errorf("a list is longer than the limit of %d", most)
		}
		all = append(all, e)
	}
	_, err = p.dec.Token()
	return all, err
}

// fill takes the members of an object. Anything else has none.
func (e *element) fill(object json.RawMessage) {
	var members map[string]json.RawMessage
	_ = json.Unmarshal(object, &members)
	for _, name := range slices.Sorted(maps.Keys(members)) {
		var value string
		if json.Unmarshal(members[name], &value) != nil {
			value = strings.Join(strings.Fields(string(members[name])), "")
		}
		switch {
		case name == "id":
			e.id = value
		case name == "source":
			e.from = value
		case name == "target":
			e.to = value
		case name == "pos" && e.addPosition(strings.Trim(strings.ReplaceAll(value, `"`, ""), "[]")):
		default:
			e.add(name, value)
		}
	}
}
