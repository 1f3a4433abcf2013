//go:build e2e && unix

package e2e

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

const playHeader = "time_s,speed_kmh,permitted_kmh,mode\n"

// The guard compares every picture with its order, so a DMI without an error has shown each row.
func TestARecordingInEveryModePlaysWithoutAnError(t *testing.T) {
	s := newSite(t)
	modes := strings.Fields("SR FS OS SH TR PT SF AD SM LS UN SN RV NL SB")
	text := playHeader
	for i, mode := range modes {
		text += fmt.Sprintf("%.1f,%d,40,%s\n", 0.3*float64(i), 36+i, mode)
	}
	evc, dmi := s.evc("--play", s.write("run.csv", text)), s.dmi()
	for _, mode := range modes {
		evc.await("etcs-mode to=" + mode)
	}
	evc.await("play state=ended")
	evc.wait(0)
	dmi.stop()
	dmi.expect(0, "error")
	dmi.expect(1, "picture state=live")
	evc.expect(0, "outage")
}

func TestRowsFromAPipeReachBothScreensAndTheEVCStillBrakes(t *testing.T) {
	s := newSite(t)
	path := filepath.Join(s.dir, "rows")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	evc := s.prepare("evcsim", "--play", path).startInTerminal(130, 35)
	dmi := s.prepare("dmi").startInTerminal(100, 40)
	rows, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		t.Fatal(err)
	}
	evc.shows("waits for its first row")
	fmt.Fprintln(rows, `{"speed_kmh": 72, "permitted_kmh": 80, "mode": "FS", "text": "Hello from the pipe"}`)
	dmi.shows("Hello from the pipe")
	evc.shows("72 km/h")
	_ = rows.Close()
	evc.shows("row 1 is sent until you quit")
	dmi.press("2")
	evc.await("brake kind=emergency state=applied cause=dmi-safe")
}

func TestABadRowEndsTheGeneratorWithItsNumber(t *testing.T) {
	s := newSite(t)
	const text = playHeader + "0,0,,SB\n1,fast,,SB\n"
	for path, input := range map[string]io.Reader{s.write("bad.csv", text): nil, "-": strings.NewReader(text)} {
		evc := s.prepare("evcsim", "--play", path)
		evc.cmd.Stdin = input
		evc.start().wait(2)
		evc.warns(`row 3: speed_kmh is "fast"; it must be a number`)
	}
}
