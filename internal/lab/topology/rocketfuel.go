package topology

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/textfile"
	"github.com/ndnlab/ndnlab/internal/base/unit"
)

var (
	cchRow       = textfile.Pattern(`^\s*-?\d+\s+@.*(\(\d+\)|->)`)
	cchNeighbour = textfile.Pattern(`<\s*(\d+)\s*>`)
	intraRow     = textfile.Pattern(`^\s*\pL\S*,\+\S*\d\s+\pL\S*\d\s+\d[\d.,]*\s*$`)
)

func isCCH(text string) bool { return hasLine(text, cchRow()) }

// readCCH reads "id @place (degree) -> <neighbour> {external} =host rN".
func readCCH(d *draft, text string) {
	d.rows(text, func(line string) {
		id := strings.Fields(line)[0]
		_, neighbours, ok := strings.Cut(line, "->")
		switch {
		case strings.HasPrefix(id, "-") || strings.Contains(neighbours, "{"):
			d.note("dropped the external stubs")
		case (!ok || !isNumber(id)) && len(d.nodes) == 0:
			d.note("ignored the text above the first router")
		}
		switch {
		case strings.HasPrefix(id, "-"):
		case ok && isNumber(id):
			d.mention(id)
			for _, m := range cchNeighbour().FindAllStringSubmatch(neighbours, -1) {
				d.link(id, m[1])
			}
		case len(d.nodes) > 0:
			d.fail(fmt.Sprintf("%.80q is not a router", line), "write it as: 1 @Place (2) -> <2> <3> =host r0")
		}
	})
	declared := len(d.nodes)
	for _, l := range d.links {
		d.mention(l.to)
	}
	if added := len(d.nodes) - declared; added > 0 {
		d.note(fmt.Sprintf("added %s that the file names only as a neighbour", unit.Counted(added, "router")))
	}
}

func isIntra(text string) bool { return hasLine(text, intraRow()) }

// readIntra reads "from to value". Only the name of the file tells latencies from weights.
func readIntra(d *draft, text string) {
	guessColumn(d)
	d.rows(text, func(line string) {
		row := fields(line, 2)
		if len(d.links) == 0 && (len(row) != 3 || !looksLikeValue(row[2])) {
			d.note("ignored the text above the first link")
			return
		}
		if len(row) < 2 || len(row) > 3 {
			d.fail(fmt.Sprintf("%.80q is not a link", line), "write it as: from to value")
			return
		}
		d.setUnnamed(d.link(d.mention(row[0]), d.mention(row[1])), "the third column", column(row, 2))
	})
}

func guessColumn(d *draft) {
	switch name := strings.ToLower(filepath.Base(d.file)); {
	case d.column != "":
	case strings.Contains(name, "weight"):
		d.column = "cost"
	case strings.Contains(name, "latenc"):
		d.column = "delay"
	default:
		d.column = "delay"
		d.note("read the third column as latencies in ms; for weights, set topology.column, or --column of import, to cost")
	}
}
