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

// cell is a name as Write gives it. An apostrophe of its own is doubled, so that no two names share a cell.
func cell(name string) string {
	if strings.HasPrefix(name, "'") {
		return "'" + name
	}
	return textfile.Inert(name)
}

func (r *routers) lookup(name string) (int, bool) {
	if i, ok := r.exact[name]; ok {
		return i, true
	}
	i, ok := r.folded[textfile.Fold(name)]
	return i, ok && i >= 0
}

var generated = textfile.Pattern(`^r\d+$`)

// has takes a generator's names for routers when there is no lab.
func (r *routers) has(name string) bool {
	if r == nil {
		return generated().MatchString(name)
	}
	_, ok := r.lookup(name)
	return ok
}

func (r *routers) find(name string, at place) (int, error) {
	if i, ok := r.lookup(name); ok {
		return i, nil
	}
	remedy := problem.Suggest(name, r.names)
	if at.line > 0 {
		remedy += "; if the column holds clients' ids, set trace.consumers to spread, and if it holds something else, set trace.columns"
	}
	return 0, &problem.Error{File: at.path, Line: at.line, Cause: fmt.Sprintf("the consumer %.80q is not a node of the lab", name), Remedy: remedy}
}
