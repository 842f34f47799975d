package topology

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/textfile"
)

var briteSection = textfile.Pattern(`(?i)^\s*(nodes|edges)\s*:\s*\(\s*(\d+)\s*\)`)

func isBRITE(text string) bool { return hasLine(text, briteSection()) }

func readBRITE(d *draft, text string) {
	section, stated := "", map[string]int{}
	d.rows(text, func(line string) {
		row := fields(line, 3)
		if !isNumber(row[0]) {
			if m := briteSection().FindStringSubmatch(line); m != nil {
				section = strings.ToLower(m[1])
				stated[section], _ = strconv.Atoi(m[2]) // too many digits give the greatest int
				return
			}
		}
		switch {
		case section == "":
		case section == "nodes" && isNumber(row[0]): // id x y indegree outdegree AS type
			d.place(d.declare(row[0]), column(row, 1), column(row, 2))
		case section == "edges" && isNumber(row[0]) && len(row) >= 3: // id from to length delay bandwidth …
			l := d.link(row[1], row[2])
			for i, s := range []setting{{"km", "km"}, {"delay", "ms"}, {"bandwidth", "Mbps"}} {
				if value := column(row, 3+i); !strings.HasPrefix(value, "-") { // -1 is unknown
					d.set(l, s, value)
				}
			}
		default:
			d.fail(fmt.Sprintf("%.80q is not a row of %s", line, section), "a node is: id x y; an edge is: id from to length delay bandwidth")
		}
	})
	d.expect("node", stated["nodes"], len(d.nodes))
	d.expect("edge", stated["edges"], len(d.links))
}
