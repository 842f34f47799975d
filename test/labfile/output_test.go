package labfile_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"sigs.k8s.io/yaml"

	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

func TestYAMLHoldsWhatJSONDoes(t *testing.T) {
	odd := testenv.File(t, "odd.yaml", `topology: {links: [{from: "NO", to: "007"}, {from: "007", to: "a: \uFFFE 😀 #"}]}`)
	for _, args := range [][]string{{"list"}, {"schema"}, {"--version"}, {"validate", odd}, {"run", "line", "--runtime", "sim"}} {
		out := testenv.Run(t, t.TempDir(), append(args, "--yaml")...)
		var got any
		testenv.Must(t, yaml.Unmarshal([]byte(out.Stdout), &got))
		if diff := cmp.Diff(testenv.JSON[any](t, args...), got); diff != "" || json.Valid([]byte(out.Stdout)) {
			t.Errorf("%v: %s%s", args, out.Stderr, diff)
		}
	}
	if out := testenv.Run(t, "", "list", "--json", "--yaml"); out.Status != 2 || !strings.Contains(out.Stderr, "not both") {
		t.Errorf("%+v", out)
	}
}

func TestVersionFlag(t *testing.T) {
	if flag, command := testenv.Run(t, "", "--version"), testenv.Run(t, "", "version"); flag != command || flag.Status != 0 {
		t.Errorf("%+v, but %+v", flag, command)
	}
}
