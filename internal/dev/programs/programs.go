// Package programs builds the real programs for the tests that start them.
package programs

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/gofrs/flock"
)

// Build describes one way to build the programs. The zero value is the ordinary build.
type Build struct {
	// Version, if set, is the version that the programs report.
	Version string
}

// built holds the outcome of each build that this process has asked for, by the program's path.
var built sync.Map

// Path builds dmi, evcsim, maint or assess in the ordinary way, and returns the program's path.
// It always builds dmi and evcsim too, since the other programs start the ones that lie beside them.
func Path(t testing.TB, name string) string {
	t.Helper()
	Build{}.Path(t, "dmi")
	Build{}.Path(t, "evcsim")
	return Build{}.Path(t, name)
}

// Path builds a program and returns its path. The programs of one Build lie in one folder under
// bin/test, so that the tests of all packages share them, and go links each only when it has changed.
func (b Build) Path(t testing.TB, name string) string {
	t.Helper()
	root, err := repository()
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(root, "bin", "test", b.Version, name)
	once, _ := built.LoadOrStore(path, sync.OnceValue(func() error { return b.compile(root, path) }))
	if err := once.(func() error)(); err != nil {
		t.Fatal(err)
	}
	return path
}

func (b Build) compile(root, path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
		return err
	}
	lock := flock.New(path + ".lock") // The tests of another package may be building it too.
	if err := lock.Lock(); err != nil {
		return err
	}
	defer func() { _ = lock.Unlock() }()
	linker := "-s -w"
	if b.Version != "" {
		linker += " -X github.com/cabwatch/cabwatch/internal/text/cli.version=" + b.Version
	}
	cmd := exec.Command("go", "build", "-buildvcs=false", "-ldflags", linker, "-o", path, "./cmd/"+filepath.Base(path))
	cmd.Dir = root
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, output)
	}
	return nil
}

// repository finds the root of the source tree. It also lists every folder of the tree: go test
// reuses a result unless something that the test has looked at has changed.
var repository = sync.OnceValues(func() (string, error) {
	output, err := exec.Command("go", "env", "GOMOD").Output()
	if err != nil {
		return "", err
	}
	root := filepath.Dir(strings.TrimSpace(string(output)))
	return root, fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && slices.Contains([]string{".git", "bin", "dist"}, path) {
			return fs.SkipDir
		}
		return err
	})
})
