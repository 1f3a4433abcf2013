package pair

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/charmbracelet/colorprofile"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/host/program"
	"github.com/cabwatch/cabwatch/internal/host/tty"
)

// settleTime is how long tmux is given to follow a change of the terminal's size.
const settleTime = 300 * time.Millisecond

// tmuxSettings leave every row and every key to the programs. There is no prefix key, so the
// terminal cannot be detached from programs that go on running.
const tmuxSettings = `set -g status off
set -g mouse on
set -g prefix None
set -s escape-time 10
set -g history-limit 0
set -g pane-border-style fg=brightblack
set -g pane-active-border-style fg=cyan
bind -n C-z refresh-client
`

// HasTmux reports whether the programs can get a screen each.
func HasTmux() bool {
	_, err := exec.LookPath("tmux")
	return err == nil && runtime.GOOS != "windows"
}

// screens is a tmux server of the pair's own, and the client that shows it on this terminal.
type screens struct {
	socket string
	panes  map[event.Unit]string // tmux's names for them
	dmis   []event.Unit
	client *program.Program

	columns   []column
	inCharge  event.Unit
	width     int
	resizedAt time.Time // zero once the columns have been set after it
}

func (r *run) startInTmux() error {
	s := &screens{socket: filepath.Join(r.private, "tmux"), panes: map[event.Unit]string{}}
	r.screens = s
	settings, script := filepath.Join(r.private, "tmux.conf"), filepath.Join(r.private, "pane.sh")
	if err := cmp.Or(writeFile(settings, tmuxSettings+colourSettings()), writeFile(script, paneScript)); err != nil {
		return err
	}
	width, height := tty.Size(os.Stdout)
	open := []string{"-f", settings, "new-session", "-x", strconv.Itoa(width), "-y", strconv.Itoa(height)}
	for _, p := range r.Programs {
		started := pane{files: r.file(p.Unit, "")}
		name, err := s.tmux(slices.Concat(open, []string{"-d", "-P", "-F", "#{pane_id}"}, started.command(script, s.socket, p)))
		if err != nil {
			return err
		}
		s.panes[p.Unit] = name
		if !r.add(started) {
			return nil
		}
		if p.Unit != event.EVC {
			s.dmis = append(s.dmis, p.Unit)
		}
		open = []string{"new-window"}
	}
	s.width = width
	if err := cmp.Or(s.bindChangeKey(), s.arrange(event.DMI)); err != nil {
		return err
	}
	return s.attach()
}

func writeFile(path, text string) error { return os.WriteFile(path, []byte(text), 0o600) }

// colourSettings has tmux pass true colour on to a terminal that shows it.
func colourSettings() string {
	if colorprofile.Detect(os.Stdout, os.Environ()) == colorprofile.TrueColor {
		return "set -ga terminal-overrides ',*:Tc'\n"
	}
	return ""
}

func (s *screens) command(args ...string) *exec.Cmd {
	cmd := exec.Command("tmux", append([]string{"-S", s.socket}, args...)...)
	// The pair's server is its own, so it may run inside another tmux.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool { return strings.HasPrefix(variable, "TMUX=") })
	return cmd
}

// tmux runs commands in one go, and gives what they print.
func (s *screens) tmux(commands ...[]string) (string, error) {
	var args []string
	for _, command := range commands {
		for _, word := range command {
			if cut, found := strings.CutSuffix(word, ";"); found { // tmux would take it for the end of a command.
				word = cut + `\;`
			}
			args = append(args, word)
		}
		args = append(args, ";")
	}
	var complaint bytes.Buffer
	cmd := s.command(args[:len(args)-1]...)
	cmd.Stderr = &complaint
	printed, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("tmux failed: %s; start evcsim and dmi in a terminal each instead",
			cmp.Or(strings.TrimSpace(complaint.String()), err.Error()))
	}
	return strings.TrimSpace(string(printed)), nil
}

