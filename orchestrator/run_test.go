package orchestrator_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"testing"

	"github.com/ndnlab/ndnlab/orchestrator"
)

func ExampleLoad() {
	lab, err := orchestrator.Load("tree", "sweep={cache.placement: [none, lce]}")
	if err != nil {
		log.Fatal(err)
	}
	result, err := lab.Run(context.Background(), orchestrator.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, run := range result.Runs {
		fmt.Println(run.Params["cache.placement"], "has hits:", run.Metrics["cacheHitRatio"] > 0)
	}
	// Output:
	// none has hits: false
	// lce has hits: true
}

func TestRunSavesWhatItReturns(t *testing.T) {
	lab, err := orchestrator.Load("line")
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	result, err := lab.Run(t.Context(), orchestrator.Options{Out: dir})
	if err != nil {
		t.Fatal(err)
	}
	returned, err := result.MarshalJSON()
	if saved, _ := os.ReadFile(filepath.Join(dir, "result.json")); err != nil || !json.Valid(returned) || string(saved) != string(returned) {
		t.Errorf("%v; returned %d bytes and saved %d", err, len(returned), len(saved))
	}

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if result, err := lab.Run(ctx, orchestrator.Options{}); result != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled run gives %v, %v", result, err)
	}
}
