// Package manual holds the parts of the manual that are generated from the code to that code.
package manual

import (
	"os"
	"strings"
	"testing"
)

// Check compares a generated part of a page with the text that the code gives now. The part stands
// between the lines <!-- generated: NAME --> and <!-- end -->. If the environment variable RENEW is
// set, Check writes the text into the page instead.
func Check(t *testing.T, page, name, text string) {
	t.Helper()
	stored, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	begin, end := "<!-- generated: "+name+" -->\n", "\n<!-- end -->\n"
	before, rest, _ := strings.Cut(strings.ReplaceAll(string(stored), "\r", ""), begin)
	part, after, found := strings.Cut(rest, end)
	switch {
	case !found:
		t.Fatalf("%s lacks the lines\n%s%s", page, begin, end)
	case part == text:
	case os.Getenv("RENEW") == "":
		t.Errorf("the part %q of %s is out of date; in this package, run: RENEW=1 go test -run %s", name, page, t.Name())
	default:
		if err := os.WriteFile(page, []byte(before+begin+text+end+after), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}
