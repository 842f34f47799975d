//go:build long

package papers_test

import (
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
	"github.com/ndnlab/ndnlab/orchestrator"
)

func simulate(t *testing.T, lab string, set ...string) orchestrator.Run {
	t.Helper()
	l, err := orchestrator.Load(lab, set...)
	if err != nil {
		t.Fatal(err)
	}
	r, err := l.Run(t.Context(), orchestrator.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return r.Runs[0]
}

// The model has no packets and shares no code with ndnlab. Its figures are means of five seeds.
func TestAgreesWithThePacketFreeModel(t *testing.T) {
	text, err := os.ReadFile(testenv.Shared(t, "reference/model.csv"))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(rows) < 2 || strings.Join(rows[0], " ") != "lab placement replacement cacheHitRatio meanHops" {
		t.Fatal(rows, err)
	}
	for _, row := range rows[1:] {
		t.Run(strings.Join(row[:3], "-"), func(t *testing.T) {
			got := simulate(t, testenv.Shared(t, "reference/"+row[0]+".yaml"), "cache.placement="+row[1], "cache.replacement="+row[2]).Metrics
			wantHits, _ := strconv.ParseFloat(row[3], 64) // a 0 fails below
			wantHops, _ := strconv.ParseFloat(row[4], 64)
			hits, hops := got["cacheHitRatio"]-wantHits, got["meanHops"]/wantHops-1
			t.Logf("hit ratio %+.4f, hops %+.2f%%", hits, 100*hops)
			if math.Abs(hits) > 0.025 || math.Abs(hops) > 0.04 {
				t.Errorf("too far from %v", row)
			}
		})
	}
}
