package faultinject_test

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/faultinject"
)

var update = flag.Bool("update", false, "write the tables of docs/faults.md anew")

func TestTheManualListsEveryFault(t *testing.T) {
	const path = "../docs/faults.md"
	tables := map[string]string{
		"dmi":  "| Name | What it does | Lasting | Caught by |\n|---|---|---|---|\n",
		"link": "| Name | What it does | What should happen |\n|---|---|---|\n",
	}
	for _, f := range faultinject.Library() {
		if f.OnWire {
			tables["link"] += fmt.Sprintf("| `%s` | %s | %s |\n", f.Name, f.Does, f.CaughtBy)
		} else {
			tables["dmi"] += fmt.Sprintf("| `%s` | %s | %s | %s |\n", f.Name, f.Does, map[bool]string{true: "yes", false: "no"}[f.Lasting], f.CaughtBy)
		}
	}
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	want := string(page)
	for name, table := range tables {
		opening := "<!-- " + name + " faults -->\n"
		want = regexp.MustCompile("(?s)"+opening+".*?<!-- end -->").ReplaceAllLiteralString(want, opening+table+"<!-- end -->")
		if !strings.Contains(want, table) {
			t.Errorf("%s has no place for the table %q", path, name)
		}
	}
	if *update {
		err = os.WriteFile(path, []byte(want), 0o644)
	}
	if err != nil || !*update && want != string(page) {
		t.Errorf("%s is out of date; run: go test ./faultinject -update (%v)", path, err)
	}
}
