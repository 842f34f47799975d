//go:build long

package faults

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/testutil/rig"
)

func TestTwoLabsAtOnce(t *testing.T) {
	inEach(t, func(t *testing.T, r *rig.Rig, runtime string) {
		// Of two with one name, one is refused and the other is left alone.
		lab := r.Line(3)
		a, b := r.Start("up", lab, "--runtime", runtime), r.Start("up", lab, "--runtime", runtime)
		other := r.Start("run", lab, "--runtime", runtime, "--set", "run.duration=500ms", "--json", "--name", strings.ToLower(r.Name))
		won, lost := a.Wait(), b.Wait()
		if won.Status != 0 {
			won, lost = lost, won
		}
		wantFailure(t, won, 0)
		wantFailure(t, lost, 2, "already")
		wantWhole(t, other.Wait())
		if got := state(t, r); got != "running" {
			t.Errorf("the lab that won is %q", got)
		}
		rig.JSON[struct{}](t, r.Run("down", "--all", "--json"))
		rig.Eventually(t, "processes left", func() []string { return r.Left("netns") })
		r.WantNothingLeft(runtime)
	})
}

func TestAnotherUsersLabIsLeftAlone(t *testing.T) {
	t.Parallel()
	theirs, ours := rig.New(t, "docker"), rig.New(t, "docker")
	ours.Name = theirs.Name
	measuring(theirs, "docker")
	before := theirs.Containers()
	wantWhole(t, ours.Run(brief(ours, "docker")...))
	if got := state(t, ours); got != "foreign" {
		t.Errorf("ls says %q", got)
	}
	rig.JSON[struct{}](t, ours.Run("down", "--all", "--json"))
	if after := theirs.Containers(); !slices.Equal(before, after) || !theirs.Measuring() {
		t.Errorf("their containers were %v, and are %v", before, after)
	}
}

func TestHostileNamesStayText(t *testing.T) {
	inEach(t, func(t *testing.T, r *rig.Rig, runtime string) {
		names := []string{"<script>alert(1)</script>", "=1+1", "../x", "$(touch x)", "北京 核心", "R1", "r1", strings.Repeat("long ", 11) + "name!"}
		r.Name = "../$(touch x) 校园=" + r.Name
		lab := fmt.Sprintf("name: %q\ntopology:\n  links:\n", r.Name)
		for _, name := range names[1:] {
			lab += fmt.Sprintf("    - {from: %q, to: %q}\n", names[0], name)
		}
		rig.JSON[struct{}](t, r.Run("up", r.File("lab.yaml", lab), "--runtime", runtime, "--json"))
		if got := state(t, r); got != "running" {
			t.Errorf("ls says %q", got)
		}
		plain := regexp.MustCompile(`^ndnlab-[\w-]+$`)
		for i := 0; runtime == "docker" && i < len(names); i++ {
			if got := r.Containers(names[i]); len(got) != 1 || !plain.MatchString(got[0]) {
				t.Errorf("%q has the containers %q", names[i], got)
			}
		}
		if removed := rig.JSON[struct{ Removed []string }](t, r.Run("down", r.Name, "--json")).Removed; !slices.Equal(removed, []string{r.Name}) {
			t.Errorf("down removed %q", removed)
		}
		rig.Eventually(t, "left after down", func() []string { return r.Left(runtime) })
		if files, _ := filepath.Glob(filepath.Join(r.Dir, "*")); len(files) != 3 {
			t.Errorf("want only the executable, the lab and the state: %q", files)
		}
	})
}

func TestALabPastALimitIsRefusedBeforeItStarts(t *testing.T) {
	inEach(t, func(t *testing.T, r *rig.Rig, runtime string) {
		r.Prepare = func(cmd *exec.Cmd) {
			cmd.Path, cmd.Args = "/bin/sh", append([]string{"sh", "-c", `ulimit -n 128 && exec "$@"`, "sh"}, cmd.Args...)
		}
		wantFailure(t, r.Run("run", r.Line(40), "--runtime", runtime, "--out", "out"), 2, "40 routers need", "ulimit -n")
		r.WantNothingLeft(runtime)
		if _, err := os.Stat(filepath.Join(r.Dir, "out", "result.json")); err == nil {
			t.Error("a result was saved")
		}
	})
}
