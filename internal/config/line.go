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
