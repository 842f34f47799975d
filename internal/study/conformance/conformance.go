// Package conformance checks what must hold whichever scheme a lab runs.
package conformance

import (
	"context"
	"fmt"
	"strconv"

	"github.com/ndnlab/ndnlab/internal/base/problem"
	"github.com/ndnlab/ndnlab/internal/core/plan"
	"github.com/ndnlab/ndnlab/internal/core/schemes"
	"github.com/ndnlab/ndnlab/internal/lab"
	"github.com/ndnlab/ndnlab/node"
)

// Subject is a registered scheme. It runs with its default parameters, beside
// the default schemes of the other roles.
type Subject struct {
	Role node.Role
	Name string
}

func (s Subject) String() string { return plan.RoleOf(s.Role).Key + "=" + s.Name }

// Simulated runs the checks in virtual time, and returns the first that fails.
func Simulated(ctx context.Context, s Subject) error {
	for _, check := range []func(context.Context, Subject) error{invariants, boundedState} {
		if err := check(ctx, s); err != nil {
			return fmt.Errorf("%v: %w", s, err)
		}
	}
	return nil
}

// plan makes a lab that runs the subject.
func (s Subject) plan(text string, set ...string) (*plan.Lab, error) {
	if _, ok := schemes.Find(s.Role, s.Name); !ok {
		return nil, &problem.Error{Cause: "no such scheme is registered in that role", Remedy: problem.Suggest(s.Name, schemes.Names(s.Role))}
	}
	l, err := lab.Parse("conformance.yaml", []byte(text), lab.Options{Set: append(set, plan.RoleOf(s.Role).Key+"="+strconv.Quote(s.Name))})
	if err != nil {
		return nil, err
	}
	return l.Plan(l.Points[0])
}
