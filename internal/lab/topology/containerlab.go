package topology

import (
	"fmt"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/ndnlab/ndnlab/internal/base/textfile"
	"github.com/ndnlab/ndnlab/internal/base/unit"
)

const maxContainerlabSize = 4 << 20

var (
	containerlabKey = textfile.Pattern(`(?i)(^|[\s{,"'])(endpoints|kinds)["']?\s*:[\s\x{a0}]*($|[\[{#&*])|^\s+image\s*:`)
	yamlFault       = textfile.Pattern(`^yaml: (?:line (\d+): )?(.*)`)
	indentingTabs   = textfile.Pattern(`(?m)^[ \t]*\t`)
)

func isContainerlab(text string) bool {
	return hasLine(text, labKey()) && hasLine(text, containerlabKey())
}

// readContainerlab takes the graph and nothing else: no command is run and no variable expanded.
func readContainerlab(d *draft, text string) {
	if len(text) > maxContainerlabSize {
		d.fail(fmt.Sprintf("the file is larger than the limit of %d MiB", maxContainerlabSize>>20), "convert it to an edge list")
		return
	}
	doc, err := parseYAML(text)
	if err != nil || len(doc.Content) == 0 {
		cause, remedy := fmt.Sprint(err), ""
		if m := yamlFault().FindStringSubmatch(cause); m != nil {
			d.line, _ = strconv.Atoi(m[1]) // none is 0
			cause = m[2]
		}
		if strings.Contains(text, "{{") {
			remedy = "if this is a template, let containerlab render it first"
		}
		d.fail("bad YAML: "+cause, remedy)
		return
	}
	top := member(doc.Content[0], "topology")
	if nodes := member(top, "nodes"); nodes.Kind == yaml.MappingNode {
		for i := 0; i+1 < len(nodes.Content) && !d.stopped(); i += 2 {
			d.line = nodes.Content[i].Line
			n, labels := d.declare(nodes.Content[i].Value), member(nodes.Content[i+1], "labels")
			if y, err := unit.Number(member(labels, "graph-posY").Value); err == nil {
				d.place(n, member(labels, "graph-posX").Value, unit.FormatNumber(-y))
			}
		}
	}
	for _, link := range member(top, "links").Content {
		containerlabLink(d, link)
	}
	d.note("took only the graph, and ignored kinds, images and commands")
}

// parseYAML forgives no-break spaces, and tabs that stand for indentation of any usual width.
func parseYAML(text string) (doc yaml.Node, err error) {
	text = strings.ReplaceAll(text, "\u00a0", " ")
	for _, tab := range []string{"        ", "    ", "  "} {
		spaced := indentingTabs().ReplaceAllStringFunc(text, func(indent string) string { return strings.ReplaceAll(indent, "\t", tab) })
		if err = yaml.Unmarshal([]byte(spaced), &doc); err == nil || spaced == text {
			break
		}
	}
	return doc, err
}

func containerlabLink(d *draft, link *yaml.Node) {
	d.line = link.Line
	endpoints := member(link, "endpoints").Content
	if len(endpoints) != 2 && member(link, "endpoint").Kind == 0 {
		d.fail("a link needs two endpoints", `write it as endpoints: ["a:eth1", "b:eth1"]`)
		return
	}
	var ends []string
	for _, end := range endpoints[:min(2, len(endpoints))] {
		name, _, _ := strings.Cut(unalias(end).Value, ":")
		if unalias(end).Kind == yaml.MappingNode {
			name = member(end, "node").Value
		}
		if _, declared := d.index[name]; declared || name != "host" && name != "mgmt-net" && name != "macvlan" {
			ends = append(ends, name)
		}
	}
	if len(ends) < 2 {
		d.note("dropped the links that leave the lab")
		return
	}
	d.link(ends[0], ends[1])
}

// member returns a map's value for a key, or an empty node. Only what is asked for is followed, so aliases cannot multiply.
func member(n *yaml.Node, key string) *yaml.Node {
	const mostKeys = 200
	n = unalias(n)
	for i := 0; n.Kind == yaml.MappingNode && i+1 < min(len(n.Content), 2*mostKeys); i += 2 {
		if strings.EqualFold(n.Content[i].Value, key) {
			return unalias(n.Content[i+1])
		}
	}
	return &yaml.Node{}
}

func unalias(n *yaml.Node) *yaml.Node {
	if n.Alias != nil {
		return n.Alias
	}
	return n
}
