package cab

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/etcs"
)

var update = flag.Bool("update", false, "rewrite the golden screens")

// colourLetters spells the palette: white, black, grey, medium and dark grey, shadow, yellow, orange,
// red, and the profile's dark and light.
const colourLetters = ".WKGMDsYORpP"

// golden compares the left part of a screen with a file that has three panels: the glyphs, their
// colours, and the colours behind them.
func (r *rig) golden(t *testing.T, name string, columns, rows int) {
	t.Helper()
	var screen strings.Builder
	for row := range rows {
		var glyphs, fg, bg []rune
		for _, cell := range r.frame[row*board.Columns:][:columns] {
			colour := rune(colourLetters[cell.Foreground()])
			if cell.Glyph() == ' ' {
				colour = ' '
			}
			glyphs, fg, bg = append(glyphs, cell.Glyph()), append(fg, colour), append(bg, rune(colourLetters[cell.Background()]))
		}
		screen.WriteString(string(glyphs) + "|" + string(fg) + "|" + string(bg) + "\n")
	}
	path := filepath.Join("testdata", name+".txt")
	if *update {
		if err := os.WriteFile(path, []byte(screen.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if want, err := os.ReadFile(path); err != nil || string(want) != screen.String() {
		t.Errorf("the screen is not %s (%v); if it is right, run go test -update:\n%s", path, err, screen.String())
	}
}

func TestGoldenScreens(t *testing.T) {
	for name, prepare := range map[string]func(*rig){
		"braking":    func(*rig) {},
		"dial-140":   func(r *rig) { r.tables = tablesOf[Dial140] },
		"dial-250":   func(r *rig) { r.tables = tablesOf[Dial250] },
		"dial-400":   func(r *rig) { r.tables = tablesOf[Dial400] },
		"words":      func(r *rig) { r.layout.Words = true },
		"ack-text":   func(r *rig) { r.ask(1, etcs.AckText) },
		"ack-mode":   func(r *rig) { r.ask(1, etcs.AckMode) },
		"ack-brake":  func(r *rig) { r.ask(1, etcs.AckBrake) },
		"main":       func(r *rig) { r.typeIn("M") },
		"train-data": func(r *rig) { r.typeIn("MT9999\r") },
		"validation": func(r *rig) { r.typeIn("MT\r\r\r") },
		"standby":    func(r *rig) { r.order.InCharge = false },
	} {
		for i, layout := range layouts {
			r := newRig(layout, braking())
			prepare(r)
			r.step(board.NoKey)
			r.golden(t, []string{"full/", "compact/"}[i]+name, board.Columns, layout.Rows())
		}
	}
}
