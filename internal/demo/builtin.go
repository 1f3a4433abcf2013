package demo

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/text/suggest"
)

//go:embed scenarios/*.toml
var files embed.FS

// Names lists the built-in scenarios: the general ones, then one for each mechanism.
func Names() []string {
	names := []string{"tour", "live-tour", "policies", "burst", "pause", "wear", "threshold", "spare", "modes", "inputs"}
	for _, mechanism := range event.Mechanisms() {
		names = append(names, mechanism.Info().Scenario)
	}
	return names
}

// Source gives the file of a built-in scenario.
func Source(name string) (string, error) {
	name, err := suggest.OneOf("scenario", name, Names())
	if err != nil {
		return "", err
	}
	text, err := files.ReadFile("scenarios/" + name + ".toml")
	return string(text), err
}

// Open reads a built-in scenario by its name, or else a file.
func Open(nameOrPath string) (scenario.Scenario, error) {
	text, unknown := Source(nameOrPath)
	if unknown == nil {
		return scenario.Parse(nameOrPath, text)
	}
	scenario, err := scenario.Read(nameOrPath)
	if errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(nameOrPath, `./\`) {
		err = fmt.Errorf("%w (a file of that name does not exist either)", unknown)
	}
	return scenario, err
}
