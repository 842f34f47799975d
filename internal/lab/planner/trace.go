package planner

import (
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/lab/spec"
	"github.com/ndnlab/ndnlab/internal/lab/syntax"
	"github.com/ndnlab/ndnlab/internal/lab/trace"
)

func unlessAuto(word string) string {
	if word == "auto" {
		return ""
	}
	return word
}

// ReadTrace reads the trace that a file names, for a lab that may be nil. It returns nil after a fault.
func ReadTrace(file *spec.Lab, files *Files, lab *plan.Lab, f *syntax.Findings) *trace.Trace {
	t := file.Trace
	source := trace.Source{
		Format: unlessAuto(t.Format.Value), Columns: t.Columns.Chosen(), AllOps: t.Ops.Value == "all", Consumers: unlessAuto(t.Consumers.Value),
		Sample: t.Sample.Value, IgnoreSizes: t.Sizes.Value == "ignore",
	}
	for _, part := range t.File.Parts {
		source.Parts = append(source.Parts, trace.Part{Path: files.pathOf(file, part.Name, f), Consumer: part.Consumer.Value})
	}
	read, err := trace.Read(source, lab, files.Progress)
	switch {
	case err != nil && t.File.Src.From.Flag: // the file's own name says enough
		f.Keep(err)
		return nil
	case err != nil:
		f.Pass(t.File.Src, "trace", err)
		return nil
	}
	f.NoteAll(read.Notes)
	return read
}

func (p *planner) readTrace() {
	if p.file.Trace != nil && p.Count == 0 {
		p.trace = ReadTrace(p.file, p.files, p.lab, p.Findings)
	}
}

func (p *planner) attachTrace() {
	if p.trace == nil {
		return
	}
	t, warmup := p.file.Trace, p.file.Run.Warmup
	if _, most, _ := p.trace.Sizes(); most > 0 && !t.Chunked.Value {
		for i := range p.lab.Catalogs {
			c := &p.lab.Catalogs[i]
			c.ChunkSize = min(largestChunk, maxNameAndChunk-longestName(c))
			if most > int64(c.ChunkSize) {
				p.lab.CutAt = c.ChunkSize
			}
		}
	}
	notes, err := p.trace.Attach(p.lab, trace.Options{
		Timing: unlessAuto(t.Timing.Value), Speed: t.Speed.Value, Chunked: t.Chunked.Value, WarmupRequests: warmup.Requests, WarmupShare: warmup.Share,
	})
	if err != nil {
		p.Pass(t.File.Src, "trace", err)
	}
	p.NoteAll(notes)
}