// bindChangeKey lets one key go round: from the main DMI to the EVC, to the spare, and back.
func (s *screens) bindChangeKey() error {
	round := slices.Insert(slices.Clone(s.dmis), 1, event.EVC)
	next := s.panes[round[0]]
	for i, unit := range round[:len(round)-1] {
		next = fmt.Sprintf("#{?#{==:#{pane_id},%s},%s,%s}", s.panes[unit], s.panes[round[i+1]], next)
	}
	change := fmt.Sprintf(`tmux select-window -t '%[1]s' \; select-pane -t '%[1]s'`, next)
	_, err := s.tmux([]string{"bind", "-n", "C-o", "run-shell", change})
	return err
}

func (s *screens) attach() (err error) {
	cmd := s.command("attach-session", ";", "set", "-g", "destroy-unattached", "on")
	cmd.Stdin, cmd.Stdout = os.Stdin, os.Stdout
	s.client, err = program.Start(cmd)
	return err
}

// follow keeps the layout right as the terminal changes its size, and as the spare takes over.
func (s *screens) follow(inCharge event.Unit) {
	width, _ := tty.Size(os.Stdout)
	switch {
	case width != s.width:
		s.width, s.resizedAt = width, time.Now()
	case !s.resizedAt.IsZero() && time.Since(s.resizedAt) > settleTime:
		s.resizedAt = time.Time{}
	case inCharge == s.inCharge:
		return
	}
	_ = s.arrange(inCharge) // In a terminal too small to split, each program says so itself.
}

// arrange puts the programs that fit side by side into one window of tmux, and gives each of the
// others a window of its own. A program never gets less room than it has in the end.
func (s *screens) arrange(inCharge event.Unit) error {
	columns := layOut(s.width, s.dmis, inCharge)
	var commands [][]string
	if !sameUnits(columns, s.columns) {
		commands = s.regroup(columns)
	}
	if commands != nil || inCharge != s.inCharge {
		focus := s.focus(inCharge)
		commands = append(commands, []string{"select-window", "-t", focus}, []string{"select-pane", "-t", focus})
	}
	for _, c := range columns[:max(len(columns)-1, 1)] {
		commands = append(commands, []string{"resize-pane", "-t", s.panes[c.unit], "-x", strconv.Itoa(c.width)})
	}
	s.columns, s.inCharge = columns, inCharge
	_, err := s.tmux(commands...)
	return err
}

// focus names the pane that should have the keyboard: that of a DMI which has just taken charge, and
// otherwise the one that has it now.
func (s *screens) focus(inCharge event.Unit) string {
	if inCharge == s.inCharge {
		if active, err := s.tmux([]string{"display-message", "-p", "#{pane_id}"}); err == nil {
			return active
		}
	}
	return s.panes[inCharge]
}

func (s *screens) regroup(columns []column) (commands [][]string) {
	for _, c := range s.columns[min(len(s.columns), 1):] {
		commands = append(commands, []string{"break-pane", "-d", "-s", s.panes[c.unit]})
	}
	first := s.panes[columns[0].unit]
	commands = append(commands, []string{"select-window", "-t", first})
	for _, c := range slices.Backward(columns[1:]) {
		commands = append(commands, []string{"join-pane", "-d", "-h", "-l", strconv.Itoa(c.width), "-s", s.panes[c.unit], "-t", first})
	}
	return commands
}

// close ends the server, and waits until the client has given the terminal back.
func (s *screens) close() error {
	var early error
	if s.client != nil && s.client.HasEnded() && s.client.Output() != "" {
		early = fmt.Errorf("tmux failed: %s; start evcsim and dmi in a terminal each instead", strings.TrimSpace(s.client.Output()))
	}
	_, _ = s.tmux([]string{"kill-session"}) // It may have ended already.
	if s.client != nil {
		select {
		case <-s.client.Ended():
		case <-time.After(stopWait):
			s.client.Kill()
		}
	}
	return early
}
