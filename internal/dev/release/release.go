// Package release gives tests the source and the programs of each release, since those programs stay
// in the field. Both come from git, once, into the user's cache folder.
package release

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// Release is a commit that users have.
type Release struct {
	// Commit is also the version that the release's programs print.
	Commit string
	// versionPackage is the package whose variable "version" the linker sets.
	versionPackage string
}

// All lists the releases, the oldest first.
var All = []Release{
	{Commit: "93604dd", versionPackage: "internal/cli"},
	{Commit: "e67f199", versionPackage: "internal/text/cli"},
}

// Each runs a test once for each release, as a subtest with the release's name.
func Each(t *testing.T, test func(*testing.T, Release)) {
	for _, r := range All {
		t.Run(r.Commit, func(t *testing.T) { test(t, r) })
	}
}

// Source gives the folder of the release's source. It is shared, so leave it as it is. If the
// history lacks the release, the test fails in CI and is skipped elsewhere.
func (r Release) Source(t testing.TB) string {
	t.Helper()
	if exec.Command("git", "cat-file", "-e", r.Commit+"^{commit}").Run() != nil {
		stop := t.Skipf
		if os.Getenv("CI") != "" {
			stop = t.Fatalf
		}
		stop("the history lacks the release %s; fetch it with git fetch --unshallow", r.Commit)
	}
	return r.cached(t, "source", r.unpack)
}

// Programs gives the folder of the release's dmi, evcsim, maint and assess.
func (r Release) Programs(t testing.TB) string {
	t.Helper()
	source := r.Source(t)
	return r.cached(t, runtime.GOOS+"-"+runtime.GOARCH, func(dir string) error {
		stamp := fmt.Sprintf("-s -w -X github.com/cabwatch/cabwatch/%s.version=%s", r.versionPackage, r.Commit)
		_, err := output(source, "go", "build", "-buildvcs=false", "-ldflags", stamp, "-o", dir, "./cmd/...")
		return err
	})
}

// Program gives the path of one of them.
func (r Release) Program(t testing.TB, name string) string {
	t.Helper()
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	return filepath.Join(r.Programs(t), name)
}

// cached gives a folder that fill has made. It appears whole or not at all, so tests may race for it.
func (r Release) cached(t testing.TB, name string, fill func(dir string) error) string {
	t.Helper()
	cache, err := os.UserCacheDir()
	if err != nil {
		t.Fatal(err)
	}
	parent := filepath.Join(cache, "cabwatch-releases", r.Commit)
	dir := filepath.Join(parent, name)
	if _, err := os.Stat(dir); err == nil {
		return dir
	}
	if err := os.MkdirAll(parent, 0o700); err != nil {
		t.Fatal(err)
	}
	partial, err := os.MkdirTemp(parent, "partial")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(partial) }()
	if err := fill(partial); err != nil {
		t.Fatal(err)
	}
	_ = os.Rename(partial, dir) // If another test was faster, its folder serves.
	return dir
}

func (r Release) unpack(dir string) error {
	top, err := output(".", "git", "rev-parse", "--show-toplevel")
	if err != nil {
		return err
	}
	archive, err := output(string(bytes.TrimSpace(top)), "git", "archive", "--format=zip", r.Commit)
	if err != nil {
		return err
	}
	files, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		return err
	}
	return os.CopyFS(dir, files)
}

func output(dir, program string, args ...string) ([]byte, error) {
	var complaint bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Stderr = dir, &complaint
	printed, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", cmd, err, &complaint)
	}
	return printed, nil
}
