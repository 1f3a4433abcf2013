package golden

import (
	"os"
	"strings"
	"testing"

	"github.com/looplab/fsm"
)

// CheckDiagram fails the test unless a page of the manual holds the diagram of these transitions,
// between the line "<!-- diagram: NAME -->" and the end of the code block that follows. With the flag
// -update it writes the diagram there instead.
func CheckDiagram(t testing.TB, page, name, first string, transitions fsm.Events) {
	t.Helper()
	stored, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	opening, closing := "<!-- diagram: "+name+" -->\n```mermaid\n", "```\n"
	before, rest, found := strings.Cut(strings.ReplaceAll(string(stored), "\r\n", "\n"), opening)
	shown, after, _ := strings.Cut(rest, closing)
	switch want := mermaid(first, transitions); {
	case !found:
		t.Errorf("%s has no diagram named %q", page, name)
	case *update:
		write(t, page, before+opening+want+closing+after)
	case shown != want:
		t.Errorf("the diagram %q in %s is out of date; run this test with -update", name, page)
	}
}

// mermaid keeps the order of the declarations, which the library's own drawing does not.
func mermaid(first string, transitions fsm.Events) string {
	id := strings.NewReplacer(" ", "_").Replace
	lines := []string{"stateDiagram-v2", "[*] --> " + id(first)}
	for _, transition := range transitions {
		for _, from := range transition.Src {
			lines = append(lines, id(from)+" --> "+id(transition.Dst)+": "+transition.Name)
		}
	}
	return strings.Join(lines, "\n    ") + "\n"
}
