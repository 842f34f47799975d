package orchestrator

import (
	"context"

	"github.com/ndnlab/ndnlab/internal/study/conformance"
	"github.com/ndnlab/ndnlab/node"
)

// Conform runs the suite that every built-in scheme passes on a registered
// scheme, with its default parameters, and returns the first check that fails.
//
// In virtual time: the scheme does not panic, no cache exceeds its capacity,
// every request is answered on lossless links, nothing stays in a PIT, a seed
// gives one result, and memory stops growing under ever new names. That last
// check weighs the process's heap, so call Conform from a test that is not parallel.
//
// For each runtime named, such as "netns" or "docker", a short run with real
// packets must also agree with virtual time. That needs [Init] in TestMain.
func Conform(ctx context.Context, role node.Role, name string, runtimes ...string) error {
	subject := conformance.Subject{Role: role, Name: name}
	if err := conformance.Simulated(ctx, subject); err != nil {
		return err
	}
	for _, runtime := range runtimes {
		if runtime == "sim" {
			continue
		}
		if err := conformance.Emulated(ctx, subject, runtime); err != nil {
			return err
		}
	}
	return nil
}
