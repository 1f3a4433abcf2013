package compat

import (
	"bytes"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/dev/release"
)

const (
	module     = "github.com/cabwatch/cabwatch"
	repository = "../../.."
)

type facts map[string]bool

func (f facts) add(words ...string) { f[strings.Join(words, " ")] = true }

func (f facts) sorted() []string { return slices.Sorted(maps.Keys(f)) }

// recordOf gives the path of a file in which a release is recorded.
func recordOf(r release.Release, name string) string {
	return filepath.Join("testdata", r.Commit, name)
}

func readFacts(t *testing.T, path string) facts {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	read := facts{}
	for line := range strings.Lines(string(text)) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			read.add(line)
		}
	}
	return read
}

// lost lists the facts of any release's record that no longer hold, but for those that are allowed to change.
func lost(t *testing.T, record string, now facts) []string {
	t.Helper()
	allowed, released := readFacts(t, "testdata/allowed.txt"), facts{}
	for _, r := range release.All {
		maps.Copy(released, readFacts(t, recordOf(r, record)))
	}
	return slices.DeleteFunc(released.sorted(), func(fact string) bool { return now[fact] || allowed[fact] })
}

func checkKept(t *testing.T, record string, now facts) {
	t.Helper()
	for _, fact := range lost(t, record, now) {
		t.Errorf("the users of a release rely on this, and it is gone: %s", fact)
	}
}

// tree is a copy of the source, seen through an overlay file of the go command if it names one.
type tree struct{ dir, overlay string }

var current = tree{dir: repository}

func (tr tree) goCommand(t *testing.T, verb string, args ...string) []byte {
	t.Helper()
	var complaint bytes.Buffer
	cmd := exec.Command("go", append([]string{verb, "-buildvcs=false", "-overlay=" + tr.overlay}, args...)...)
	cmd.Dir, cmd.Stderr = tr.dir, &complaint
	printed, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, &complaint)
	}
	return printed
}
