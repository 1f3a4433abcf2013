package config

import (
	"errors"
	"fmt"
	"strings"

	"github.com/cabwatch/cabwatch/internal/config/tomlfile"
)

// Assign lays settings of the form dmi.cycle=50ms over base. A word needs no quotes.
func Assign(base Settings, assignments []string) (Settings, error) {
	return assign("--set", base, assignments)
}

// assign names the source of the assignments in its errors, unless that is empty.
func assign(source string, base Settings, assignments []string) (Settings, error) {
	var text strings.Builder
	for _, assignment := range assignments {
		key, value, found := strings.Cut(assignment, "=")
		if !found || strings.ContainsAny(assignment, "\r\n") {
			return base, errors.New(strings.TrimSpace(fmt.Sprintf("%s %.40q is no setting; write KEY=VALUE, as in dmi.cycle=50ms", source, assignment)))
		}
		fmt.Fprintf(&text, "%s = %s\n", key, tomlfile.SpellTyped(value))
	}
	top, err := tomlfile.Parse(source, text.String(), settingsFormat)
	if err != nil {
		return base, err
	}
	base.ReadTables(top, ".")
	return base, top.Finish()
}
