package daemon

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/reexec"
	"github.com/ndnlab/ndnlab/internal/testenv"
)

// A failure means that this package has come to import one that is initialised late.
func TestAnEarlyRouterInitialisesNoLargeLibrary(t *testing.T) {
	initialised := func(env ...string) string {
		cmd := exec.Command(testenv.Binary(t), string(reexec.Router))
		cmd.Env = append(env, "GODEBUG=inittrace=1")
		return string(must(cmd.CombinedOutput()))
	}
	early, late := initialised(reexec.Early+"=1"), initialised()
	for _, library := range []string{"github.com/distribution/reference", "github.com/prometheus/procfs", "gonum.org/v1/plot "} {
		if strings.Contains(early, library) || !strings.Contains(late, library) {
			t.Errorf("%s is initialised early, or not at all:\n%s", library, early)
		}
	}
}
