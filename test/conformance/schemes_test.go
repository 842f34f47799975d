package conformance_test

import (
	"os"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/ndnlab/ndnlab/internal/core/schemes"
	"github.com/ndnlab/ndnlab/internal/study/conformance"
	"github.com/ndnlab/ndnlab/internal/testbed/machine"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
	"github.com/ndnlab/ndnlab/node"
	"github.com/ndnlab/ndnlab/orchestrator"
)

func TestMain(m *testing.M) {
	orchestrator.Init()
	os.Exit(m.Run())
}

// builtIn is listed before the faulty schemes are registered.
var builtIn = func() (all []conformance.Subject) {
	for _, role := range []node.Role{node.PlacementRole, node.ReplacementRole, node.ForwardingRole} {
		for _, name := range schemes.Names(role) {
			all = append(all, conformance.Subject{Role: role, Name: name})
		}
	}
	return all
}()

func TestEverySchemeInVirtualTime(t *testing.T) {
	for _, s := range builtIn {
		t.Run(s.String(), func(t *testing.T) {
			if err := orchestrator.Conform(t.Context(), s.Role, s.Name); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestEverySchemeWithRealPackets(t *testing.T) {
	needNetns(t)
	t.Parallel()
	// The runs mostly wait, so more go at once than t.Parallel would allow.
	var runs errgroup.Group
	runs.SetLimit(6)
	for _, s := range builtIn {
		runs.Go(func() error {
			t.Run(s.String(), func(t *testing.T) {
				if err := conformance.Emulated(t.Context(), s, "netns"); err != nil {
					t.Error(err)
				}
			})
			return nil
		})
	}
	_ = runs.Wait() // failures have gone to t
}

func needNetns(t *testing.T) {
	t.Helper()
	if _, err := machine.Choose(t.Context(), "netns"); err != nil {
		testenv.Missing(t, err.Error())
	}
}
