// Package structure holds the tests of the source tree's shape.
package structure

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
)

const module = "github.com/cabwatch/cabwatch/"

var root = os.DirFS("../../..")

// source is a Go file that is no test.
type source struct {
	path      string
	positions *token.FileSet
	*ast.File
}

func parse(name, text string) source {
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, name, text, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		panic(err)
	}
	return source{name, positions, file}
}

var sources = sync.OnceValue(func() (all []source) {
	err := fs.WalkDir(root, ".", func(name string, _ fs.DirEntry, err error) error {
		if err == nil && strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") {
			var text []byte
			text, err = fs.ReadFile(root, name)
			all = append(all, parse(name, string(text)))
		}
		return err
	})
	if err != nil {
		panic(err)
	}
	return all
})

func (s source) imports() (paths []string) {
	for _, spec := range s.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		paths = append(paths, imported)
	}
	return paths
}

func within(name, folder string) bool { return name == folder || strings.HasPrefix(name, folder+"/") }

// rows gives the row of each folder in the manual's table of packages.
func rows(t *testing.T) map[string]int {
	page, err := fs.ReadFile(root, "docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	rows := map[string]int{}
	for n, row := range regexp.MustCompile("(?m)^\\| (`.*?) \\|").FindAllStringSubmatch(string(page), -1) {
		for _, folder := range strings.Fields(strings.ReplaceAll(row[1], "`", "")) {
			if _, err := fs.Stat(root, folder); err != nil {
				t.Errorf("the manual lists %s: %v", folder, err)
			}
			rows[folder] = n
		}
	}
	return rows
}

// listedAs gives the nearest listed folder that holds a package, or ".".
func listedAs(rows map[string]int, folder string) string {
	for _, listed := rows[folder]; !listed && folder != "."; _, listed = rows[folder] {
		folder = path.Dir(folder)
	}
	return folder
}

func TestPackagesImportOnlyFromTheRowsBelow(t *testing.T) {
	rows := rows(t)
	for _, s := range sources() {
		for _, trespass := range trespasses(rows, s) {
			t.Errorf("%s: %s; see the table of folders in docs/architecture.md", s.path, trespass)
		}
	}
}

func trespasses(rows map[string]int, s source) (found []string) {
	own := listedAs(rows, path.Dir(s.path))
	if within(s.path, "internal/dev") {
		return nil
	} else if own == "." {
		return []string{"it is in no listed folder"}
	}
	for _, imported := range s.imports() {
		imported, ours := strings.CutPrefix(imported, module)
		if other := listedAs(rows, imported); ours && other != own && rows[other] <= rows[own] {
			found = append(found, "it may not import "+imported)
		}
	}
	return found
}

func TestTrespassesAreFound(t *testing.T) {
	rows := rows(t)
	for file, imported := range map[string]string{
		"link/x.go": "internal/text/suggest", "dmi/x.go": "evc", "internal/demo/x.go": "internal/evidence/stats",
		"cmd/dmi/x.go": "internal/dev/property", "internal/drawer/x.go": "event",
	} {
		if trespasses(rows, parse(file, `package x; import "`+module+imported+`"`)) == nil {
			t.Errorf("%s may import %s", file, imported)
		}
	}
}

var (
	// core is the deterministic part: the three state machines and all of ours that they may import.
	core = []string{"dmi", "evc", "link", "etcs", "event", "flow", "internal/guard", "internal/run/gate", "internal/run/lifecycle"}

	impureImports = regexp.MustCompile(`^(os|net|net/(http|rpc)|syscall|runtime|log|crypto/rand|math/rand|golang.org/x/(sys|net))(/|$)`)
	impureCalls   = regexp.MustCompile(`^(time\.(Now|Since|Until|Sleep|After|AfterFunc|Tick|NewTicker|NewTimer)|context\.With(Timeout|Deadline)|rand\.[A-Z]\w*)$`)
	seededRandom  = regexp.MustCompile(`^rand\.(New\w*|Rand|Source|PCG|ChaCha8)$`)
)

// impurities lists a file's uses of a clock, a socket, a goroutine or a global random source.
func impurities(s source) (found []string) {
	for _, imported := range s.imports() {
		ours, isOurs := strings.CutPrefix(imported, module)
		harmless := imported == "net/netip" || imported == "math/rand/v2" || imported == "log/slog"
		if isOurs && !inCore(ours) || !harmless && impureImports.MatchString(imported) {
			found = append(found, imported)
		}
	}
	ast.Inspect(s.File, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.GoStmt:
			found = append(found, "go")
		case *ast.SelectorExpr:
			if from, ok := n.X.(*ast.Ident); ok {
				if name := from.Name + "." + n.Sel.Name; impureCalls.MatchString(name) && !seededRandom.MatchString(name) {
					found = append(found, name)
				}
			}
		}
		return true
	})
	return found
}

// inCore leaves out link/pvsnet, which is where the link's sockets and clock are kept.
func inCore(name string) bool {
	return !within(name, "link/pvsnet") && slices.ContainsFunc(core, func(folder string) bool { return within(name, folder) })
}

func TestTheCoreHasNoClockSocketGoroutineOrGlobalChance(t *testing.T) {
	for _, s := range sources() {
		if found := impurities(s); inCore(s.path) && len(found) > 0 {
			t.Errorf("%s uses %v", s.path, found)
		}
	}
}

func TestImpuritiesAreFound(t *testing.T) {
	got := impurities(parse("x.go", `package x
		import ("net"; "net/netip"; "math/rand/v2"; "`+module+`faultinject")
		func f(r *rand.Rand) { go f(rand.New(nil)); time.Now(); rand.IntN(r.IntN(2)) }`))
	if want := []string{"net", module + "faultinject", "go", "time.Now", "rand.IntN"}; !slices.Equal(got, want) {
		t.Errorf("found %v", got)
	}
}

// The numerical libraries would double the size of the programs that run on the train.
func TestOnlyAssessLinksGonum(t *testing.T) {
	imports := map[string][]string{}
	for _, s := range sources() {
		imports[module+path.Dir(s.path)] = append(imports[module+path.Dir(s.path)], s.imports()...)
	}
	for _, program := range []string{"dmi", "evcsim", "maint", "assess"} {
		reached := []string{module + "cmd/" + program}
		for i := 0; i < len(reached); i++ {
			for _, imported := range imports[reached[i]] {
				if !slices.Contains(reached, imported) {
					reached = append(reached, imported)
				}
			}
		}
		if links := slices.ContainsFunc(reached, func(p string) bool { return within(p, "gonum.org") }); links != (program == "assess") {
			t.Errorf("%s links gonum: %t", program, links)
		}
	}
}
