package link_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/internal/dev/manual"
)

const page = "../docs/link.md"

// choice is a constant of package etcs, with the comment at the end of its line.
type choice struct{ value, name, comment string }

func parseEtcs(t *testing.T, positions *token.FileSet) (files []*ast.File) {
	paths, _ := filepath.Glob("../etcs/*.go")
	for _, path := range slices.DeleteFunc(paths, func(p string) bool { return strings.HasSuffix(p, "_test.go") }) {
		file, err := parser.ParseFile(positions, path, nil, parser.ParseComments)
		check(t, err)
		files = append(files, file)
	}
	return files
}

// choices reads the constants of package etcs from its source, by the names of their types.
func choices(t *testing.T) map[string][]choice {
	positions := token.NewFileSet()
	files := parseEtcs(t, positions)
	// The constants need nothing that the package imports, so the errors about its imports do not matter.
	pkg, _ := (&types.Config{IgnoreFuncBodies: true, Error: func(error) {}}).Check("etcs", positions, files, nil)
	all := map[string][]choice{}
	for _, file := range files {
		for node := range ast.Preorder(file) {
			spec, is := node.(*ast.ValueSpec)
			if !is {
				continue
			}
			if c, is := pkg.Scope().Lookup(spec.Names[0].Name).(*types.Const); is && !strings.HasPrefix(c.Name(), "Last") {
				typeName := strings.TrimPrefix(c.Type().String(), "etcs.")
				all[typeName] = append(all[typeName], choice{c.Val().String(), c.Name(), strings.TrimSpace(spec.Comment.Text())})
			}
		}
	}
	return all
}

func listChoices(choices []choice) string {
	var items []string
	for _, c := range choices {
		item := c.value + " `" + c.name + "`"
		if c.comment != "" {
			item += " (" + c.comment + ")"
		}
		items = append(items, item)
	}
	return strings.Join(items, ", ")
}

func listLabels[E interface {
	~uint8
	fmt.Stringer
}](last E) string {
	var items []string
	for value := E(1); value <= last; value++ {
		items = append(items, fmt.Sprintf("%d %s", value, value))
	}
	return strings.Join(items, ", ")
}

func TestTheManualListsTheValuesOfEveryChoice(t *testing.T) {
	all := choices(t)
	table := "| Field | Values |\n|---|---|\n"
	for _, row := range [][2]string{
		{"`Protocol`", "Protocol"}, {"`Request.Kind`", "AckKind"}, {"`Mode`, `Request.Mode`", "Mode"},
		{"`Monitoring`", "Monitoring"}, {"`Status`", "Status"}, {"`Brake`", "Brake"},
		{"`Level`, `Announced`", "Level"}, {"`Tunnel`", "Tunnel"}, {"`Direction`", "Direction"}, {"`Radio`", "RadioLink"},
		{"`NetworkType`", "NetworkType"}, {"`ATO.Selector`", "ATOSelector"}, {"`ATO.Status`", "ATOStatus"},
		{"`ATO.Accuracy`", "Accuracy"}, {"`ATO.Doors`", "Doors"}, {"`ATO.Skip`", "Skip"},
		{"`Status.Mode` of an Answer", "DMIMode"},
	} {
		table += fmt.Sprintf("| %s | %s |\n", row[0], listChoices(all[row[1]]))
	}
	table += fmt.Sprintf("| `Details.Category` | %s |\n| `Details.AxleLoad` | %s |\n| `Details.Gauge` | %s |\n",
		listLabels(etcs.LastCategory), listLabels(etcs.LastAxleLoad), listLabels(etcs.LastGauge))
	manual.Check(t, page, "choices", table)

	table = "| Kind | The driver has entered or selected |\n|---|---|\n"
	for kind := etcs.EnterDriverID; kind <= etcs.LastEntryKind; kind++ {
		table += fmt.Sprintf("| %d | %s |\n", kind, kind)
	}
	manual.Check(t, page, "entries", table)

	table = "| Phrase | English text |\n|---|---|\n"
	for phrase := etcs.Phrase(1); phrase <= etcs.LastPhrase; phrase++ {
		table += fmt.Sprintf("| %d | %s |\n", phrase, phrase)
	}
	manual.Check(t, page, "phrases", table)
}

// symbols names what a sign is shown as, beside the dial and in the planning area.
func symbols(sign etcs.Sign) string {
	var names []string
	if sign.TC() != 0 {
		names = append(names, fmt.Sprintf("TC%02d", sign.TC()))
	} else if sign.Valid() {
		names = append(names, "LX01")
	}
	if sign.PL() != 0 {
		names = append(names, fmt.Sprintf("PL%02d", sign.PL()))
	}
	return strings.Join(names, " ")
}

func TestTheManualListsTheSigns(t *testing.T) {
	table := "| `Condition` | `Stage` 0: ahead | 0, manual | 1: inside | 1, manual | 2: behind | 2, manual |\n" +
		"|---|---|---|---|---|---|---|\n"
	for i, condition := range choices(t)["Condition"] {
		table += fmt.Sprintf("| %s `%s` |", condition.value, condition.name)
		for stage := range etcs.Behind + 1 {
			for _, byDriver := range []bool{false, true} {
				table += " " + symbols(etcs.Sign{Condition: etcs.Condition(i + 1), Stage: stage, Manual: byDriver}) + " |"
			}
		}
		table += "\n"
	}
	manual.Check(t, page, "signs", table)
}

func TestTheManualListsTheCharactersOfAText(t *testing.T) {
	allowed := func(c int) bool { return (&etcs.Text{uint16(c)}).Valid() }
	var ranges []string
	for c := 1; c < 0xFFFF; c++ {
		if allowed(c) && (c == 1 || !allowed(c-1)) {
			ranges = append(ranges, fmt.Sprintf("%04X", c))
		} else if allowed(c) && !allowed(c+1) {
			ranges[len(ranges)-1] += fmt.Sprintf("-%04X", c)
		}
	}
	manual.Check(t, page, "characters", "`"+strings.Join(ranges, "`, `")+"`\n")
}
