package bench

import (
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

// BenchmarkPython runs the built-in tree with LCD written in Python.
func BenchmarkPython(b *testing.B) {
	b.Setenv("NDNLAB", testenv.Binary(b))
	b.Setenv("PYTHONPATH", filepath.Join(testenv.Root(b), "python"))
	for b.Loop() {
		out, _, _ := cost(b, testenv.Tool(b, "python3"), filepath.Join(testenv.Root(b), "bench", "testdata", "decisions.py"))
		rate, err := strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
		testenv.Must(b, err)
		b.ReportMetric(rate, "decisions/s")
	}
}
