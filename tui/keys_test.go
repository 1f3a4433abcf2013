package tui

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/faultinject"
)

var update = flag.Bool("update", false, "rewrite the tables of docs/keys.md")

func TestNoKeyHasTwoMeanings(t *testing.T) {
	seen := map[string]bool{}
	for _, group := range keyTable() {
		for _, b := range group.bindings {
			if key, known := cabKey(b.key); seen[b.key] || b.act != nil && known && forDriver(key) {
				t.Errorf("%q is taken", b.key)
			}
			seen[b.key] = true
		}
	}
}

func TestHelpListsEveryKeyOnTheSmallestScreen(t *testing.T) {
	d := newDesk(t, 80, 24, asDemo)
	d.hit("?")
	d.hides("for more", "…")
	for _, group := range keyTable() {
		for _, b := range group.bindings {
			if group.needs.metBy(&d.snapshot) {
				d.shows(b.key + " " + b.label)
			}
		}
	}
	for _, fault := range faultinject.Library() {
		if fault.OnWire {
			d.shows(fault.Name)
		}
	}
}

func keyTables() string {
	programs := [...]string{anyProgram: "every program", aDMI: "`dmi` and the demo", anEVC: "`evcsim` and the demo", theDemo: "the demo", aLiveDMI: "`dmi`"}
	var doc strings.Builder
	for _, group := range keyTable() {
		title := strings.ToUpper(group.title[:1]) + group.title[1:] + ", in " + programs[group.needs]
		var faults []string
		rows := ""
		for _, b := range group.bindings {
			if _, err := faultinject.Lookup(b.label); err == nil && b.does == "" {
				faults = append(faults, "`"+b.key+"` "+b.label)
			} else {
				rows += fmt.Sprintf("| `%s` | %s |\n", strings.ReplaceAll(b.key, "|", `\|`), b.does)
			}
		}
		if rows == "" {
			fmt.Fprintf(&doc, "\n[%s](faults.md): %s.\n", title, strings.Join(faults, ", "))
		} else {
			fmt.Fprintf(&doc, "\n| Key | %s |\n|---|---|\n%s", title, rows)
		}
	}
	return doc.String() + "\n"
}

func TestTheManualListsEveryKey(t *testing.T) {
	const path, begin, end = "../docs/keys.md", "<!-- Written by: go test ./tui -run Manual -update -->\n", "<!-- End of the tables -->"
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	head, rest, _ := strings.Cut(strings.ReplaceAll(string(content), "\r\n", "\n"), begin)
	tables, tail, _ := strings.Cut(rest, end)
	if *update {
		if err := os.WriteFile(path, []byte(head+begin+keyTables()+end+tail), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if tables != keyTables() {
		t.Errorf("%s is out of date; run go test ./tui -run Manual -update", path)
	}
}
