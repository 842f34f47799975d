package bench

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

// writeOracle writes requests in oracleGeneral, for a tenth as many objects, by Zipf with alpha near 1.
func writeOracle(b *testing.B, requests int, allNew bool) string {
	rng := rand.New(rand.NewPCG(1, 1))
	zipf := rand.NewZipf(rng, 1.0001, 1, uint64(requests/10))
	path := filepath.Join(b.TempDir(), "t.oracleGeneral.bin")
	file, err := os.Create(path)
	testenv.Must(b, err)
	out := bufio.NewWriter(file)
	var record []byte
	for i := range requests {
		id := zipf.Uint64()
		if allNew {
			id = uint64(i)
		}
		record = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint32(record[:0], uint32(i/1000)), id+1)
		record = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint32(record, uint32(1000+id%3000)), math.MaxUint64)
		_, _ = out.Write(record) // Flush reports it
	}
	testenv.Must(b, errors.Join(out.Flush(), file.Close()))
	return path
}

func replay(b *testing.B, trace, size string) (cpu, megabytes, hitRatio float64) {
	out, cpu, megabytes := cost(b, testenv.Binary(b), "run", trace, "--set", "cache.size="+size, "--json")
	var result struct {
		Runs []struct{ CacheHitRatio float64 }
	}
	testenv.Must(b, json.Unmarshal(out, &result))
	return cpu, megabytes, result.Runs[0].CacheHitRatio
}

// BenchmarkTrace replays 10 million requests through one LRU cache, reading
// included. NDNLAB_LIBCACHESIM is libCacheSim's cachesim, to do the same beside it.
func BenchmarkTrace(b *testing.B) {
	const requests = 10_000_000
	long := writeOracle(b, requests, false)
	for _, size := range []string{"10000", "100000"} {
		b.Run("libCacheSim/"+size, func(b *testing.B) {
			peer := testenv.Peer(b, "NDNLAB_LIBCACHESIM")
			var own, theirs float64
			for b.Loop() {
				out, peerCPU, _ := cost(b, peer, long, "oracleGeneral", "lru", size, "--ignore-obj-size", "1", "--num-thread", "1")
				cpu, _, hits := replay(b, long, size)
				_, figure, _ := strings.Cut(string(out), "miss ratio ")
				var misses float64
				if _, err := fmt.Sscanf(figure, "%f", &misses); err != nil || math.Abs(1-misses-hits) > 0.0001 {
					b.Fatalf("the hit ratio is %v, and the peer says %s", hits, out)
				}
				own, theirs = own+cpu, theirs+peerCPU
				b.ReportMetric(hits, "hit-ratio")
			}
			b.ReportMetric(own/float64(b.N), "CPU-s")
			b.ReportMetric(own/theirs, "x-libCacheSim")
		})
	}
	b.Run("rows", func(b *testing.B) {
		short := writeOracle(b, requests/10, false)
		for b.Loop() {
			few, _, _ := replay(b, short, "10000")
			many, _, _ := replay(b, long, "10000")
			b.ReportMetric(many/few, "x-CPU")
		}
	})
	b.Run("names", func(b *testing.B) {
		distinct := writeOracle(b, requests, true)
		for b.Loop() {
			_, megabytes, _ := replay(b, distinct, "10000")
			b.ReportMetric(megabytes*(1<<20)/requests, "B/name")
		}
	})
}
