package terminal

import "strings"

const (
	// settleCommon undoes what foreign output may have done to the way that the terminal takes ours:
	// margins, origin mode, wrapping, insertion, reverse video and another character set.
	settleCommon = "\x1b[r\x1b[?6l\x1b[?7l\x1b[4l\x1b[?5l\x1b(B\x0f"
	// settle also ends an open control string, a hold on the display, and left and right margins.
	settle = "\x1b\\\x1b[?2026l\x1b[?69l" + settleCommon
	// utf8Mode is for the Linux console, which can be switched to single bytes. Other terminals print it.
	utf8Mode = "\x1b%G"
	// singleWidth ends double width in the cursor's line.
	singleWidth = "\x1b#5"
	// modes hides the cursor, and asks for the mouse and for pasted text to be marked.
	modes = "\x1b[?25l\x1b[?1002h\x1b[?1006h\x1b[?2004h"

	enter       = "\x1b[?1049h"
	erase       = "\x1b[m\x1b[1;1H\x1b[2J"
	usable      = "\x1b[?7h\x1b[?2004l\x1b[?1006l\x1b[?1002l\x1b[?25h"
	askPosition = "\x1b[6n"

	// widthSample has one character of each kind that the cab draws with. Terminals for East Asian languages
	// give most of them two cells, and a terminal without UTF-8 gives each several.
	widthSample = "─█▌▲●◐×⠿"
	// askWidth writes the sample in widthRow, asks where it has ended, and erases it.
	askWidth = settle + "\x1b[2;1H" + widthSample + askPosition + erase
)

// Leave gives the terminal back. It erases first, in case foreign output has ended the alternate
// screen, so that no dial can stay.
const Leave = settle + erase + "\x1b[?1049l" + usable

// LeaveAnyway is Leave for a terminal that may show the shell's screen, which must not be erased.
const LeaveAnyway = enter + Leave

// dialect is what a kind of terminal needs, or must be spared.
type dialect struct {
	preamble    string // begins every frame
	erases      bool   // it erases in the current background colour
	doubleWidth bool   // it has lines of double width
}

// dialectOf gives the dialect for a value of the variable TERM.
func dialectOf(term string, ascii bool) dialect {
	d := dialect{preamble: settle, erases: !strings.HasPrefix(term, "screen"), doubleWidth: true}
	switch {
	case strings.HasPrefix(term, "linux") && !ascii:
		d.preamble += utf8Mode
	case strings.Contains(term, "kitty"):
		// It logs a complaint about each of the others. They still go with the query that follows a late answer.
		d.preamble, d.doubleWidth = settleCommon, false
	}
	return d
}

// Hold enters the alternate screen, and shows nothing but the lines of a picture there.
func Hold(picture []string) []byte { return append([]byte(enter), cover(picture)...) }

// cover erases the screen and writes a picture on it.
func cover(picture []string) []byte {
	out := []byte(settle + erase)
	for row, line := range picture {
		out = append(appendMove(out, 0, row), line...)
	}
	return append(out, "\r\n"+usable...)
}

// exitScreen gives the terminal back, and writes a picture as the shell's latest output.
func exitScreen(picture []string) []byte {
	return []byte(Leave + "\r\n" + strings.Join(picture, "\r\n") + "\r\n")
}
