// Package codemetrics is the file in which "make metrics" gives the report the complexity and the test
// coverage of the safety path.
package codemetrics

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/cabwatch/cabwatch/internal/text/textfile"
)

// Format is the version of the file.
const Format = 1

// File holds the metrics of one version of the source.
type File struct {
	Format  int      `json:"format"`
	Version string   `json:"version"`
	Folders []Folder `json:"folders"`
}

// Folder holds the metrics of one folder with the packages below it, without their tests.
type Folder struct {
	Path           string  `json:"path"`
	Functions      int     `json:"functions"`
	MeanComplexity float64 `json:"mean_complexity"`
	MaxComplexity  int     `json:"max_complexity"`
	Statements     int     `json:"statements"`
	Covered        int     `json:"covered"` // the statements that the folder's own tests run
}

// Read reads such a file.
func Read(path string) (*File, error) {
	const bytesMax = 1 << 20
	text, err := textfile.Read(path, bytesMax)
	if err != nil {
		return nil, err
	}
	f := new(File)
	impossible := func(m Folder) bool { return m.Statements < 1 || m.Covered < 0 || m.Covered > m.Statements }
	if json.Unmarshal([]byte(text), f) != nil || f.Format != Format || len(f.Folders) == 0 || slices.ContainsFunc(f.Folders, impossible) {
		return nil, fmt.Errorf("%s holds no metrics of format %d; give the file that make metrics wrote", path, Format)
	}
	return f, nil
}
