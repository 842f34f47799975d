package docs_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

var update = flag.Bool("update", false, "rewrite the tables of docs/schemes.md")

type listed struct {
	Name, Doc, Source string
	Aliases           []string
	Params            []struct{ Name, Doc, Default string }
}

func TestSchemesPageMatchesList(t *testing.T) {
	const marker = "<!-- Made from here on by: go test ./test/docs -run Schemes -update -->\n"
	path := filepath.Join(testenv.Root(t), "docs", "schemes.md")
	page := read(t, path)
	intro, _, _ := strings.Cut(page, marker)
	var want strings.Builder
	want.WriteString(intro + marker)
	all := testenv.JSON[map[string][]listed](t, "list")
	for _, kind := range []string{"Placement", "Replacement", "Forwarding", "Sizing", "Sharing"} {
		fmt.Fprintf(&want, "\n## %s\n\n| Name | Rule | Parameters | Follows |\n|---|---|---|---|\n", kind)
		for _, s := range all[strings.ToLower(kind)] {
			var params []string
			for _, p := range s.Params {
				params = append(params, fmt.Sprintf("`%s: %s` %s", p.Name, p.Default, p.Doc))
			}
			names := strings.Join(append([]string{s.Name}, s.Aliases...), "`, `")
			fmt.Fprintf(&want, "| `%s` | %s | %s | %s |\n", names, s.Doc, strings.Join(params, "<br>"), s.Source)
		}
	}
	if *update {
		if err := os.WriteFile(path, []byte(want.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if page != want.String() {
		t.Error("docs/schemes.md is out of date: go test ./test/docs -run Schemes -update")
	}
}
