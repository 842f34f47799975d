package runtime

import (
	"fmt"
	"strings"
	"testing"
)

func TestTailKeepsTheLastWholeLines(t *testing.T) {
	tail := NewTail()
	for i := range 100000 {
		fmt.Fprintln(tail, "line", i)
	}
	tail.End()
	if got := tail.Last(2); got != "line 99998\nline 99999" {
		t.Errorf("the last lines are %q", got)
	}
	if all := tail.String(); len(all) > 2*tailSize || !strings.HasPrefix(all, "line ") {
		t.Errorf("it holds %d bytes, from %.10q", len(all), all)
	}
	fmt.Fprintln(tail, strings.Repeat("x", 1<<20))
	if all := tail.String(); len(all) > 2*tailSize || !strings.HasSuffix(all, "x\n") {
		t.Errorf("after one long line it holds %d bytes", len(all))
	}
}
