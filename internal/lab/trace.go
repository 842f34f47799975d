package lab

import "github.com/ndnlab/ndnlab/internal/trace"

func (p *planner) attachTrace() {
	t := p.spec.Trace
	if t == nil {
		return
	}
	path := p.files.trace(p.spec, t.File, p.findings)
	notes, err := trace.Attach(p.lab, path, trace.Options{Speed: t.Speed.v, Spread: t.Consumers.v == "spread"})
	if err != nil {
		p.pass(t.File.at, "trace", err)
	}
	p.noteAll(notes)
}
