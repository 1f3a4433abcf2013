//go:build e2e && unix

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/cabwatch/cabwatch/internal/host/program"
)

// pair prepares dmi pair, which finds no tmux. It is followed through the main DMI's log.
func (b *site) pair(args ...string) *process {
	b.t.Helper()
	cmd := command(b.t, b.dir, "dmi", append([]string{"pair", "--out", "logs"}, args...)...)
	return &process{t: b.t, cmd: cmd, logPath: filepath.Join(b.dir, "logs", "dmi.jsonl")}
}

// pairInTmux starts dmi pair on a terminal, with tmux on its path.
func (b *site) pairInTmux(columns, rows int, args ...string) *terminal {
	b.t.Helper()
	if _, err := exec.LookPath("tmux"); err != nil {
		b.t.Skip("tmux is not installed")
	}
	p := b.pair(args...)
	p.cmd.Env = append(p.cmd.Env, "PATH="+os.Getenv("PATH"))
	term := p.startInTerminal(columns, rows)
	b.t.Cleanup(func() { p.Stop() }) // Only the pair itself ends its tmux at once.
	return term
}

// pairLog follows the log of another program of a pair.
func (b *site) pairLog(unit string) *process {
	return &process{t: b.t, log: program.Log{Path: filepath.Join(b.dir, "logs", unit+".jsonl")}}
}

// leavesNoProcess waits until every process that a DMI's log names has gone, and the EVC has ended.
func (b *site) leavesNoProcess(dmi *process) {
	b.t.Helper()
	b.pairLog("evc").await("summary")
	for _, started := range dmi.all("process state=started") {
		gone(b.t, int(number(b.t, started, "pid")))
	}
}

const shortScenario = `format = 2
duration = "2500ms"
evc.ack_interval = "0s"
step = [
	{at = "500ms", set = { "restart.count_restarts" = 0 }, caption = "No restart is allowed.", speed = 2},
	{at = "600ms", inject = "cut-b"}, {at = "1s", inject = "speed-flip"},
]
expect = [
	{text = "Safe at once", event = "mode", to = "safe", after = "1s"},
	{text = "The EVC brakes", event = "brake", cause = "dmi-safe"},
	{text = "The link stands", event = "link", state = "down", count = 0},
`

// Verifies: SR-14, SR-29.
func TestAPairPlaysAScenarioOnTheRealProgramsAndJudgesIt(t *testing.T) {
	for status, last := range []string{"]", `{text = "No error", event = "error", count = 0}]`} {
		t.Run(strconv.Itoa(status), func(t *testing.T) {
			b := newSite(t)
			dmi := b.pair("--headless", "--scenario", b.write("short.toml", shortScenario+last)).start()
			dmi.wait(status)
			dmi.warns(`"speed"`, "assess test-record logs")
			if missed := strings.Count(dmi.Output(), "missed: "); missed != status {
				t.Errorf("%d expectations are reported as missed", missed)
			}
			dmi.await("scenario state=began", "caption", "settings name=restart.count_restarts from=3 to=0",
				"fault name=speed-flip", "mode to=safe", "expectation state=met", "scenario state=ended")
			dmi.expect(0, "fault name=cut-b")
			b.pairLog("evc").await("caption", "fault name=cut-b", "brake", "expectation state=met")
			b.leavesNoProcess(dmi)
		})
	}
}

func TestProgramsStartedByHandPlayAScenarioAndEndWithIt(t *testing.T) {
	b := newSite(t)
	script := b.write("short.toml", shortScenario+`{text = "No error", event = "error", count = 0}]`)
	evc, dmi := b.evc("--scenario", script), b.dmi("--scenario", script)
	evc.wait(0)
	dmi.wait(1)
	dmi.warns("missed: No error")
}

