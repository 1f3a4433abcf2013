package main

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/cabwatch/cabwatch/internal/dev/golden"
)

var (
	listedNames = regexp.MustCompile(`(?m)^  ([a-z]\S*)`)
	// The version differs from build to build, and one more event would change every later number.
	unstableFields = regexp.MustCompile(`"n":\d+,|,"version":"[^"]*"`)
)

func TestTheBuiltInScenariosGiveTheirGoldenLogs(t *testing.T) {
	if testing.Short() {
		t.Skip("it only computes")
	}
	_, list := runDMI("scenarios")
	names := listedNames.FindAllStringSubmatch(list, -1)
	if len(names) == 0 {
		t.Fatalf("no scenario is listed in:\n%s", list)
	}
	for _, name := range names {
		path := filepath.Join(t.TempDir(), "log")
		if status, printed := runDMI("demo", "--headless", "--scenario", name[1], "--log", path); status != 0 {
			t.Errorf("%s ends with status %d:\n%s", name[1], status, printed)
		}
		log, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		golden.Check(t, name[1]+".jsonl", unstableFields.ReplaceAllString(string(log), ""))
	}
}
