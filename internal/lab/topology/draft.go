package topology

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/textfile"
	"github.com/ndnlab/ndnlab/internal/base/unit"
)

const maxFaults = 20

// draft is a graph as a file gives it, with all that is wrong or odd about it.
type draft struct {
	file, column, layout string
	line                 int // that is being read

	nodes   []draftNode
	index   map[string]int // by id
	links   []draftLink
	demands []demand
	// sums says that links between the same nodes are separate cables, and not one link listed twice.
	sums bool

	labelled int // links whose bandwidth is that of their label

	faults  []error
	notes   []string
	ignored []string
}

type draftNode struct {
	Node
	onEarth bool // its position is longitude and latitude
}

type draftLink struct {
	Link
	from, to string // ids
	line     int
	km       *float64
}

// fail records a fault on the present line.
func (d *draft) fail(cause, remedy string) {
	if !d.stopped() {
		d.faults = append(d.faults, &problem.Error{File: d.file, Line: d.line, Cause: cause, Remedy: remedy})
	}
}

// check records an error of package unit, and reports whether there was none.
func (d *draft) check(what string, err error) bool {
	if p, ok := errors.AsType[*problem.Error](err); ok {
		d.fail(strings.TrimSpace(what+" "+p.Cause), p.Remedy)
	}
	return err == nil
}

// stopped tells a reader that there is no use in going on.
func (d *draft) stopped() bool {
	return len(d.faults) >= maxFaults || len(d.nodes) > MaxNodes || len(d.links) > MaxLinks
}

// rows calls read for each line that holds something.
func (d *draft) rows(text string, read func(line string)) {
	for n, line := range content(text) {
		if d.line = n; d.stopped() {
			return
		}
		read(line)
	}
}

func (d *draft) note(text string) {
	if len(d.notes) < 100 && !slices.Contains(d.notes, text) {
		d.notes = append(d.notes, text)
	}
}

// ignore lists a setting of the file that a lab has no use for.
func (d *draft) ignore(setting string) {
	if len(d.ignored) < 100 && setting != "" && !slices.Contains(d.ignored, setting) {
		d.ignored = append(d.ignored, setting)
	}
}

// declare adds a node, named by its id until a label says otherwise. The result is valid until the next call.
func (d *draft) declare(id string) *draftNode {
	if i, ok := d.index[id]; ok {
		d.fail(fmt.Sprintf("node %.80q is declared twice", id), "remove or rename one")
		return &d.nodes[i]
	}
	if id == "" {
		d.fail("a node has no name or id", "give it one")
	}
	d.index[id] = len(d.nodes)
	d.nodes = append(d.nodes, draftNode{Node: Node{Name: id}})
	return &d.nodes[len(d.nodes)-1]
}

// mention declares a node unless one that looks the same is known, and returns its id.
func (d *draft) mention(name string) (id string) {
	id = textfile.Look(name)
	if _, ok := d.index[id]; !ok {
		d.declare(id).Name = name
	}
	return id
}

// link adds a link, whose ends may be declared later. The result is valid until the next call.
func (d *draft) link(from, to string) *draftLink {
	d.links = append(d.links, draftLink{from: from, to: to, line: d.line})
	return &d.links[len(d.links)-1]
}

// expect compares a header's count with what followed it, since a file cut short is still well formed.
func (d *draft) expect(what string, stated, found int) {
	if stated != found {
		d.note(fmt.Sprintf("the header says %s, but the file has %d; is it complete?", unit.Counted(stated, what), found))
	}
}

func (d *draft) finish() (*Graph, []string, error) {
	if err := fits(float64(len(d.nodes)), float64(len(d.links))); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", d.file, err)
	}
	d.resolve()
	d.sumDemands()
	if d.line = 0; len(d.faults) == 0 && len(d.nodes) == 0 {
		d.fail("the file declares no node", "check that it is complete")
	}
	if len(d.faults) > 0 {
		return nil, nil, errors.Join(d.faults...)
	}
	d.rename()
	d.merge()
	d.deriveDelays()
	d.noteSpeeds()
	if d.ignored != nil {
		d.note("ignored " + some(d.ignored))
	}
	g := &Graph{}
	for _, n := range d.nodes {
		g.Nodes = append(g.Nodes, n.Node)
	}
	for _, l := range d.links {
		g.Links = append(g.Links, l.Link)
	}
	for i, note := range d.notes {
		d.notes[i] = filepath.Base(d.file) + ": " + note
	}
	return g, d.notes, nil
}

// resolve finds the links' ends. Another letter case will do where only one node fits.
func (d *draft) resolve() {
	var folded map[string][]int
	var ids []string
	find := func(id string) int {
		if i, ok := d.index[id]; ok {
			return i
		}
		if folded == nil {
			folded, ids = map[string][]int{}, make([]string, len(d.nodes))
			for id, i := range d.index {
				folded[textfile.Fold(id)], ids[i] = append(folded[textfile.Fold(id)], i), id
			}
		}
		if same := folded[textfile.Fold(id)]; len(same) == 1 {
			return same[0]
		}
		d.fail(fmt.Sprintf("a link names the undeclared node %.80q", id), problem.Suggest(id[:min(len(id), 200)], ids))
		return 0
	}
	for i := 0; i < len(d.links) && !d.stopped(); i++ {
		l := &d.links[i]
		d.line = l.line
		l.From, l.To = find(l.from), find(l.to)
	}
}

// rename makes the names printable and unique: the second London becomes London-2.
func (d *draft) rename() {
	taken := make(map[string]bool, len(d.nodes))
	for i := range d.nodes {
		n := &d.nodes[i]
		if strings.ContainsFunc(n.Name, unicode.IsControl) {
			n.Name = strings.Join(strings.FieldsFunc(n.Name, unicode.IsControl), " ")
			d.note("line breaks and control characters in names became spaces")
		}
		if n.Name = strings.TrimSpace(strings.ToValidUTF8(n.Name, "?")); n.Name == "" {
			n.Name = "?"
		}
		taken[n.Name] = true
	}
	uses := make(map[string]int, len(d.nodes))
	var renamed []string
	for i := range d.nodes {
		n := &d.nodes[i]
		label := n.Name
		if uses[label]++; uses[label] == 1 {
			continue
		}
		for taken[label+"-"+strconv.Itoa(uses[label])] {
			uses[label]++
		}
		n.Name = label + "-" + strconv.Itoa(uses[label])
		taken[n.Name], renamed = true, append(renamed, n.Name)
	}
	if renamed != nil {
		d.note(fmt.Sprintf("made %s unique: %s", unit.Counted(len(renamed), "repeated label"), some(renamed)))
	}
}
