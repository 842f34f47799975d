package machine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/testbed/runtime"
	"github.com/ndnlab/ndnlab/internal/testbed/state"
)

// The states of a lab.
const (
	Starting  = "starting"
	Running   = "running"
	Abandoned = "abandoned" // its supervisor has gone without removing it
	Foreign   = "foreign"   // another user's, or started from another machine or container
)

// Lab is a lab of which something exists.
type Lab struct {
	Name    string    `json:"name"`
	Runtime string    `json:"runtime"`
	State   string    `json:"state"`
	Routers int       `json:"routers"`
	Started time.Time `json:"started"`
	URL     string    `json:"url,omitempty"`

	owner  string
	record state.Record
}

// List returns the labs in the state folder and in the runtimes, by name. With
// an error it still returns those that it could find.
func List(ctx context.Context) ([]Lab, error) {
	labs, own := []Lab{}, state.Owner()
	var errs []error
	type listing struct {
		runtime string
		found   []runtime.Found
		err     error
	}
	for _, l := range askAll(func(r runtime.Runtime) listing {
		found, err := r.List(ctx)
		return listing{r.Name(), found, err}
	}) {
		if l.err != nil && !errors.Is(l.err, runtime.ErrAbsent) {
			cause, _ := problem.Explain(l.err)
			errs = append(errs, fmt.Errorf("cannot list %s labs: %s", l.runtime, cause))
		}
		for _, f := range l.found {
			lab := Lab{Name: f.Name, Runtime: l.runtime, State: Abandoned, Routers: f.Routers, Started: f.Started, owner: f.Owner}
			if f.Owner != own && f.Owner != "" {
				lab.State = Foreign
			}
			labs = append(labs, lab)
		}
	}
	// Read last, so that a lab which started meanwhile is not taken for abandoned.
	records, err := state.List()
	for _, r := range records {
		lab := Lab{Name: r.Name, Runtime: r.Runtime, State: Abandoned, Routers: r.Routers, Started: r.Started, owner: own, record: r}
		if r.Alive && r.URL == "" {
			lab.State = Starting
		} else if r.Alive {
			lab.State, lab.URL = Running, r.URL
		}
		labs = slices.DeleteFunc(labs, func(l Lab) bool { return l.Name == r.Name && l.Runtime == r.Runtime && l.owner == own })
		labs = append(labs, lab)
	}
	slices.SortStableFunc(labs, func(a, b Lab) int { return strings.Compare(a.Name, b.Name) })
	return labs, errors.Join(append(errs, err)...)
}

// Own leaves out the foreign labs.
func Own(labs []Lab) []Lab {
	return slices.DeleteFunc(slices.Clone(labs), func(l Lab) bool { return l.State == Foreign })
}

// Select returns what a command's NAME means: the user's own lab of that name,
// and a foreign one only if it is named and there is no other.
func Select(labs []Lab, name string) ([]Lab, error) {
	if own := Own(labs); name == "" || slices.ContainsFunc(own, func(l Lab) bool { return l.Name == name }) {
		labs = own
	}
	var names []string
	for _, l := range labs {
		names = append(names, l.Name)
	}
	names = slices.Compact(names)
	i, err := state.Pick(name, names)
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(slices.Clone(labs), func(l Lab) bool { return l.Name != names[i] }), nil
}
