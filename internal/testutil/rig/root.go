package rig

import (
	"crypto/rand"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

// Copy copies a file as an executable, making its folder.
func Copy(t testing.TB, from, to string) {
	t.Helper()
	testenv.Must(t, os.MkdirAll(filepath.Dir(to), 0o755))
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

// Image makes a Docker image that holds one program, for the length of the test.
func Image(t testing.TB, program, name string) string {
	t.Helper()
	root, image := t.TempDir(), "ndnlab-test:"+rand.Text()
	Install(t, root, program, name)
	if out, err := exec.Command("sh", "-c", `tar -C "$0" -c . | docker import - "$1"`, root, image).CombinedOutput(); err != nil {
		t.Fatalf("importing an image: %v\n%s", err, out)
	}
	t.Cleanup(func() { Docker(t, "rmi", image) })
	return image
}

// Parallel lets n tests that mostly wait run at once, unless -parallel says otherwise. It is for TestMain.
func Parallel(n string) { _ = flag.Set("test.parallel", n) }
