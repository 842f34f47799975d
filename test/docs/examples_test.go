// Package docs_test keeps the manual true: it runs the examples and checks the links.
package docs_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

var (
	block    = regexp.MustCompile("(?ms)^```(\\w*)\\n(.*?)^```$")
	fileLine = regexp.MustCompile(`^# ([\w.-]+\.\w+)\n`)
	link     = regexp.MustCompile(`\]\(([^)#]*)(?:#([^)]*))?\)`)
	heading  = regexp.MustCompile(`(?m)^#+ (.*)$`)
)

func pages(t *testing.T) []string {
	paths, err := filepath.Glob(filepath.Join(testenv.Root(t), "docs", "*.md"))
	if err != nil || len(paths) == 0 {
		t.Fatal("no pages", err)
	}
	return append(paths, filepath.Join(testenv.Root(t), "README.md"), filepath.Join(testenv.Root(t), "CONTRIBUTING.md"))
}

func read(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// A block whose first line is "# name.ext" is saved under that name, and each
// "$ " line of a console block is run.
func TestExamples(t *testing.T) {
	path := "PATH=" + filepath.Dir(testenv.Binary(t)) + string(os.PathListSeparator) + os.Getenv("PATH")
	for _, page := range pages(t) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			dir, state := t.TempDir(), "NDNLAB_STATE="+t.TempDir()
			run := func(line string) {
				cmd := exec.Command(testenv.Tool(t, "sh"), "-c", line)
				cmd.Dir, cmd.Env = dir, append(os.Environ(), path, state, "PYTHONDONTWRITEBYTECODE=1", "PYTHONPATH="+filepath.Join(testenv.Root(t), "python"))
				if out, err := cmd.CombinedOutput(); err != nil {
					t.Errorf("$ %s\n%s%v", line, out, err)
				}
			}
			for _, b := range block.FindAllStringSubmatch(read(t, page), -1) {
				language, body := b[1], b[2]
				if m := fileLine.FindStringSubmatch(body); m != nil {
					if err := os.WriteFile(filepath.Join(dir, m[1]), []byte(body[len(m[0]):]), 0o644); err != nil {
						t.Fatal(err)
					}
					if language == "yaml" && strings.Contains(body, "topology:") {
						run("ndnlab validate " + m[1])
					}
				}
				for line := range strings.Lines(strings.ReplaceAll(body, "\\\n", "")) {
					if command, ok := strings.CutPrefix(line, "$ "); ok && language == "console" {
						if script, ok := strings.CutPrefix(command, "python3 "); ok {
							command = testenv.Python(t) + " " + script
						}
						run(command)
					}
				}
			}
		})
	}
}

func anchor(title string) string {
	return strings.ReplaceAll(regexp.MustCompile(`[^\w -]`).ReplaceAllString(strings.ToLower(title), ""), " ", "-")
}

func TestLinksLeadSomewhere(t *testing.T) {
	for _, page := range pages(t) {
		for _, m := range link.FindAllStringSubmatch(block.ReplaceAllString(read(t, page), ""), -1) {
			target := page
			if strings.Contains(m[1], "://") {
				continue
			} else if m[1] != "" {
				target = filepath.Join(filepath.Dir(page), m[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", filepath.Base(page), err)
				continue
			}
			found := m[2] == ""
			if !found {
				for _, h := range heading.FindAllStringSubmatch(read(t, target), -1) {
					found = found || anchor(h[1]) == m[2]
				}
			}
			if !found {
				t.Errorf("%s: no heading for %s", filepath.Base(page), m[0])
			}
		}
	}
}

func TestTheIndexListsEveryPage(t *testing.T) {
	index := read(t, filepath.Join(testenv.Root(t), "docs", "README.md"))
	for _, page := range pages(t) {
		if name := filepath.Base(page); name != "README.md" && !strings.Contains(index, name+")") {
			t.Errorf("the index does not link to %s", name)
		}
	}
}

func TestEveryCommandHasAnExample(t *testing.T) {
	commands := regexp.MustCompile(`(?m)^  ([a-z]+)  +[A-Z]`).FindAllStringSubmatch(testenv.Run(t, "", "--help").Stdout, -1)
	if len(commands) < 20 {
		t.Fatalf("the help lists %d commands", len(commands))
	}
	for _, m := range commands {
		if help := testenv.Run(t, "", m[1], "--help").Stdout; !regexp.MustCompile(`(?s)Examples:\n.*ndnlab ` + m[1]).MatchString(help) {
			t.Errorf("%s has no example", m[1])
		}
	}
}

func TestTheChecksThatAreNamedExist(t *testing.T) {
	named := regexp.MustCompile(`go test (?:-tags long )?(\./[\w/]+) -run (\w+)`).FindAllStringSubmatch(read(t, filepath.Join(testenv.Root(t), "docs", "validation.md")), -1)
	if len(named) < 10 {
		t.Fatalf("the page names %d checks", len(named))
	}
	for _, m := range named {
		files, _ := filepath.Glob(filepath.Join(testenv.Root(t), m[1], "*_test.go"))
		if !slices.ContainsFunc(files, func(file string) bool { return regexp.MustCompile(`func Test\w*` + m[2]).MatchString(read(t, file)) }) {
			t.Errorf("%s has no test %s", m[1], m[2])
		}
	}
}
