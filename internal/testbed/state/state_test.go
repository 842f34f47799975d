package state

import (
	"errors"
	"os"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"github.com/ndnlab/ndnlab/internal/base/problem"
)

func claim(t *testing.T, name string) *Lease {
	t.Helper()
	lease, err := Claim(name, "netns", 3)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = lease.Release() })
	return lease
}

func TestANameHasOneHolderAtATime(t *testing.T) {
	t.Setenv(variable, t.TempDir())
	var holders, claims atomic.Int32
	var wg sync.WaitGroup
	for range 6 {
		wg.Go(func() {
			for range 30 {
				lease, err := Claim("lab", "netns", 1)
				if errors.Is(err, ErrTaken) && problem.Is(err) {
					continue
				} else if err != nil {
					t.Error(err)
					return
				}
				claims.Add(1)
				if holders.Add(1) != 1 {
					t.Error("two hold the name")
				}
				if r, err := Find("lab"); err != nil || !r.Alive {
					t.Errorf("while held: %+v, %v", r, err)
				}
				holders.Add(-1)
				if err := lease.Release(); err != nil {
					t.Error(err)
				}
			}
		})
	}
	wg.Wait()
	if files, _ := os.ReadDir(location()); claims.Load() == 0 || len(files) != 1 {
		t.Errorf("%d claims left %v", claims.Load(), files)
	}
}

func TestADeadHoldersNameIsListedAndFree(t *testing.T) {
	t.Setenv(variable, t.TempDir())
	if err := claim(t, "lab").lock.Unlock(); err != nil {
		t.Fatal(err)
	}
	records, err := List()
	if err != nil || len(records) != 1 || records[0].Alive {
		t.Fatalf("got %+v, %v", records, err)
	}
	if _, err := records[0].Supervisor(); err == nil {
		t.Error("a dead supervisor's number is offered for a signal")
	}
	if _, err := Find("lab"); err == nil || !strings.Contains(err.Error(), "ndnlab down") {
		t.Errorf("got %v", err)
	}
	claim(t, "lab")
	if held, _ := records[0].Held(); held {
		t.Error("the next holder is taken for the first")
	}
}

func TestFind(t *testing.T) {
	t.Setenv(variable, t.TempDir())
	wantError := func(name, want string) {
		t.Helper()
		if _, err := Find(name); !problem.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("Find(%q): %v, want %q", name, err, want)
		}
	}
	wantError("", "no lab is running")
	if err := claim(t, "../校园").Publish("http://127.0.0.1:1", "secret"); err != nil {
		t.Fatal(err)
	}
	r, err := Find("")
	if err != nil || r.Name != "../校园" || r.Token != "secret" || r.PID != os.Getpid() {
		t.Errorf("got %+v, %v", r, err)
	}
	r.PIDSpace = "elsewhere"
	if _, err := r.Supervisor(); err == nil {
		t.Error("another machine's number is offered for a signal")
	}
	claim(t, "Tree")
	claim(t, "tree")
	wantError("", "Tree, tree")
	wantError("tre", "known: ../校园, Tree, tree")
}

func TestKeysAreSafeAndDistinct(t *testing.T) {
	safe := regexp.MustCompile(`^\w{0,24}-[0-9a-f]{12}$`)
	rapid.Check(t, func(t *rapid.T) {
		a := rapid.String().Draw(t, "name")
		if !safe.MatchString(Key(a)) {
			t.Fatalf("the key is %q", Key(a))
		}
		if b := strings.ToUpper(a); a != b && strings.EqualFold(Key(a), Key(b)) {
			t.Fatalf("%q and %q share a file where case is ignored", a, b)
		}
	})
}
