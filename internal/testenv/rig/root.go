package rig

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Copy copies a file as an executable, making its folder.
func Copy(t testing.TB, from, to string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(to), 0o755))
	// Were the file open here, a child of another test could inherit it and make it busy.
	if out, err := exec.Command("install", "-m", "755", from, to).CombinedOutput(); err != nil {
		t.Fatalf("copying %s: %v\n%s", from, err, out)
	}
}

// Install puts a program and its libraries into what is to be a root file system.
func Install(t testing.TB, root, program, name string) {
	t.Helper()
	Copy(t, program, filepath.Join(root, name))
	libraries, _ := exec.Command("ldd", program).Output() // fails on a static program
	for _, word := range strings.Fields(string(libraries)) {
		if strings.HasPrefix(word, "/") {
			Copy(t, word, filepath.Join(root, word))
		}
	}
}

// Parallel lets n tests that mostly wait run at once, unless -parallel says otherwise. It is for TestMain.
func Parallel(n string) { _ = flag.Set("test.parallel", n) }
