package topology

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/textfile"
)

var gtitmSection = textfile.Pattern(`(?i)^\s*vertices\s*(\(|:|$)`)

func isGTITM(text string) bool { return hasLine(text, gtitmSection()) }

func readGTITM(d *draft, text string) {
	section := ""
	var counts []string
	d.rows(text, func(line string) {
		row := strings.Fields(line)
		word, _, _ := strings.Cut(strings.ToLower(row[0]), "(")
		switch word = strings.TrimSuffix(word, ":"); {
		case word == "graph" || word == "vertices" || word == "edges":
			section = word
		case section == "":
		case section == "graph":
			counts = row
		case section == "vertices" && isNumber(row[0]): // index name x y
			n := d.declare(row[0])
			if len(row) > 1 {
				n.Name = row[1]
			}
			d.place(n, column(row, 2), column(row, 3))
		case section == "edges" && len(row) >= 2: // from to length
			if l := d.link(row[0], row[1]); len(row) > 2 {
				d.setUnnamed(l, "the edges' length", row[2])
			}
		default:
			d.fail(fmt.Sprintf("%.80q is not a row of %s", line, section), "a vertex is: index name x y; an edge is: from to length")
		}
	})
	if n, err := strconv.Atoi(column(counts, 0)); err == nil {
		d.expect("node", n, len(d.nodes))
	}
	// The header counts both directions, whether or not the rows list both.
	if arcs, err := strconv.Atoi(column(counts, 1)); err == nil && arcs != len(d.links) {
		d.expect("edge", arcs/2, len(d.links))
	}
}
