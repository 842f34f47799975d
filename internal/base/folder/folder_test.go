package folder

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/base/problem"
)

func TestEveryNameGetsANewFolderInsideResults(t *testing.T) {
	t.Chdir(t.TempDir())
	seen := map[string]bool{}
	for _, name := range []string{"../x", "/etc/x", "..", "", "-rf", "$(x)", "<script>", `a\b`, "a\x00b", "北京 网络", strings.Repeat("长", 300), "x", "x"} {
		dir, err := Make("", name)
		if err != nil || filepath.Dir(dir) != parent || seen[dir] || strings.ContainsAny(filepath.Base(dir), `./\$<> `) {
			t.Errorf("%q went to %q, %v", name, dir, err)
		}
		if seen[dir] = true; Latest(name) != dir {
			t.Errorf("the latest of %q is %q, not %q", name, Latest(name), dir)
		}
	}
	if dir := Latest("a"); dir != "" {
		t.Errorf("another lab's %s was found", dir)
	}
}

func TestUnwritableFolderIsBadInput(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	if err := WriteBytes(file, nil); err != nil {
		t.Fatal(err)
	}
	for _, dir := range []string{file, filepath.Join(file, "below")} {
		if _, err := Make(dir, "lab"); !problem.Is(err) {
			t.Errorf("%s: %v", dir, err)
		}
	}
}

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "result")
	if err := WriteBytes(path, []byte("old")); err != nil {
		t.Fatal(err)
	}
	failure := errors.New("failure")
	err := Write(path, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 1<<20))
		return errors.Join(err, failure)
	})
	content, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(dir); !errors.Is(err, failure) || string(content) != "old" || len(entries) != 1 {
		t.Errorf("error %v, content %.10q, files %v", err, content, entries)
	}
}
