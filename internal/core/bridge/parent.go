package bridge

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// Parent is the program that started ndnlab and has schemes of its own, or nil. Like the schemes' names, it is the whole process's.
var Parent *Pipe

// Pipe is the Port to the parent itself. It is safe for concurrent use.
type Pipe struct {
	Schemes []Declaration

	mu  sync.Mutex
	in  *bufio.Reader
	out *bufio.Writer
	tap func(router int, answer []byte)
}

// Adopt reads a parent's first line, and registers its schemes.
func Adopt(in io.Reader, out io.Writer) error {
	p := &Pipe{in: bufio.NewReader(in), out: bufio.NewWriterSize(out, 32<<10)}
	var hello struct {
		Protocol int           `json:"protocol"`
		Schemes  []Declaration `json:"schemes"`
	}
	line, _ := p.in.ReadBytes('\n') // what there is does not parse
	if json.Unmarshal(line, &hello) != nil || hello.Protocol != Protocol {
		return &problem.Error{File: "--bridge", Cause: fmt.Sprintf("the first line of standard input is %.100q", line), Remedy: `send {"protocol": 1, "schemes": […]}, as docs/bridge.md describes`}
	}
	p.Schemes, Parent = hello.Schemes, p
	return Register(p.Schemes, p)
}

// Tell implements Port.
func (p *Pipe) Tell(lines []byte) {
	p.mu.Lock()
	defer p.mu.Unlock()
	_, _ = p.out.Write(lines) // the next Ask finds that the parent has gone
}

// Ask implements Port.
func (p *Pipe) Ask(router int, lines []byte) []byte {
	p.mu.Lock()
	defer p.mu.Unlock()
	_, _ = p.out.Write(lines) // Flush reports it
	var answer []byte
	err := p.out.Flush()
	if err == nil {
		answer, err = p.in.ReadBytes('\n')
	}
	if err != nil {
		return []byte(`{"error":"the program that has its logic has gone"}`)
	}
	if p.tap != nil {
		p.tap(router, answer)
	}
	return answer
}

// Tap shows f every answer, until it is called with nil.
func (p *Pipe) Tap(f func(router int, answer []byte)) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.tap = f
}

// BeginRun tells the parent that the instances so far have ended.
func (p *Pipe) BeginRun(number int, seed uint64) {
	p.Tell(fmt.Appendf(nil, `{"on":"run","number":%d,"seed":%d}`+"\n", number, seed))
}

// Finish sends the last line, which holds a result.
func (p *Pipe) Finish(result []byte) error {
	line := bytes.NewBufferString(`{"on":"result","result":`)
	if err := json.Compact(line, result); err != nil {
		return err
	}
	p.Tell(append(line.Bytes(), '}', '\n'))
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.out.Flush()
}

// Runs reports whether any router of a lab has one of the parent's schemes.
func Runs(lab *plan.Lab) bool {
	return Parent != nil && slices.ContainsFunc(Parent.Schemes, func(d Declaration) bool {
		return slices.ContainsFunc(lab.Routers, func(r plan.Router) bool {
			return r.Cache.Placement.Name == d.Name || r.Cache.Replacement.Name == d.Name
		})
	})
}
