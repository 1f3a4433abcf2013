package config

import (
	_ "embed"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/config/linefile"
)

//go:embed line_builtin.csv
var builtInLine string

// ReadLine reads a line in any of the formats of docs/lines.md. An empty path gives the built-in line.
func ReadLine(path string) (*evc.Line, error) {
	if path == "" {
		return linefile.Parse("Orrel Valley line.csv", builtInLine)
	}
	return linefile.Read(path)
}
