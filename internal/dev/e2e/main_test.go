//go:build e2e && unix

package e2e

import (
	"flag"
	"log"
	"os"
	"os/exec"
	"os/signal"
	"syscall"
	"testing"

	"github.com/cabwatch/cabwatch/internal/dev/programs"
)

const repository = "../../.."

func TestMain(m *testing.M) {
	// These tests mostly wait. This many need about half a core, which a busy machine still has.
	if err := flag.Set("test.parallel", "8"); err != nil {
		log.Fatal(err)
	}
	if signal.Ignored(syscall.SIGHUP) { // Under nohup the programs would inherit that.
		signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP)
	}
	freeAddrs()
	m.Run()
}

// command is one of the programs, to be run in dir with its default state folder there too.
func command(t testing.TB, dir, program string, args ...string) *exec.Cmd {
	t.Helper()
	cmd := exec.Command(programs.Path(t, program), args...)
	cmd.Dir = dir
	cmd.Env = []string{"XDG_STATE_HOME=" + dir, "TERM=xterm-256color", "COLORTERM=truecolor", "LANG=C.UTF-8"}
	return cmd
}
