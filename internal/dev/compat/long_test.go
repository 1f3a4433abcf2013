//go:build long

package compat

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"flag"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/dev/release"
)

var record = flag.Bool("record", false, "write testdata anew from the release")

func TestRecord(t *testing.T) {
	if !*record {
		t.Skip("only with -record")
	}
	release.Each(t, recordRelease)
}

func recordRelease(t *testing.T, r release.Release) {
	must(t, os.MkdirAll(recordOf(r, ""), 0o750))
	released := tree{dir: r.Source(t)}
	records := map[string]facts{"api.txt": apiFacts(released.public(t)), "programs.txt": programFacts(t, r.Programs(t))}
	for name, all := range records {
		heading := "# What the release " + r.Commit + " offers. Generated: see ../../doc.go.\n"
		write(t, recordOf(r, name), []byte(heading+strings.Join(all.sorted(), "\n")+"\n"))
	}
	recorder, err := filepath.Abs("testdata/recorder/main.go")
	must(t, err)
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, err = packer.Write(released.goCommand(t, "run", recorder))
	must(t, err)
	must(t, packer.Close())
	write(t, recordOf(r, messagesFile), packed.Bytes())
}

func write(t *testing.T, path string, data []byte) {
	t.Helper()
	must(t, os.WriteFile(path, data, 0o600))
}

func (tr tree) build(t *testing.T) string {
	bin := t.TempDir()
	tr.goCommand(t, "build", "-ldflags", "-s -w", "-o", bin, "./cmd/...")
	return bin
}

func TestTheReleasedCommandsFlagsAndFieldsAreKept(t *testing.T) {
	checkKept(t, "programs.txt", programFacts(t, current.build(t)))
}

func TestARemovalOfEachKindIsFound(t *testing.T) {
	damaged := current.rewritten(t, strings.NewReplacer(
		"Stalled(", "Stuck(", ".Stalled", ".Stuck", `"rollback",`, `"revert",`, `"min-rate"`, `"least-rate"`,
		`"detail", n.Detail`, `"text", n.Detail`, `json:"round_trip_ms"`, `json:"-"`,
	))
	found := slices.Concat(lost(t, "api.txt", apiFacts(damaged.public(t))), lost(t, "programs.txt", programFacts(t, damaged.build(t))))
	for _, want := range []string{
		"tui method *Screen.Stalled func()(bool)", "command maint rollback", "flag maint upload --min-rate VALUE",
		"log maintenance .detail string", "json maint status .round_trip_ms number",
	} {
		if !slices.Contains(found, want) {
			t.Errorf("the loss of %q is not among %q", want, found)
		}
	}
}

// rewritten is the tree with replacements made in every Go file.
func (tr tree) rewritten(t *testing.T, changes *strings.Replacer) tree {
	top, err := filepath.Abs(tr.dir)
	must(t, err)
	dir, replaced := t.TempDir(), map[string]string{}
	must(t, fs.WalkDir(os.DirFS(top), ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".go") {
			return err
		}
		text, err := os.ReadFile(filepath.Join(top, name))
		if changed := changes.Replace(string(text)); changed != string(text) {
			replaced[filepath.Join(top, name)] = filepath.Join(dir, strings.ReplaceAll(name, "/", "-"))
			write(t, replaced[filepath.Join(top, name)], []byte(changed))
		}
		return err
	}))
	overlay, err := json.Marshal(struct{ Replace map[string]string }{replaced})
	must(t, err)
	tr.overlay = filepath.Join(dir, "overlay.json")
	write(t, tr.overlay, overlay)
	return tr
}

func TestAnotherModuleCanUseTheAPI(t *testing.T) {
	top, err := filepath.Abs(repository)
	must(t, err)
	outside := tree{dir: t.TempDir()}
	must(t, os.CopyFS(outside.dir, os.DirFS("testdata")))
	for _, name := range []string{"go.mod", "go.sum"} {
		text, err := os.ReadFile(filepath.Join(top, name))
		must(t, err)
		write(t, filepath.Join(outside.dir, name), text)
	}
	edit := exec.Command("go", "mod", "edit", "-module", "example.com/outside", "-require", module+"@v0.0.0", "-replace", module+"="+top)
	edit.Dir = outside.dir
	must(t, edit.Run())
	outside.goCommand(t, "build", "-o", os.DevNull, "./outsider")
	if printed := outside.goCommand(t, "run", "./recorder"); !bytes.Contains(printed, []byte(`"Live":true`)) {
		t.Error("the recorder's DMI never showed a live picture")
	}
}
