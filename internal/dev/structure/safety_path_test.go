package structure

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func read(t *testing.T, name string) string {
	t.Helper()
	text, err := fs.ReadFile(root, name)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// safetyPath gives the folders that docs/safety.md lists as the safety path. make cover reads the same lines.
func safetyPath(t *testing.T) (folders []string) {
	_, section, _ := strings.Cut(read(t, "docs/safety.md"), "\n## The safety path\n")
	section, _, _ = strings.Cut(section, "\n#")
	for _, item := range regexp.MustCompile("(?m)^- `([^`]+)`").FindAllStringSubmatch(section, -1) {
		folders = append(folders, item[1])
	}
	if len(folders) == 0 {
		t.Fatal(`docs/safety.md lists no folder under "The safety path"`)
	}
	return folders
}

func TestTheLinterHasTheSameSafetyPathAsTheManual(t *testing.T) {
	want := "path-except: ^(" + strings.Join(safetyPath(t), "|") + ")/\n"
	if !strings.Contains(read(t, ".golangci.yml"), want) {
		t.Errorf(".golangci.yml lacks the line\n%s", want)
	}
}

// The rules that the linter cannot check.
func TestTheSafetyPathKeepsItsCodingRules(t *testing.T) {
	for _, folder := range safetyPath(t) {
		t.Run(folder, func(t *testing.T) {
			files := slices.DeleteFunc(slices.Clone(sources()), func(s source) bool { return !within(s.path, folder) })
			if len(files) == 0 {
				t.Error("docs/safety.md lists this folder, and it holds no code")
			}
			for _, s := range files {
				for _, finding := range slices.Concat(sideEffectsInHeads(s), missingComments(s)) {
					t.Error(finding)
				}
			}
		})
	}
}

func (s source) place(node ast.Node) string {
	return fmt.Sprintf("%s:%d", s.path, s.positions.Position(node.Pos()).Line)
}

// sideEffectsInHeads finds statements in the head of an if or a switch that neither declare variables
// nor take an error. It cannot tell whether a function that the condition calls has an effect.
func sideEffectsInHeads(s source) (found []string) {
	ast.Inspect(s.File, func(node ast.Node) bool {
		var head ast.Stmt
		switch n := node.(type) {
		case *ast.IfStmt:
			head = n.Init
		case *ast.SwitchStmt:
			head = n.Init
		case *ast.TypeSwitchStmt:
			head = n.Init
		}
		if head != nil && !declaresOrTakesAnError(head) {
			found = append(found, s.place(head)+": put the statement in this head on a line of its own")
		}
		return true
	})
	return found
}

func declaresOrTakesAnError(statement ast.Stmt) bool {
	assignment, is := statement.(*ast.AssignStmt)
	if !is {
		return false
	}
	last, is := assignment.Lhs[len(assignment.Lhs)-1].(*ast.Ident)
	return assignment.Tok == token.DEFINE || is && last.Name == "err" && len(assignment.Rhs) == 1
}

var requirementTag = regexp.MustCompile(`(?m)^Implements: .*$`)

// missingComments finds the exported or safety-tagged declarations whose comment is not a sentence
// about them. Whether the sentence is clear is for a reviewer to judge.
func missingComments(s source) (found []string) {
	for _, d := range declarations(s) {
		text := d.comment.Text()
		if !d.exported && !requirementTag.MatchString(text) {
			continue
		}
		prose, _, _ := strings.Cut(requirementTag.ReplaceAllString(text, ""), "\n\n")
		words := strings.Fields(prose)
		named := slices.Contains(words[:min(2, len(words))], d.name.Name) // after "A" or "The"
		sentence := named && len(words) >= 3 && strings.ContainsAny(prose, ".:")
		if !sentence && (!d.grouped || len(words) == 0) {
			found = append(found, fmt.Sprintf("%s: begin the comment with a sentence that says what %s is or does",
				s.place(d.name), d.name))
		}
	}
	return found
}

// declaration is a function, a type, or the first name of some constants or variables.
type declaration struct {
	name     *ast.Ident
	comment  *ast.CommentGroup
	exported bool
	grouped  bool // it stands in a group, where any comment on it or on the group will do
}

func declarations(s source) (all []declaration) {
	for _, node := range s.Decls {
		switch d := node.(type) {
		case *ast.FuncDecl:
			all = append(all, declaration{d.Name, d.Doc, d.Name.IsExported() && hasExportedReceiver(d), false})
		case *ast.GenDecl:
			all = append(all, declarationsIn(d)...)
		}
	}
	return all
}

func declarationsIn(d *ast.GenDecl) (all []declaration) {
	for _, spec := range d.Specs {
		next := declaration{grouped: d.Lparen.IsValid()}
		switch spec := spec.(type) {
		case *ast.TypeSpec:
			next.name, next.comment = spec.Name, spec.Doc
		case *ast.ValueSpec:
			next.name, next.comment = spec.Names[0], cmp.Or(spec.Doc, spec.Comment)
			next.grouped = next.grouped || len(spec.Names) > 1
		default:
			continue
		}
		next.exported = next.name.IsExported()
		if next.comment == nil {
			next.comment = d.Doc
		}
		all = append(all, next)
	}
	return all
}

// hasExportedReceiver is also true of a function that is no method.
func hasExportedReceiver(f *ast.FuncDecl) bool {
	if f.Recv == nil {
		return true
	}
	for node := range ast.Preorder(f.Recv.List[0].Type) {
		if name, is := node.(*ast.Ident); is {
			return name.IsExported()
		}
	}
	return false
}

func TestBreachesOfTheCodingRulesAreFound(t *testing.T) {
	for code, want := range map[string]int{
		"func f() { if x := g(); x {} }":                          0,
		"func f() { if x, err = g(); err != nil {} }":             0,
		"func f() { if a.b = 1; c {} }":                           1,
		"func f() { if a.b, err = 1, g(); c {} }":                 1,
		"func f() { if a {} else if g(); c {} }":                  1,
		"func f() { switch n++; n {}; switch g(); x.(type) {} }":  2,
		"// F adds one.\nfunc F() {}":                             0,
		"const (\nA = 1 // metres\nB = 2\n)":                      1,
		"func (hidden) F() {}":                                    0,
		"// The kinds of key.\nconst (\nA = 1\nB = 2\n)":          0,
		"// f adds one.\n//\n// Implements: SR-01.\nfunc f() {}":  0,
		"func (*T[K]) F() {}\nconst A = 1\ntype B int":            3,
		"// Adds one to it.\nfunc F() {}":                         1,
		"// Implements: SR-01.\nfunc f() {}":                      1,
		"// g adds one.\n//\n// Implements: SR-01.\ntype f bool ": 1,
	} {
		s := parse("x.go", "package x\n"+code)
		if found := slices.Concat(sideEffectsInHeads(s), missingComments(s)); len(found) != want {
			t.Errorf("in\n%s\nfound %q, want %d", code, found, want)
		}
	}
}
