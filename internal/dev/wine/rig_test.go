//go:build wine && linux

package wine

import (
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/internal/host/program"
)

// folder holds the programs, and the prefix in which Wine keeps its Windows.
var folder string

func TestMain(m *testing.M) {
	var err error
	if folder, err = os.MkdirTemp("", "cabwatch-wine"); err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	defer func() { _ = command("wineserver", "-k").Run() }() // It ends only what runs in our prefix.
	for _, step := range [][]string{
		{"env", "GOOS=windows", "GOARCH=amd64", "go", "build", "-o", folder + "/", "../../../cmd/dmi", "../../../cmd/evcsim", "./testdata/console"},
		{"wineboot", "-i"},
		{"x86_64-w64-mingw32-gcc", "-shared", "-o", folder + "/prefix/drive_c/windows/system32/bcryptprimitives.dll", "testdata/random.c", "-ladvapi32"},
	} {
		cmd := command(step[0], step[1:]...)
		cmd.Stderr = os.Stderr
		if err := cmd.Run(); err != nil {
			log.Panicf("%s: %v; install wine, wine64 and gcc-mingw-w64-x86-64-win32", step, err)
		}
	}
	m.Run()
}

func command(name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.Env = append(os.Environ(), "WINEPREFIX="+filepath.Join(folder, "prefix"), "WINEDEBUG=-all", "WINEDLLOVERRIDES=mscoree=;mshtml=", "LC_ALL=C.UTF-8")
	return cmd
}

// windows makes the command that runs one of the Windows programs in a folder.
func windows(dir, name string, args ...string) *exec.Cmd {
	cmd := command("wine", append([]string{filepath.Join(folder, name+".exe")}, args...)...)
	cmd.Dir = dir
	return cmd
}

func start(t *testing.T, cmd *exec.Cmd) *program.Program {
	t.Helper()
	p, err := program.Start(cmd)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(p.Kill)
	return p
}

// console is a Windows console in which dmi runs. Wine's console garbles the picture, so the tests read
// the program's recording.
type console struct {
	*program.Program
	t   *testing.T
	dir string
	pty *program.Terminal
}

func onConsole(t *testing.T, dir string, args ...string) *console {
	t.Helper()
	pty, err := program.OpenTerminal(100, 40)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = pty.Close() })
	cmd := windows(dir, "console", append([]string{".", filepath.Join(folder, "dmi.exe")}, args...)...)
	pty.Attach(cmd)
	pty.Show(io.Discard)
	return &console{start(t, cmd), t, dir, pty}
}

func (c *console) read(name string) string {
	text, _ := os.ReadFile(filepath.Join(c.dir, name)) // It may not be there yet.
	return string(text)
}

func (c *console) create(name string) {
	if err := os.WriteFile(filepath.Join(c.dir, name), nil, 0o600); err != nil {
		c.t.Fatal(err)
	}
}

// await waits until a file has a text so many times.
func (c *console) await(name, text string, times int) {
	c.t.Helper()
	for deadline := time.Now().Add(time.Minute); strings.Count(c.read(name), text) < times; time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			c.t.Fatalf("waited in vain for %s in %s:\n%.4000s\n%s", text, name, c.read(name), c.Output())
		}
	}
}

func (c *console) press(keys string) { _, _ = fmt.Fprint(c.pty, keys) }

// noteModes has the console's modes noted while the program runs.
func (c *console) noteModes() {
	c.t.Helper()
	c.create("look")
	c.await("during", "output", 1)
}

// checkModes waits for the end, and checks that the console was changed and has been put back.
func (c *console) checkModes() {
	c.t.Helper()
	c.await("after", "output", 1)
	before, during, after := c.read("before"), c.read("during"), c.read("after")
	c.t.Logf("before: %s; during: %s; after: %s", before, during, after)
	if during == before || after != before {
		c.t.Error("the console's modes were not put back")
	}
}
