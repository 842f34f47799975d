//go:build long

package papers_test

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/analysis/result"
	"github.com/ndnlab/ndnlab/internal/study/reproduce"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

func readFile(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// rerun makes a quick run, and checks what every paper's must have.
func rerun(t *testing.T, paper string, figures ...string) (r reproduce.Report) {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "out")
	r = testenv.JSON[reproduce.Report](t, "reproduce", paper, "--quick", "--out", dir)
	page, table := readFile(t, dir, "report.html"), readFile(t, dir, "claims.csv")
	var saved reproduce.Report
	if err := json.Unmarshal([]byte(readFile(t, dir, "claims.json")), &saved); err != nil || !slices.Equal(saved.Claims, r.Claims) {
		t.Errorf("claims.json differs from what was printed (%v)", err)
	}
	if len(r.Claims) < 10 || len(r.Sensitivity) < 3 || !strings.Contains(page, "This is a quick run") {
		t.Errorf("%d claims, %d settings, or no caution", len(r.Claims), len(r.Sensitivity))
	}
	for _, c := range r.Claims {
		known := slices.Contains([]reproduce.Verdict{"holds", "same direction but another size", "does not hold", "undecided"}, c.Verdict)
		if !known || c.Paper == nil || c.Settled || c.Low > c.Measured || c.Measured > c.High || !strings.Contains(table, c.Claim) {
			t.Errorf("%+v", c)
		}
	}
	for _, figure := range figures {
		file := "figures/figure-" + figure
		if !strings.HasPrefix(readFile(t, dir, file+".svg"), "<svg") || !strings.HasPrefix(readFile(t, dir, file+".pdf"), "%PDF") || !strings.Contains(page, file) {
			t.Errorf("%s is damaged, or not on the page", file)
		}
	}
	return r
}

func claim(t *testing.T, r reproduce.Report, text string) reproduce.Claim {
	t.Helper()
	at := slices.IndexFunc(r.Claims, func(c reproduce.Claim) bool { return c.Claim == text })
	if at < 0 {
		t.Fatalf("no claim %q", text)
	}
	return r.Claims[at]
}

// agreesWithThePage holds a quick run's verdicts against the full run's, which the manual has.
func agreesWithThePage(t *testing.T, r reproduce.Report, page string) {
	t.Helper()
	text, decided := readFile(t, testenv.Root(t), "docs", page), 0
	for _, c := range r.Claims {
		if c.Verdict == reproduce.Undecided {
			continue
		}
		decided++
		if !regexp.MustCompile(`\| ` + regexp.QuoteMeta(c.Claim) + ` \|.*\| ` + string(c.Verdict) + `( \?)? \|`).MatchString(text) {
			t.Errorf("%s does not have %+v", page, c)
		}
	}
	if decided == 0 {
		t.Error("nothing is decided")
	}
}

func TestReproduceST(t *testing.T) {
	t.Parallel()
	r := rerun(t, "st", "7a", "7b", "7c", "8a", "8b", "8c", "9a", "9b")
	agreesWithThePage(t, r, "sojourn-time.md")

	var saved result.Result
	if err := json.Unmarshal([]byte(readFile(t, r.Folder, "st-rising", "result.json")), &saved); err != nil {
		t.Fatal(err)
	}
	hops := map[string][]float64{}
	for _, run := range saved.Runs {
		hops[run.Params.Text("cache.placement")] = append(hops[run.Params.Text("cache.placement")], run.MeanHops)
	}
	want := 0.0
	for i, lce := range hops["lce"] {
		want += 100 * (1 - hops["st-both"][i]/lce) / float64(len(hops["lce"]))
	}
	if c := claim(t, r, "Rising sizes: ST-both has fewer hops than LCE"); math.Abs(c.Measured-want) > 1e-9 || c.Verdict != reproduce.Holds {
		t.Errorf("%+v, and the saved runs give %v", c, want)
	}

	before := readFile(t, r.Folder, "claims.json")
	for _, c := range []struct {
		args   string
		status int
		says   string
	}{
		{"st --quick", 2, "never overwritten"},
		{"st --resume", 2, "changed"}, // a full run is not made of quick ones
		{"hotrr --quick --resume", 2, "never overwritten"},
		{"st --quick --resume", 0, "Rising sizes: ST-both has fewer hops than LCE"},
	} {
		out := testenv.Run(t, t.TempDir(), append(strings.Fields("reproduce "+c.args), "--out", r.Folder)...)
		if out.Status != c.status || !strings.Contains(out.Stdout+out.Stderr, c.says) || readFile(t, r.Folder, "claims.json") != before {
			t.Errorf("%s in the same folder: %+v", c.args, out)
		}
	}
}

func TestReproduceRefusesBeforeItStarts(t *testing.T) {
	for args, want := range map[string]string{"hotr": "hotrr", "st --jobs 0": "1 or more", "st --resume": "--out", "": "reproduce"} {
		dir := t.TempDir()
		out := testenv.Run(t, dir, strings.Fields("reproduce "+args)...)
		if left, _ := os.ReadDir(dir); out.Status != 2 || !strings.Contains(out.Stderr, want) || len(left) > 0 {
			t.Errorf("%q: %+v, and left %v", args, out, left)
		}
	}
}

func TestReproduceHotRR(t *testing.T) {
	t.Parallel()
	r := rerun(t, "hotrr", "2", "3", "4", "5", "6", "7")
	agreesWithThePage(t, r, "hotrr.md")
	// The packet-free model finds 9 to 13%.
	if c := claim(t, r, "Hot has fewer hops than LCE"); c.Paper != 21.0 || c.Measured < 7 || c.Measured > 15 || !isOrUndecided(c, reproduce.AnotherSize) {
		t.Errorf("%+v", c)
	}
	if c := claim(t, r, "HotRR has fewer hops than Hot"); c.Measured < 0 || !isOrUndecided(c, reproduce.AnotherSize) {
		t.Errorf("%+v", c)
	}
}

func TestReproduceCPBSC(t *testing.T) {
	t.Parallel()
	r := rerun(t, "cpbsc", "1a", "1b", "2a", "2b", "3a", "3b")
	agreesWithThePage(t, r, "cpbsc.md")
	// With one consumer, the baseline is the paper's.
	if c := claim(t, r, "LCE's hit ratio"); c.Low > 31.1 || c.High < 31.1 || len(r.Calibration) < 4 || r.Calibration[2].Claims[0].Low < 40 {
		t.Errorf("%+v, and calibrated by %+v", c, r.Calibration)
	}
	if c := claim(t, r, "Zipf 0.6: CPBSC has more cache hits than ProbCache"); c.Verdict != reproduce.Undecided {
		t.Errorf("a run that was cut short decides: %+v", c)
	}
	if !slices.ContainsFunc(r.Ablation, func(p reproduce.Part) bool {
		return p.Forwarding == "flood" && p.Placement == "cpbsc" && p.Replacement == "value" && p.FewerHops.Mean > 0
	}) {
		t.Errorf("no gain in %+v", r.Ablation)
	}
}

func isOrUndecided(c reproduce.Claim, v reproduce.Verdict) bool {
	return c.Verdict == v || c.Verdict == reproduce.Undecided
}
