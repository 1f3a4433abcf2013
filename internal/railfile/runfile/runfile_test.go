package runfile

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"

	"github.com/cabwatch/cabwatch/evc"
)

const header = "time_s,speed_kmh,permitted_kmh,mode\n"

func outline(rows []evc.Recorded) string {
	var parts []string
	for _, r := range rows {
		text := fmt.Sprintf("%v %s %v/%v", r.At, r.Mode, r.Speed, r.Permitted)
		if r.HasTarget {
			text += fmt.Sprintf(" to %v in %v", r.Target, r.TargetDistance)
		}
		parts = append(parts, strings.TrimSpace(text+" "+r.Text))
	}
	return strings.Join(parts, ", ")
}

// readers are the two ways to read a text, which must agree.
var readers = map[string]func(string) (Run, error){
	"whole": func(text string) (Run, error) { return Parse("r", []byte(text)) },
	"byte by byte": func(text string) (run Run, err error) {
		start := min(len(text), 1000)
		source := io.MultiReader(iotest.OneByteReader(strings.NewReader(text[:start])), strings.NewReader(text[start:]))
		err = Follow("r", source, func(row evc.Recorded) error {
			run.Rows = append(run.Rows, row)
			return nil
		}, func(warning string) { run.Warnings = append(run.Warnings, warning) })
		return run, err
	},
}

func TestARunReadsTheSameHoweverItIsSaved(t *testing.T) {
	const plain = header + "0,0,,SB\n1.5,12.5,40,SR\n"
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain)
	for _, text := range []string{
		header + "[s],km/h,(km/h),-\n0,0,,SB\n1.5,12.5,40,SR\n", plain, wide, strings.ReplaceAll(plain, "\n", "\r"), header + "0,0,0,sb\n1.5,12.5,,SR",
		"\uFEFFRun 7\r\n\r\nMode;Time (s);Speed (km/h);Permitted speed (km/h)\r\nStand by;0;0;-\r\n# away\r\nSR;1,5;12,5;40\r\n;;;\r\n",
		"// a run\n" + `{"time_s":0,"speed_kmh":0,"permitted_kmh":null,"mode":"SB"}` + "\n\n" + `{"mode":"SR","time_s":1.500,"speed_kmh":"12.5","permitted_kmh":4e1}`,
	} {
		for name, read := range readers {
			if run, err := read(text); outline(run.Rows) != "0s SB 0/0, 1.5s SR 12.5/40" || err != nil || run.Warnings != nil {
				t.Errorf("%s: %q gave %s, %q, %v", name, text, outline(run.Rows), run.Warnings, err)
			}
		}
	}
}

func TestFurtherColumnsAreUsedOrNamed(t *testing.T) {
	for name, read := range readers {
		run, err := read("time_s,speed_kmh,permitted_kmh,mode,target_kmh,target_m,text,driver\n0,80,90,FS,40,600,Slow,x\n1,0,90,TR,0,0,,x\n")
		warnings := strings.Join(run.Warnings, "|")
		if outline(run.Rows) != "0s FS 80/90 to 40 in 600 Slow, 1s TR 0/90" || err != nil ||
			!strings.Contains(warnings, `not used: "driver"|row 3: the mode TR has no permitted speed`) {
			t.Errorf("%s: got %s, %s, %v", name, outline(run.Rows), warnings, err)
		}
	}
}

func TestABadRowIsRefusedWithItsNumberAndCause(t *testing.T) {
	const targets = "time_s,speed_kmh,permitted_kmh,mode,target_kmh,target_m\n"
	for text, want := range map[string]string{
		header:                             "there is no row to play",
		"0,0,,SB\n":                        "there is no header",
		"time_s,speed_kmh,mode\n0,0,SB\n":  "row 1: the column permitted_kmh is missing",
		header + "0,0,,SB\r\n1,fast,,SB\n": `row 3: speed_kmh is "fast"; it must be a number`,
		header + "s,mph,mph,\n":            `row 2: speed_kmh is "mph"`,
		header + "0,-1,,SB\n":              "row 2: the speed is -1 km/h",
		header + "0,1,601,FS\n":            "row 2: the permitted speed is 601 km/h",
		header + "0,1,,FS\n":               "row 2: permitted_kmh is empty, and the mode FS needs it",
		header + "0,1,40,XX\n":             `row 2: mode is "XX"; it must be one of SB, SR,`,
		header + "0,1,40,\n":               `row 2: mode is ""`,
		header + "2,0,,SB\n1,0,,SB\n":      "row 3: time_s is 1, after 2",
		header + "0,0,,SB\n,0,,SB\n":       "row 3: time_s is empty",
		header + "-1,0,,SB\n":              "row 2: time_s is -1",
		header + "0,12,5,40,SR\n":          "row 2: the row has 5 cells",
		targets + "0,1,40,FS,50,100\n":     "row 2: the target speed is 50 km/h",
		targets + "0,1,40,FS,20,\n":        "row 2: a target needs both",
		targets + "0,1,40,SH,20,100\n":     "row 2: the mode SH has no target",
		`{"time_s":0,"mode":"SB"}`:         "row 1: speed_kmh is empty",
		`[{"time_s":0}]`:                   "is not one whole JSON object",
		header + strings.Repeat("x", 1e5):  "row 2: it is longer than the limit",
	} {
		for name, read := range readers {
			if _, err := read(text); !strings.Contains(fmt.Sprint(err), want) {
				t.Errorf("%s: %.80q gave %v, want %s", name, text, err, want)
			}
		}
	}
}

func TestARowIsTakenBeforeTheNextArrives(t *testing.T) {
	source, sink := io.Pipe()
	rows, ended := make(chan evc.Recorded), make(chan error)
	go func() {
		ended <- Follow("r", source, func(row evc.Recorded) error { rows <- row; return nil }, func(string) {})
	}()
	_, _ = io.WriteString(sink, "speed_kmh,permitted_kmh,mode\r\n70,80,FS\r")
	if row := <-rows; !row.AtOnce || row.Speed != 70 || row.Row != 2 {
		t.Errorf("got %+v", row)
	}
	_ = sink.Close()
	if err := <-ended; err != nil {
		t.Error(err)
	}
}
