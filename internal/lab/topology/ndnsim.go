package topology

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/textfile"
)

var ndnSIMSection = textfile.Pattern(`(?i)^\s*router\s*(#|$)`)

func isNdnSIM(text string) bool { return hasLine(text, ndnSIMSection()) }

func readNdnSIM(d *draft, text string) {
	section := ""
	abilene := true // the Abilene data set's variant: kbit/s with no unit, no delay, and real coordinates
	d.rows(text, func(line string) {
		switch word := strings.ToLower(line); {
		case word == "router" && section == "", word == "link" && section == "router":
			section = word
		case section == "router":
			ndnSIMNode(d, strings.Fields(line))
		case section == "link":
			row := fields(line, 2)
			abilene = abilene && len(row) == 4 && isNumber(row[2])
			ndnSIMLink(d, row)
		}
	})
	if !abilene || len(d.links) == 0 {
		return
	}
	d.note("read this as the Abilene data set's variant: rates in kbit/s, positions in degrees")
	for _, l := range d.links {
		if l.Bandwidth != nil {
			*l.Bandwidth *= 1000
		}
	}
	for i := range d.nodes {
		d.onEarth(&d.nodes[i])
	}
}

// ndnSIMNode reads "name city y x partition". A city may hold spaces.
func ndnSIMNode(d *draft, row []string) {
	n := d.declare(row[0])
	if len(row) < 4 {
		return
	}
	if y := 2 + slices.IndexFunc(row[2:], isNumber); y >= 2 {
		d.place(n, column(row, y+1), row[y])
		if len(row) > y+2 {
			d.ignore("MPI partition")
		}
	}
}

// ndnSIMLink reads "from to rate metric delay queue loss".
func ndnSIMLink(d *draft, row []string) {
	if len(row) < 2 {
		d.fail(fmt.Sprintf("%.80q is not a link", row[0]), "write it as: from to 10Mbps 1 10ms 100")
		return
	}
	l := d.link(row[0], row[1])
	d.set(l, setting{"bandwidth", "bps"}, column(row, 2))
	d.set(l, setting{kind: "cost"}, column(row, 3))
	if delay := column(row, 4); isNumber(delay) && strings.ContainsAny(delay, "123456789") {
		d.note("read a delay that has no unit as seconds, as ndnSIM does")
	}
	d.set(l, setting{"delay", "s"}, column(row, 4))
	d.set(l, setting{kind: "queue"}, ns3Queue(d, column(row, 5)))
	d.set(l, setting{"loss", "share"}, ns3Loss(d, column(row, 6)))
	if len(d.links) == 1 {
		return
	}
	above := d.links[len(d.links)-2]
	if len(row) < 5 && above.Delay != nil || len(row) < 6 && above.Queue != nil {
		fill(&l.Delay, above.Delay)
		fill(&l.Queue, above.Queue)
		d.note("a link that gives no delay or queue has that of the link above, as in ndnSIM")
	}
}

// ns3Attribute finds a value in "ns3::Class,Name=value,Name=value".
func ns3Attribute(text, name string) string {
	_, value, _ := strings.Cut(text, ","+name+"=")
	value, _, _ = strings.Cut(value, ",")
	return value
}

func ns3Queue(d *draft, text string) (packets string) {
	if !strings.Contains(text, "::") {
		return text
	}
	if packets = ns3Attribute(text, "MaxPackets"); packets == "" && strings.HasSuffix(ns3Attribute(text, "MaxSize"), "p") {
		packets = ns3Attribute(text, "MaxSize")
	}
	if packets == "" || !strings.Contains(text, "DropTail") {
		d.ignore(text)
	}
	return packets
}

func ns3Loss(d *draft, text string) (share string) {
	switch {
	case !strings.Contains(text, "::"):
		return text
	case strings.HasPrefix(text, "ns3::RateErrorModel,") && ns3Attribute(text, "ErrorUnit") == "ERROR_UNIT_PACKET":
		return ns3Attribute(text, "ErrorRate")
	}
	d.ignore(text)
	return ""
}
