package run

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

func TestRedrawGivesTheSameFiles(t *testing.T) {
	dir := workdir(t, small)
	ndnlab(t, dir, 0, "run lab.yaml --out a --sweep cache.placement=lce,lcd --repeat 2")
	before := files(t, filepath.Join(dir, "a"))
	for name := range before {
		if name != result.File && name != "resolved.yaml" {
			if err := os.Remove(filepath.Join(dir, "a", name)); err != nil {
				t.Fatal(err)
			}
		}
	}
	ndnlab(t, dir, 0, "report a")
	if !maps.Equal(before, files(t, filepath.Join(dir, "a"))) {
		t.Error("the files differ")
	}
	for _, name := range []string{"topology", "latency-cdf", "timeline", "cacheHitRatio"} {
		contains(t, before["report.html"], before["figures/"+name+".svg"], "figures/"+name)
		contains(t, before["figures/"+name+".pdf"], "%PDF-", "%%EOF")
	}
	if outside := regexp.MustCompile(`src=|<link|url\(|@import`).FindString(before["report.html"]); outside != "" {
		t.Errorf("the page needs another file: %s", outside)
	}
}

func TestComparisonPairsRuns(t *testing.T) {
	dir := workdir(t, small)
	ndnlab(t, dir, 0, "run lab.yaml --out before --repeat 3")
	ndnlab(t, dir, 0, "run lab.yaml --out after --repeat 2 --set topology.link.delay=4ms")
	contains(t, ndnlab(t, dir, 0, "report before after/result.json --out both").Stdout, "after − before")
	contains(t, read(t, dir, "both", "figures", "latency-cdf.svg"), ">before<", ">after<")
	for _, row := range rows(t, dir, "both", "differences.csv") {
		if row["n"] != "2" && row["metric"] != "offPathHitShare" || row["metric"] == "requests" && row["mean"] != "0" || row["metric"] == "meanLatencyMs" && number(t, row["mean"]) < 3 {
			t.Errorf("got %v", row)
		}
	}
}

func TestBadResultsAreRefused(t *testing.T) {
	dir := workdir(t, small)
	ndnlab(t, dir, 0, "run lab.yaml --runtime sim --out a")
	good := read(t, dir, "a", result.File)
	for path, want := range map[string]string{
		"nowhere":  "no such file",
		".":        "no result.json",
		"lab.yaml": "damaged",
		testenv.File(t, result.File, good[:len(good)/2]):                                     "damaged",
		testenv.File(t, result.File, strings.Replace(good, `"format": 1`, `"format": 2`, 1)): "newer ndnlab",
	} {
		contains(t, ndnlab(t, dir, 2, "report a", path).Stderr, path, want)
	}
}

// Releases saved these. They are never to be changed.
func TestFormat1OpensWhole(t *testing.T) {
	opensWhole(t, "format1", func(path string) string { return read(t, path, result.File) })
	opensWhole(t, "format1-packed", func(path string) string {
		packed, err := gzip.NewReader(strings.NewReader(read(t, path, result.WholeFile)))
		testenv.Must(t, err)
		whole, err := io.ReadAll(packed)
		testenv.Must(t, err)
		return string(whole)
	})
}

func opensWhole(t *testing.T, name string, text func(path string) string) {
	t.Helper()
	path, err := filepath.Abs(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	r, err := result.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	var written bytes.Buffer
	var then, now any
	if err := errors.Join(r.WriteJSON(&written), json.Unmarshal(written.Bytes(), &now), json.Unmarshal([]byte(text(path)), &then)); err != nil {
		t.Fatal(err)
	}
	kept(t, "result", then, now)

	dir := t.TempDir()
	ndnlab(t, dir, 0, "report --out drawn", path)
	ndnlab(t, dir, 0, "run --out again", filepath.Join(path, "resolved.yaml"))
	again := saved(t, dir, "again")
	if len(again.Runs) != len(r.Runs) || again.Runs[0].Requests != r.Runs[0].Requests {
		t.Errorf("the saved lab now makes %d runs, the first of %d requests", len(again.Runs), again.Runs[0].Requests)
	}
}

// kept requires that everything in then is still in now.
func kept(t *testing.T, path string, then, now any) {
	t.Helper()
	switch then := then.(type) {
	case map[string]any:
		fields, _ := now.(map[string]any)
		for key, value := range then {
			kept(t, path+"."+key, value, fields[key])
		}
	case []any:
		items, _ := now.([]any)
		if len(items) != len(then) {
			t.Fatalf("%s had %d items, and has %d", path, len(then), len(items))
		}
		for i := range then {
			kept(t, fmt.Sprintf("%s.%d", path, i), then[i], items[i])
		}
	case float64:
		// The summary is worked out afresh, and processors round differently.
		if v, ok := now.(float64); !ok || math.Abs(v-then) > 1e-9*max(math.Abs(then), 1) {
			t.Errorf("%s was %v, and is %v", path, then, now)
		}
	default:
		if then != now {
			t.Errorf("%s was %v, and is %v", path, then, now)
		}
	}
}
