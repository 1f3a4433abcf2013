package pair

import (
	"os"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// paneScript runs a program in a pane of tmux. The shell stays as the pane's first process. If the
// pane ended with a guard that was killed, its core could no longer write the failure picture there.
//
// The files that it writes tell the pair how the program is doing. After a kill the other programs
// run on, so that the audience sees the EVC brake.
const paneScript = `files=$1 socket=$2 term=$3
shift 3
trap : INT
TERM=$term sh -c 'unset TMUX TERM_PROGRAM; echo $$ >"${0}pid"; exec "$@" 2>"${0}messages"' "$files" "$@" 2>/dev/null
status=$?
if [ "$status" -gt 128 ]; then
	status=-1
	echo "$status" >"${files}status"
	sleep 1
	printf '\r\nThis program was killed. Press Enter here to end the others. '
	read -r line
fi
echo "$status" >"${files}status"
echo 1 >"${files}quit"
# The pair ends tmux long before this, unless it has been killed itself.
sleep 20
tmux -S "$socket" kill-server
`

// pane is a program that tmux has started.
type pane struct {
	files string // the beginning of the paths of the files that paneScript writes
}

// command gives the program the type of the real terminal, so that it chooses the same colours as it
// would without tmux.
func (p pane) command(script, socket string, program Program) []string {
	return slices.Concat([]string{"sh", script, p.files, socket, os.Getenv("TERM")}, command(program, InPane).Args)
}

// number reads one of the script's files, if it has been written.
func (p pane) number(kind string) (int, bool) {
	text, _ := os.ReadFile(p.files + kind)
	n, err := strconv.Atoi(strings.TrimSpace(string(text)))
	return n, err == nil
}

func (p pane) hasEnded() bool {
	_, quit := p.number("quit")
	return quit
}

func (p pane) stop() int {
	for _, signal := range []os.Signal{syscall.SIGTERM, os.Kill} {
		if status, ended := p.signalAndWait(signal); ended {
			return status
		}
	}
	return -1
}

func (p pane) signalAndWait(signal os.Signal) (status int, ended bool) {
	sent := false
	for deadline := time.Now().Add(stopWait); time.Now().Before(deadline); time.Sleep(pollEvery / 5) {
		if status, ended = p.number("status"); ended {
			return status, true
		}
		pid, started := p.number("pid")
		if !started {
			continue
		}
		next := signal
		if sent {
			next = syscall.Signal(0) // It only asks whether the process is still there.
		}
		if process, err := os.FindProcess(pid); err != nil || process.Signal(next) != nil {
			time.Sleep(pollEvery) // The script may be about to write the status. If tmux has ended it, there is none.
			status, _ = p.number("status")
			return status, true
		}
		sent = true
	}
	return 0, false
}
