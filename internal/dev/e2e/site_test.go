//go:build e2e && unix

package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/cabwatch/cabwatch/internal/host/ports"
)

// site is a folder and a pair of ports that the programs of one test share.
type site struct {
	t     testing.TB
	dir   string
	addrs []string
	runs  int
}

func newSite(t testing.TB) *site {
	if test, ok := t.(*testing.T); ok {
		test.Parallel()
	}
	return &site{t: t, dir: t.TempDir(), addrs: []string{freeAddr(), freeAddr()}}
}

var portsTaken atomic.Int32

// freeAddrs stay below the ports that systems hand out by themselves, so that a port is still free
// when a program that was killed starts again. They are probed before the programs are built, so
// that no probe is still closing when a program binds.
var freeAddrs = sync.OnceValue(func() (free []string) {
	for port := os.Getpid() * 600; len(free) < 600; port++ {
		if addr, err := ports.Probe(fmt.Sprintf("127.0.0.1:%d", 20000+port%12000)); err == nil {
			free = append(free, addr)
		}
	}
	return free
})

func freeAddr() string {
	free := freeAddrs()
	return free[int(portsTaken.Add(1))%len(free)]
}

// prepare makes a program that is not started yet, on the site's ports and with a log of its own.
func (b *site) prepare(program string, args ...string) *process {
	b.t.Helper()
	addrFlag := map[string]string{"dmi": "--evc", "evcsim": "--listen"}[program]
	return b.logging(program, append([]string{addrFlag, strings.Join(b.addrs, ",")}, args...)...)
}

// logging gives a program a log of its own, unless the arguments name one.
func (b *site) logging(program string, args ...string) *process {
	b.t.Helper()
	b.runs++
	logPath := filepath.Join(b.dir, fmt.Sprintf("%s-%d.jsonl", program, b.runs))
	if !slices.Contains(args, "--log") {
		args = append(args, "--log", logPath)
	}
	return &process{t: b.t, cmd: command(b.t, b.dir, program, args...), logPath: logPath}
}

func (b *site) dmi(args ...string) *process { return b.prepare("dmi", args...).start() }

func (b *site) evc(args ...string) *process { return b.prepare("evcsim", args...).start() }

// running starts both programs with the same flags, and waits for the live picture and for the EVC
// to have heard of it.
func (b *site) running(args ...string) (dmi, evc *process) {
	evc, dmi = b.evc(args...), b.dmi(args...)
	dmi.await("picture state=live")
	evc.await("link state=up")
	return dmi, evc
}

// write makes a file in the site's folder.
func (b *site) write(name, text string) string {
	b.t.Helper()
	path := filepath.Join(b.dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		b.t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		b.t.Fatal(err)
	}
	return path
}
