package screen

import (
	"fmt"
	"hash/crc32"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/internal/guard"
)

const cabRows = 18

func written(t *testing.T, output string) *Model {
	t.Helper()
	var m Model
	m.Reset(100, 24)
	if err := m.Write([]byte("\x1b[1;1H" + output)); err != nil {
		t.Fatal(err)
	}
	return &m
}

// filled gives an approved cab with the same cell everywhere, and the output that shows it without colours.
func filled(with board.Cell) (Cab, string) {
	var frame board.Frame
	for i := range frame {
		frame[i] = with
	}
	output := ""
	for row := range cabRows {
		output += fmt.Sprintf("\x1b[%d;1H%s", row+2, strings.Repeat(string(with.Glyph()), board.Columns))
	}
	sum := crc32.Checksum(board.Bytes(frame[:]), crc32.MakeTable(crc32.Castagnoli))
	return Cab{Cells: &frame, Top: 1, Rows: cabRows, Pass: &guard.Pass{Sum: sum, Rows: cabRows, Words: true}}, output
}

// Verifies: SR-37.
func TestOnlyTheApprovedPictureInItsPlaceIsAccepted(t *testing.T) {
	for objection, change := range map[string]func(*Cab, *string){
		"<nil>":              func(*Cab, *string) {},
		"does not fit":       func(c *Cab, _ *string) { c.Top = 7 },
		"has not read":       func(c *Cab, _ *string) { c.Pass = nil },
		"has changed":        func(c *Cab, _ *string) { c.Cells[5]++ },
		"needs colours":      func(c *Cab, _ *string) { c.Pass.Words = false },
		"row 1, column 1":    func(c *Cab, _ *string) { c.Top = 0 },
		"'8' at row 18":      func(_ *Cab, output *string) { *output += "\x1b[19;80H8" },
		"' ' at row 1, colu": func(_ *Cab, output *string) { *output += "\x1b[2J" },
	} {
		cab, output := filled(board.NewCell('7', board.White, board.Black))
		change(&cab, &output)
		if err := written(t, output).Shows(cab); !strings.Contains(fmt.Sprint(err), objection) {
			t.Errorf("got %v, want %q", err, objection)
		}
	}
}

func TestTheFailurePictureNeedsNoApproval(t *testing.T) {
	cab, output := filled(board.NewCell('█', board.Red, board.Black))
	cab.Pass = nil
	m := written(t, output)
	for range 2 * selfTestEvery { // A self-test must leave the model as it was.
		if err := m.Shows(cab); err != nil {
			t.Fatal(err)
		}
	}
}

// Verifies: SR-37.
func TestWhichCellsAreAFaithfulForm(t *testing.T) {
	on := board.NewCell
	exactly, sixteen, mono := Cab{Depth: Exact}, Cab{Depth: Sixteen}, Cab{}
	ascii, monoASCII := Cab{Depth: Indexed, ASCII: true}, Cab{ASCII: true}
	for _, c := range []struct {
		cab          Cab
		want         board.Cell
		right, wrong string
	}{
		{exactly, on('8', board.White, board.Black), "\x1b[38;2;255;255;255;48;2;0;0;0m8", "\x1b[97;40m8"},
		{sixteen, on('8', board.Black, board.Orange), "\x1b[1;30;101m8", "\x1b[30;103m8"},
		{sixteen, on('8', board.White, board.Red), "\x1b[97;41m8", "\x1b[97;41m3"},
		{sixteen, on('8', board.White, board.Red), "\x1b[7;27;97;41m8", "\x1b[7;97;41m8"},
		{sixteen, on(' ', board.White, board.Red), "\x1b[39;41m ", "\x1b[97;49m "},
		{sixteen, on('█', board.Red, board.Black), "\x1b[31;41m█", "\x1b[31;41m?"},
		{sixteen, on('▌', board.Red, board.Black), "\x1b[31;40m▌", "\x1b[31;41m▌"},
		{sixteen, on('駅', board.Red, board.Black), "\x1b[31;40m?", "\x1b[31;40m "},
		{ascii, on('▌', board.Red, board.Black), "\x1b[38;5;124;48;5;124m#", "\x1b[38;5;124;48;5;124m1"},
		{ascii, on('⠉', board.Red, board.Black), "\x1b[38;5;124;48;5;16m'", "\x1b[38;5;124;48;5;16m "},
		{mono, on('8', board.White, board.Black), "8", "\x1b[30m8"},
		{mono, on('▌', board.White, board.Black), "\x1b[7m▐", "▐"},
		{mono, on('▌', board.Black, board.White), "▐", "x"},
		{mono, on('▌', board.ProfileLight, board.Black), "░", "▌"},
		{mono, on('─', board.Grey, board.ProfileLight), "░", "8"},
		{mono, on('8', board.Grey, board.ProfileLight), "8", "░"},
		{monoASCII, on('▌', board.White, board.Black), "#", "\x1b[7m#"},
		{monoASCII, on('▌', board.Shadow, board.Black), " ", "#"},
	} {
		if !c.cab.matches(c.want, written(t, c.right).rows[0][0]) {
			t.Errorf("%q is refused for %q", c.right, c.want.Glyph())
		}
		if c.cab.matches(c.want, written(t, c.wrong).rows[0][0]) {
			t.Errorf("%q is accepted for %q", c.wrong, c.want.Glyph())
		}
	}
}

// Verifies: SR-37.
func TestAHubIsFoundAnywhereAndOtherNumbersAreNot(t *testing.T) {
	for output, isHub := range map[string]bool{
		"\x1b[8;23H▟███▙\x1b[9;22H▐█138█▌\x1b[10;23H▜███▛":        true,
		"\x1b[2;60H#####\x1b[3;59H####0##\x1b[4;60H#####":         true,
		"\x1b[8;23H▟███▙\x1b[9;22H▐█138█▌\x1b[10;23H▜███▛\x1b[2J": false,
		"\x1b[8;23H█████\x1b[9;22HIt is 50x12\x1b[10;23H█████":    false,
	} {
		if err := written(t, output).ShowsNoSpeed(); (err != nil) != isHub {
			t.Errorf("%q: %v", output, err)
		}
	}
}
