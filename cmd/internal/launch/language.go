package launch

import (
	"cmp"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/host/locale"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

// AddLanguage gives cmd the flag --language. The result tells the language once the flags are parsed.
func AddLanguage(cmd *cobra.Command) func() cab.Language {
	given := localeLanguage(os.Getenv, locale.SystemLanguages)
	cli.Choice(cmd, &given, "language", "the cab's language, if not the locale's", config.Languages.Words()...)
	return func() cab.Language {
		var s config.Settings
		config.Languages.Set(&s, given)
		return s.Language
	}
}

// localeLanguage follows gettext: LANGUAGE lists wishes, which count unless the locale is C. If the
// environment names no locale, as is usual on Windows, the system's own list counts.
func localeLanguage(getenv func(string) string, system func() []string) string {
	switch name := cmp.Or(getenv("LC_ALL"), getenv("LC_MESSAGES"), getenv("LANG")); codeOf(name) {
	case "":
		return firstKnown(system())
	case "c", "posix":
		return cab.English.String()
	default:
		return firstKnown(append(strings.Split(getenv("LANGUAGE"), ":"), name))
	}
}

// firstKnown gives the first of the languages that the cab has, or else English.
func firstKnown(wishes []string) string {
	for _, wish := range wishes {
		if slices.Contains(config.Languages.Words(), codeOf(wish)) {
			return codeOf(wish)
		}
	}
	return cab.English.String()
}

// codeOf gives "de" for de_CH.UTF-8.
func codeOf(name string) string {
	if end := strings.IndexAny(name, "_-.@"); end >= 0 {
		name = name[:end]
	}
	return strings.ToLower(name)
}