func TestAPairRefusesBadInputBeforeAnythingStarts(t *testing.T) {
	b := newSite(t)
	b.write("short.toml", shortScenario+"]")
	b.write("used/evc.jsonl", "earlier")
	for flags, want := range map[string]string{
		"--scenario guard":            `the step "without" at`,
		"--config short.toml":         "this is a scenario, since it has the key step; use --scenario",
		"--line none.csv":             "none.csv",
		"--policy nevr":               `"never"`,
		"--fault-thread 1ms":          "give 10ms or more",
		"--out early --play none.csv": "none.csv",
		"--out used":                  "log of an earlier run",
	} {
		p := b.pair(strings.Fields(flags)...).start()
		p.wait(2)
		p.warns(want)
	}
	if _, err := os.Stat(filepath.Join(b.dir, "logs")); err == nil {
		t.Error("a folder for the logs was made")
	}
}

func TestWithoutTmuxThePairShowsTheDMIAndSaysHowToGetTwoScreens(t *testing.T) {
	b := newSite(t)
	dmi := b.pair("--inject", "cut-a@200ms", "--policy", "never").startInTerminal(100, 40)
	dmi.showsDial()
	dmi.shows("tmux is missing")
	dmi.press("1")
	b.pairLog("evc").await("fault name=cut-a", "brake cause=dmi-safe")
	dmi.press("q")
	dmi.wait(0)
	dmi.warns("install tmux")
	b.leavesNoProcess(dmi.process)
}

func TestThePairsProgramsEndWhenItIsKilled(t *testing.T) {
	b := newSite(t)
	dmi := b.pair("--headless", "--spare").start()
	dmi.await("picture state=live")
	b.pairLog("spare").await("picture state=live")
	dmi.signal(syscall.SIGKILL)
	dmi.await("summary")
	b.pairLog("spare").await("summary")
	b.leavesNoProcess(dmi)
}

func TestInTmuxThePairStandsSideBySideOrChangesOver(t *testing.T) {
	b := newSite(t)
	term := b.pairInTmux(120, 30)
	term.showsDial()
	term.shows("ctrl+o to the EVC")
	term.shows("seconds lost")
	term.resize(80, 24)
	eventually(t, "the DMI alone, with its hints in the last row", func() bool {
		rows := strings.Split(term.text(), "\n")
		return len(rows) >= 24 && strings.Contains(rows[23], "ctrl+o to the EVC") && !strings.Contains(rows[23], "│")
	})
	term.showsDial()
	term.press("\x0f")
	term.shows("ctrl+o to the DMI")
	term.press("a")
	b.pairLog("evc").await("fault name=cut-a")
	term.press("q")
	term.wait(0)
	term.restored()
	term.expect(0, "error")
	b.leavesNoProcess(term.process)
}

// Verifies: SR-38.
func TestInTmuxAKilledGuardLeavesTheFailurePictureAndTheEVCRunning(t *testing.T) {
	b := newSite(t)
	term := b.pairInTmux(130, 35, "--config", b.write("quick.toml", "evc.dmi_timeout = '1500ms'"))
	term.showsDial()
	b.pairLog("evc").await("link state=up")
	term.shows("it shows a picture")
	if err := syscall.Kill(int(number(t, term.await("process role=guard"), "pid")), syscall.SIGKILL); err != nil {
		t.Fatal(err)
	}
	term.shows(failureWords)
	b.pairLog("evc").await("brake cause=dmi-timeout")
	term.shows("Press Enter here")
	term.press("\r")
	term.wait(1)
	term.warns("dmi was killed")
}

// Verifies: SR-05.
func TestTheInjectionThreadFlipsRealBitsThatTheChecksFind(t *testing.T) {
	b := newSite(t)
	dmi := b.dmi("--fault-thread", "20ms", "--config", b.write("quick.toml", "dmi.sweep = '500ms'"))
	if flip := dmi.await("fault checkpoint=thread"); !strings.HasPrefix(flip.Text("name"), "flip:") {
		t.Errorf("the fault is %+v", flip)
	}
	dmi.await("error mechanism=integrity")
}
