// Package golden compares what a test got with a file that holds the accepted result.
package golden

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "write the golden files anew")

// Check fails the test unless testdata/golden/NAME holds exactly this text. With the flag -update it
// writes that file instead.
func Check(t testing.TB, name, got string) {
	t.Helper()
	path := filepath.Join("testdata", "golden", name)
	if *update {
		write(t, path, got)
		return
	}
	stored, err := os.ReadFile(path)
	want := strings.ReplaceAll(string(stored), "\r\n", "\n")
	if err == nil && want == got {
		return
	}
	line, was, is := firstDifference(want, got)
	t.Errorf("line %d of %s was\n\t%s\nand is now\n\t%s\n"+
		"If that is intended, run this test with -update, and say in the commit which lines changed and why.",
		line, path, was, is)
}

func write(t testing.TB, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

// firstDifference counts lines from 1.
func firstDifference(want, got string) (line int, was, is string) {
	const end = "(the end of the text)"
	wanted := append(slices.Collect(strings.Lines(want)), end)
	gotten := append(slices.Collect(strings.Lines(got)), end)
	for line < min(len(wanted), len(gotten))-1 && wanted[line] == gotten[line] {
		line++
	}
	return line + 1, strings.TrimSpace(wanted[line]), strings.TrimSpace(gotten[line])
}
