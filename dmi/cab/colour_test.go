package cab

import (
	"math"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/etcs"
)

// angleOf is the specification's formula, in degrees clockwise from straight up.
func angleOf(dial DialRange, kmh float64) float64 {
	if dial != Dial400 {
		return -144 + 288*kmh/float64(dial)
	}
	return -144 + 0.96*min(kmh, 200) + 0.48*max(kmh-200, 0)
}

// colourAt is that of the quadrant at a polar place of the full layout's dial, in pixels.
func colourAt(frame *board.Frame, degrees, radius float64) board.Colour {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	x, y := int(196+radius*sin)/4, int(168-radius*cos)/8
	cell := frame[y/2*board.Columns+x/2]
	quarters := strings.IndexRune("▘▝▀▖▌▞▛▗▚▐▜▄▙▟█", cell.Glyph())
	if quarters >= 0 && (quarters/len("▘")+1)>>(x%2+y%2*2)&1 == 1 {
		return cell.Foreground()
	}
	return cell.Background()
}

// gaugeOf spells the colours along the gauge of the 180 km/h dial, from zero up.
func gaugeOf(frame *board.Frame) string {
	var colours []byte
	for kmh := 4.0; kmh < 178; kmh++ {
		letter := colourLetters[colourAt(frame, angleOf(Dial180, kmh), 131)]
		if letter != '.' && !strings.ContainsRune(string(colours), rune(letter)) {
			colours = append(colours, letter)
		}
	}
	return string(colours)
}

func supervised(mode etcs.Mode, monitoring etcs.Monitoring, status etcs.Status, kmh etcs.Speed) etcs.CyclicInfo {
	info := etcs.CyclicInfo{Mode: mode, Monitoring: monitoring, Status: status, Speed: kmh * etcs.KmH}
	switch monitoring {
	case etcs.CSM:
		info.Permitted, info.Intervention = 1000, 1055
	case etcs.TSM:
		info.Permitted, info.Intervention, info.Target, info.TargetDistance = 1000, 1150, 600, 480
	case etcs.RSM:
		info.Permitted, info.Intervention, info.Release, info.TargetDistance = 200, 400, 400, 40
	}
	if status == etcs.IntS || mode == etcs.TR || mode == etcs.SF {
		info.Brake = etcs.EmergencyBrake
	}
	return info
}

// colourRows are the rows of the specification's tables 8 and 9, as the letters of colourLetters.
var colourRows = []struct {
	name         string
	monitoring   etcs.Monitoring
	status       etcs.Status
	kmh          etcs.Speed
	pointer      byte
	gauge, hooks string // in FS; in the other modes, once toggled on
}{
	{"CSM-NoS", etcs.CSM, etcs.NoS, 90, 'G', "D", "W"},
	{"CSM-OvS", etcs.CSM, etcs.OvS, 102, 'O', "DO", "W"},
	{"CSM-WaS", etcs.CSM, etcs.WaS, 105, 'O', "DO", "W"},
	{"CSM-IntS", etcs.CSM, etcs.IntS, 108, 'R', "DR", "W"},
	{"CSM-IntS-within", etcs.CSM, etcs.IntS, 100, 'G', "DR", "W"},
	{"TSM-IndS-below-target", etcs.TSM, etcs.IndS, 59, 'G', "DY", "MW"},
	{"TSM-IndS", etcs.TSM, etcs.IndS, 60, 'Y', "DY", "MW"},
	{"TSM-OvS", etcs.TSM, etcs.OvS, 103, 'O', "DYO", "MW"},
	{"TSM-WaS", etcs.TSM, etcs.WaS, 110, 'O', "DYO", "MW"},
	{"TSM-IntS", etcs.TSM, etcs.IntS, 118, 'R', "DYR", "MW"},
	{"TSM-IntS-within", etcs.TSM, etcs.IntS, 90, 'Y', "DYR", "MW"},
	{"TSM-IntS-below-target", etcs.TSM, etcs.IntS, 50, 'G', "DYR", "MW"},
	{"RSM-IndS", etcs.RSM, etcs.IndS, 30, 'Y', "MY", "W"},
	{"RSM-IntS", etcs.RSM, etcs.IntS, 42, 'R', "MY", "W"},
	{"RSM-IntS-within", etcs.RSM, etcs.IntS, 40, 'Y', "MY", "W"},
}

func (r *rig) checkColours(t *testing.T, name string, pointer byte, gauge string) {
	t.Helper()
	hub := colourLetters[r.frame[SpeedCell(&r.frame)].Background()]
	if got := gaugeOf(&r.frame); hub != pointer || got != gauge {
		t.Errorf("%s: pointer %c and gauge %q, want %c and %q", name, hub, got, pointer, gauge)
	}
	r.golden(t, "colours/"+name, 42, 23)
}

// Verifies: SR-01.
func TestColourTables(t *testing.T) {
	for mode, last := range map[etcs.Mode]etcs.Monitoring{etcs.FS: etcs.RSM, etcs.OS: etcs.RSM, etcs.SR: etcs.TSM, etcs.SH: etcs.CSM} {
		for _, row := range colourRows {
			if row.monitoring > last {
				continue
			}
			r, gauge := newRig(Layout{}, supervised(mode, row.monitoring, row.status, row.kmh)), row.gauge
			if mode != etcs.FS {
				if got := gaugeOf(&r.frame); got != "" {
					t.Errorf("%v %s shows %q before the toggle", mode, row.name, got)
				}
				r.press(board.Touch(24, 10))
				gauge = row.hooks
			}
			r.checkColours(t, mode.String()+"-"+row.name, row.pointer, gauge)
		}
	}
}

func TestColoursWithoutMonitoring(t *testing.T) {
	for mode, pointer := range map[etcs.Mode]byte{etcs.SB: 'G', etcs.PT: 'G', etcs.SF: 'G', etcs.TR: 'R'} {
		newRig(Layout{}, supervised(mode, etcs.Unmonitored, etcs.NoS, 0)).checkColours(t, mode.String(), pointer, "")
	}
}

func TestReleaseSpeedSplitsTheGauge(t *testing.T) {
	info := supervised(etcs.FS, etcs.TSM, etcs.IndS, 70)
	info.Target, info.Release = 0, 400
	r := newRig(Layout{}, info)
	r.checkColours(t, "FS-TSM-release", 'Y', "MY")
	if inner := colourAt(&r.frame, angleOf(Dial180, 30), 122); inner != board.Yellow || !strings.Contains(r.line(18), " 40 ") {
		t.Errorf("colour %d beside the release speed, or no digits:\n%s", inner, r.text())
	}
}
