// Package locale asks the operating system for the user's languages.
package locale

import (
	"strings"
	"sync"
)

// SystemLanguages gives the languages that the user has chosen in the settings of Windows or macOS, such
// as "de-CH", the most wanted first. Other systems keep them in the environment, and give none here.
var SystemLanguages = sync.OnceValue(systemLanguages)

// parseList reads a list as the command "defaults" of macOS prints it.
func parseList(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("(),\" \t\n", r) })
}
