package labrouter

import (
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/agent/reexec"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

// Go initialises whichever package is ready and first by path. A failure means
// that this package has come to wait for one that is late in that order, or that
// a library with a costly init has come before it.
func TestAnEarlyRouterInitialisesNoLargeLibrary(t *testing.T) {
	const budget = 260 << 10 // bytes; a tenth to spare
	initialised := func(env ...string) (trace string, bytes int) {
		cmd := exec.Command(testenv.Binary(t), string(reexec.Router))
		cmd.Env = append(env, "GODEBUG=inittrace=1")
		trace = string(must(cmd.CombinedOutput()))
		for _, m := range regexp.MustCompile(`(\d+) bytes`).FindAllStringSubmatch(trace, -1) {
			bytes += must(strconv.Atoi(m[1]))
		}
		return trace, bytes
	}
	early, few := initialised(reexec.Early + "=1")
	late, all := initialised()
	if few > budget || all < 2*budget {
		t.Errorf("packages allocate %d bytes before an early router, and %d in all:\n%s", few, all, early)
	}
	for _, library := range []string{"github.com/distribution/reference", "github.com/prometheus/procfs", "gonum.org/v1/plot ", "net/http "} {
		if strings.Contains(early, library) || !strings.Contains(late, library) {
			t.Errorf("%s is initialised early, or not at all:\n%s", library, early)
		}
	}
}
