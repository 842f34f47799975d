package lab

import (
	"path/filepath"
	"slices"
	"sync"

	"github.com/ndnlab/ndnlab/internal/textfile"
	"github.com/ndnlab/ndnlab/internal/topology"
	"github.com/ndnlab/ndnlab/internal/unit"
)

// files reads each file that a lab names once, so that all runs see the same,
// and remembers it for the resolved lab.
type files struct {
	sync.Mutex
	kept []keptFile
}

type keptFile struct {
	given *value // as it stands under files
	keptSpec
}

func (v *value) path() string {
	if filepath.IsAbs(v.text) {
		return v.text
	}
	return filepath.Join(v.from.dir, filepath.FromSlash(v.text))
}

// find returns the entry for a file: the one made before, the lab's own, or what read makes.
func (fs *files) find(spec *fileSpec, name text, column string, isTrace bool, f *findings, read func(m *value) bool) keptSpec {
	fs.Lock()
	defer fs.Unlock()
	matches := func(k keptSpec) bool { return k.Name.v == name.v && k.Column.v == column && k.Path.given() == isTrace }
	if i := slices.IndexFunc(fs.kept, func(k keptFile) bool { return matches(k.keptSpec) }); i >= 0 {
		return fs.kept[i].keptSpec
	}
	m := name.at.mapping()
	if i := slices.IndexFunc(spec.Files, matches); i >= 0 && !name.at.from.flag {
		m = asList(spec.at.get("files")).items[i]
	} else {
		m.add("name", name.at)
		if column != "" {
			m.add("column", m.scalar(column))
		}
		if !read(m) {
			return keptSpec{}
		}
	}
	if path := m.get("path"); path != nil {
		if abs, err := filepath.Abs(path.path()); err == nil {
			m = m.with("path", path.scalar(abs))
		}
	}
	before := f.count
	kept := decodeInto[keptSpec](&decoder{findings: f, path: []string{name.v}}, m, &field{})
	if f.count > before {
		return keptSpec{}
	}
	fs.kept = append(fs.kept, keptFile{given: m, keptSpec: kept})
	return kept
}

func (fs *files) topology(spec *fileSpec, f *findings) ([]nodeSpec, []linkSpec) {
	name, column := spec.Topology.File, spec.Topology.Column.v
	kept := fs.find(spec, name, column, false, f, func(m *value) bool {
		text, notes, err := textfile.Read(name.at.path(), topology.MaxFileSize)
		if err == nil {
			f.noteAll(notes)
			err = importInto(m, name.at.path(), text, column, f)
		}
		if err != nil {
			f.pass(name.at, "topology.file", err)
		}
		return err == nil
	})
	return kept.Nodes, kept.Links
}

func (fs *files) trace(spec *fileSpec, name text, f *findings) string {
	return fs.find(spec, name, "", true, f, func(m *value) bool {
		m.add("path", name.at)
		return true
	}).Path.v
}

// importInto adds another tool's topology to a map, as its nodes and links.
func importInto(m *value, file, text, column string, f *findings) error {
	g, notes, err := topology.Import(file, text, topology.ImportOptions{Column: column})
	if err != nil {
		return err
	}
	f.noteAll(notes)
	at := &value{from: &source{name: file}}
	nodes, links := at.list(), at.list()
	for _, n := range g.Nodes {
		item := at.mapping()
		item.add("name", at.scalar(n.Name))
		if n.CacheSize != nil {
			item.add("cache", at.mapping().with("size", at.scalar(unit.FormatNumber(float64(*n.CacheSize)))))
		}
		if n.Position != nil {
			item.add("position", at.list(at.scalar(unit.FormatNumber(n.Position.X)), at.scalar(unit.FormatNumber(n.Position.Y))))
		}
		nodes.items = append(nodes.items, item)
	}
	for _, l := range g.Links {
		item := at.mapping()
		item.add("from", nodes.items[l.From].items[0])
		item.add("to", nodes.items[l.To].items[0])
		addIfSet(item, "delay", l.Delay, unit.FormatDuration)
		addIfSet(item, "jitter", l.Jitter, unit.FormatDuration)
		addIfSet(item, "loss", l.Loss, unit.FormatFraction)
		addIfSet(item, "bandwidth", l.Bandwidth, unit.FormatBandwidth)
		addIfSet(item, "queue", l.Queue, func(n int) string { return unit.FormatNumber(float64(n)) })
		addIfSet(item, "cost", l.Cost, unit.FormatNumber)
		links.items = append(links.items, item)
	}
	m.add("nodes", nodes)
	m.add("links", links)
	return nil
}

func addIfSet[T any](m *value, key string, v *T, format func(T) string) {
	if v != nil {
		m.add(key, m.scalar(format(*v)))
	}
}
