package config

import (
	_ "embed"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/railfile/linefile"
)

//go:embed line_builtin.csv
var builtInLine []byte

// ReadLine reads a line that needs no choices. An empty path gives the built-in line.
func ReadLine(path string) (*evc.Line, error) {
	reading, err := Settings{Line: path}.ReadLine()
	return reading.Line, err
}

// ReadLine reads the line of the settings, in any of the formats of docs/lines.md.
func (s Settings) ReadLine() (linefile.Reading, error) {
	if s.Line == "" {
		reading, err := linefile.Parse("Orrel Valley line.csv", builtInLine, s.Choices)
		if err == nil {
			reading.Line, err = reading.Line.WithFeatures(builtInFeatures...)
		}
		return reading, err
	}
	return linefile.Read(s.Line, s.Choices)
}

// builtInFeatures are met in the first minutes of the built-in line. None asks for an answer or changes
// the run, on whose timing scenarios rely: the train brakes through those without power, and the
// crossing has the line's own limit.
var builtInFeatures = []evc.Feature{
	{Kind: evc.SoundHorn, From: 330, To: 380},
	{Kind: evc.NeutralSection, From: 1120, To: 1180},
	{Kind: evc.LevelCrossing, From: 1480, To: 1500, Limit: 60},
	{Kind: evc.ToLevel1, From: 1850, To: 1850},
	{Kind: evc.ToLevel2, From: 2300, To: 2300},
	{Kind: evc.LowerPantograph, From: 2230, To: 2290, Manual: true},
	{Kind: evc.Traction15kV, From: 2260, To: 2260},
	{Kind: evc.ReversingArea, From: 2350, To: 2500},
	{Kind: evc.NonStopping, From: 3000, To: 3350},
	{Kind: evc.RadioHole, From: 3100, To: 3400},
	{Kind: evc.TunnelStoppingArea, From: 3700, To: 4500},
	{Kind: evc.CloseAirIntake, From: 3000, To: 4700},
}
