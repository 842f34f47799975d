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
	entry *value // as it stands under files
	keptSpec
}

func (v *value) path() string {
	if filepath.IsAbs(v.text) {
		return v.text
	}
	return filepath.Join(v.from.dir, filepath.FromSlash(v.text))
}

// find returns the entry for a file: the one made before, the lab's own, or what read makes.
func (fs *files) find(spec *fileSpec, name text, column string, isTrace bool, f *findings, read func(entry *value) bool) keptSpec {
	fs.Lock()
	defer fs.Unlock()
	matches := func(k keptSpec) bool { return k.Name.v == name.v && k.Column.v == column && k.Path.given() == isTrace }
	if i := slices.IndexFunc(fs.kept, func(k keptFile) bool { return matches(k.keptSpec) }); i >= 0 {
		return fs.kept[i].keptSpec
	}
	entry := name.at.mapping()
	if i := slices.IndexFunc(spec.Files, matches); i >= 0 && !name.at.from.flag {
		entry = asList(spec.at.get("files")).items[i]
	} else {
		entry.add("name", name.at)
		if column != "" {
			entry.add("column", entry.scalar(column))
		}
		if !read(entry) {
			return keptSpec{}
		}
	}
	if path := entry.get("path"); path != nil {
		if abs, err := filepath.Abs(path.path()); err == nil {
			entry = entry.with("path", path.scalar(abs))
		}
	}
	before := f.count
	kept := decodeInto[keptSpec](&decoder{findings: f, path: []string{name.v}}, entry, &field{})
	if f.count > before {
		return keptSpec{}
	}
	fs.kept = append(fs.kept, keptFile{entry: entry, keptSpec: kept})
	return kept
}

func (fs *files) topology(spec *fileSpec, f *findings) ([]nodeSpec, []linkSpec) {
	name, column := spec.Topology.File, spec.Topology.Column.v
	kept := fs.find(spec, name, column, false, f, func(entry *value) bool {
		text, notes, err := textfile.Read(name.at.path(), topology.MaxFileSize)
		if err == nil {
			f.noteAll(notes)
			err = importInto(entry, name.at.path(), text, column, f)
		}
		if err != nil {
			f.pass(name.at, "topology.file", err)
		}
		return err == nil
	})
	return kept.Nodes, kept.Links
}

func (fs *files) trace(spec *fileSpec, name text, f *findings) string {
	return fs.find(spec, name, "", true, f, func(entry *value) bool {
		entry.add("path", name.at)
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
		entry := at.mapping()
		entry.add("name", at.scalar(n.Name))
		if n.CacheSize != nil {
			entry.add("cache", at.mapping().with("size", at.scalar(unit.FormatNumber(float64(*n.CacheSize)))))
		}
		if n.Position != nil {
			entry.add("position", at.list(at.scalar(unit.FormatNumber(n.Position.X)), at.scalar(unit.FormatNumber(n.Position.Y))))
		}
		nodes.items = append(nodes.items, entry)
	}
	for _, l := range g.Links {
		entry := at.mapping()
		entry.add("from", nodes.items[l.From].items[0])
		entry.add("to", nodes.items[l.To].items[0])
		addIfSet(entry, "delay", l.Delay, unit.FormatDuration)
		addIfSet(entry, "jitter", l.Jitter, unit.FormatDuration)
		addIfSet(entry, "loss", l.Loss, unit.FormatFraction)
		addIfSet(entry, "bandwidth", l.Bandwidth, unit.FormatBandwidth)
		addIfSet(entry, "queue", l.Queue, func(n int) string { return unit.FormatNumber(float64(n)) })
		addIfSet(entry, "cost", l.Cost, unit.FormatNumber)
		links.items = append(links.items, entry)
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
