package main

import (
	"os"
	"testing"

	"github.com/cabwatch/cabwatch/internal/evidence/report/codemetrics"
)

func TestAFolderIsMeasuredWithoutItsTestsAndEachStatementCountsOnce(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"a.go":      "package a\nfunc f(x int) { if x > 0 && x < 9 { f(0) } }\nfunc g() {}",
		"a_test.go": "package a\nfunc h(x bool) { if x && x && x && x {} }",
		// Each package's tests write every block of the folder.
		"cover.out": "mode: set\na.go:2.1,2.9 3 0\na.go:2.1,2.9 3 1\na.go:3.1,3.9 1 0\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	want := codemetrics.Folder{Path: ".", Functions: 2, MeanComplexity: 2, MaxComplexity: 3, Statements: 4, Covered: 3}
	if got, err := measure(".", "cover.out"); got != want || err != nil {
		t.Errorf("got %+v, %v", got, err)
	}
}
