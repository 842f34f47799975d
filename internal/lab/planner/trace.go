package planner

import "github.com/ndnlab/ndnlab/internal/lab/trace"

func (p *planner) attachTrace() {
	t := p.file.Trace
	if t == nil {
		return
	}
	path := p.files.trace(p.file, t.File, p.Findings)
	notes, err := trace.Attach(p.lab, path, trace.Options{Speed: t.Speed.Value, Spread: t.Consumers.Value == "spread"})
	if err != nil {
		p.Pass(t.File.Src, "trace", err)
	}
	p.NoteAll(notes)
}
