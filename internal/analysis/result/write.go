package result

import (
	"bufio"
	"io"
	"path/filepath"
	"slices"

	"github.com/ndnlab/ndnlab/internal/base/folder"
)

// Save writes result.json into a folder, and before it the whole form of a packed result.
func (r *Result) Save(dir string) error {
	if !r.Packed {
		return folder.Write(filepath.Join(dir, File), r.WriteJSON)
	}
	if err := folder.Write(filepath.Join(dir, WholeFile), folder.Gzip(r.WriteJSON)); err != nil {
		return err
	}
	lean := *r
	lean.Runs = slices.Clone(r.Runs)
	for i := range lean.Runs {
		run := &lean.Runs[i]
		run.Timeline, run.Nodes, run.Links, run.Catalogs = nil, nil, nil, slices.Clone(run.Catalogs)
		for j := range run.Catalogs {
			run.Catalogs[j].Objects = nil
		}
	}
	return folder.Write(filepath.Join(dir, File), lean.encode)
}

// WriteJSON writes the whole result.
func (r *Result) WriteJSON(w io.Writer) error {
	whole := *r
	whole.Packed = false
	return whole.encode(w)
}

// encode writes the long lists a piece at a time, since package json would hold all their text at once.
func (r *Result) encode(w io.Writer) error {
	out := &indenter{out: bufio.NewWriter(w)}
	frame := *r
	frame.Runs = r.Runs[:0]
	err := out.frame(&frame, list{"runs", len(r.Runs), func(i int) error {
		run := &r.Runs[i]
		frame := *run
		frame.Nodes, frame.Links = run.Nodes[:0], run.Links[:0]
		return out.frame(&frame,
			list{"nodes", len(run.Nodes), func(i int) error { return out.frame(&run.Nodes[i]) }},
			list{"links", len(run.Links), func(i int) error { return out.frame(&run.Links[i]) }})
	}})
	if err != nil {
		return err
	}
	_ = out.out.WriteByte('\n') // Flush reports it
	return out.out.Flush()
}
