//go:build long

package swarm_test

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/ndnlab/ndnlab/internal/lab"
	"github.com/ndnlab/ndnlab/internal/testbed/conductor"
	"github.com/ndnlab/ndnlab/internal/testbed/runtime"
	"github.com/ndnlab/ndnlab/internal/testbed/swarm"
	"github.com/ndnlab/ndnlab/internal/testutil/rig"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

// shifted makes a router's clock seem years off, since one kernel has only one wall clock.
type shifted struct {
	io.ReadWriteCloser
	years int
}

func shift(text []byte, from, to int) string {
	var pairs []string
	for year := time.Now().Year() - 1; year <= time.Now().Year()+1; year++ {
		pairs = append(pairs, fmt.Sprintf(`"%d-`, year+from), fmt.Sprintf(`"%d-`, year+to))
	}
	return strings.NewReplacer(pairs...).Replace(string(text))
}

func (s shifted) Read(p []byte) (int, error) {
	n, err := s.ReadWriteCloser.Read(p)
	return copy(p, shift(p[:n], 0, s.years)), err
}

func (s shifted) Write(p []byte) (int, error) {
	return io.WriteString(s.ReadWriteCloser, shift(p, s.years, 0))
}

func (c cluster) testClocks(t *testing.T) {
	r := c.rig(t)
	l, err := lab.Load(filepath.Join(r.Dir, r.Line(2)), lab.Options{})
	testenv.Must(t, err)
	p, err := l.Plan(l.Points[0])
	testenv.Must(t, err)
	image := rig.Docker(t, "images", "--format", "{{.Repository}}:{{.Tag}}", "ndnlab-router")[0]
	network, err := swarm.New().Start(t.Context(), p, runtime.Options{Image: image})
	testenv.Must(t, err)
	defer network.Close()
	for i, router := range network.Routers() {
		network.Routers()[i].Stream = shifted{router.Stream, 4 - 8*i}
	}
	s, err := conductor.Start(t.Context(), p, network, conductor.Options{})
	testenv.Must(t, err)
	defer s.Close()
	const slack = 500 * time.Millisecond
	time.Sleep(2 * slack) // so that a router which has not started shows
	for i, router := range network.Routers() {
		ahead, _, err := s.Client(i).Clock(t.Context())
		testenv.Must(t, err)
		if ahead.Abs() < time.Hour {
			t.Fatalf("the clock of %s seems %v ahead", router.Host, ahead)
		}
		before := s.Elapsed()
		counts, err := s.Client(i).Counts(t.Context())
		testenv.Must(t, err)
		if counts.Elapsed < before-slack || counts.Elapsed > s.Elapsed()+slack {
			t.Errorf("%v after the start, the router on %s has run for %v", before, router.Host, counts.Elapsed)
		}
	}
}
