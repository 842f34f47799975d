package papers_test

import (
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

func TestABadParameterIsRefusedWithWhatIsAllowed(t *testing.T) {
	for scheme, want := range map[string][]string{
		"placement: {name: hot, alpha: 1.5}":       {"alpha", "0 to 1"},
		"placement: {name: hot, beta: 0.2}":        {"beta", "alpha", "period"},
		"placement: {name: hotrr, beta: -0.1}":     {"beta", "0 to 1"},
		"placement: {name: hotrr, alpha: .nan}":    {"alpha"},
		"placement: {name: hotrr, period: 0s}":     {"period", "from 1ms to"},
		"placement: {name: cpbsc, period: 48h}":    {"period", "from 1ms to"},
		"placement: {name: cpbsc, windw: 1s}":      {"windw", "window"},
		"placement: {name: st, window: 0s}":        {"window", "from 1ms to"},
		"placement: {name: st-up, history: 0}":     {"history", "1 to 16"},
		"placement: {name: st-down, history: 2.5}": {"history", "whole"},
		"replacement: {name: value, window: -1s}":  {"window", "from 1ms to"},
	} {
		file := testenv.File(t, "bad.yaml", "topology: {generator: {kind: line, nodes: 3}}\ncache:\n  "+scheme+"\n")
		out := testenv.Run(t, t.TempDir(), "run", file, "--runtime", "sim")
		for _, part := range append(want, "bad.yaml:3") {
			if out.Status != 2 || !strings.Contains(out.Stderr, part) {
				t.Errorf("%s: exit status %d, and no %q in %s", scheme, out.Status, part, out.Stderr)
			}
		}
	}
}
