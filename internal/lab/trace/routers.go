package trace

import (
	"fmt"
	"strings"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/base/textfile"
	"github.com/ndnlab/ndnlab/internal/core/plan"
)

// routers finds the router that a row names.
type routers struct {
	names  []string
	exact  map[string]int
	folded map[string]int // -1 where several differ only in case
}

func routersOf(lab *plan.Lab) *routers {
	r := &routers{exact: map[string]int{}, folded: map[string]int{}}
	for i := range lab.Routers {
		name := lab.Routers[i].Name
		r.names, r.exact[name] = append(r.names, name), i
		if _, taken := r.folded[textfile.Fold(name)]; taken {
			i = -1
		}
		r.folded[textfile.Fold(name)] = i
	}
	for i, name := range r.names {
		r.exact[cell(name)] = i
	}
	return r
}

// cell is a router's name as Write gives it. An apostrophe of its own is doubled, so that no two names share a cell.
func cell(name string) string {
	if strings.HasPrefix(name, "'") {
		return "'" + name
	}
	return textfile.Inert(name)
}

func (r *routers) find(row row, path string) (int, error) {
	if i, ok := r.exact[row.consumer]; ok {
		return i, nil
	}
	if i, ok := r.folded[textfile.Fold(row.consumer)]; ok && i >= 0 {
		return i, nil
	}
	return 0, &problem.Error{
		File: path, Line: row.line, Cause: fmt.Sprintf("the consumer %.80q is not a node of the lab", row.consumer),
		Remedy: problem.Suggest(row.consumer, r.names) + "; if the column holds clients' ids, set trace.consumers to spread",
	}
}
