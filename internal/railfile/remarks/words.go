package remarks

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/cabwatch/cabwatch/internal/text/cli"
)

// Quote makes a user's text short and harmless, for a message.
func Quote(text string) string { return strconv.Quote(Shorten(text, 40)) }

// QuoteSome lists the first few of a user's texts.
func QuoteSome(texts []string) string {
	const most = 12
	var quoted []string
	for _, text := range texts[:min(len(texts), most)] {
		quoted = append(quoted, Quote(text))
	}
	if len(texts) > most {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(texts)-most))
	}
	return strings.Join(quoted, ", ")
}

// Shorten cuts a text to so many characters.
func Shorten(text string, characters int) string {
	for i := range text {
		if characters--; characters < 0 {
			return text[:i] + "…"
		}
	}
	return text
}

// Tidy makes a name one line of printable text.
//
// Implements: SR-19.
func Tidy(name string) string {
	return cli.PrintableLine(norm.NFC.String(strings.Join(strings.Fields(Shorten(name, 80)), " ")))
}

var shellWord = regexp.MustCompile(`^[\w./:@=,+-]+$`)

// Argument spells a text so that a shell passes it on as one word, and does nothing else with it.
func Argument(text string) string {
	if shellWord.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(cli.PrintableLine(text), "'", `'\''`) + "'"
}

// Plain spells a number without an exponent, unless it is absurd.
func Plain[N ~float64](n N) string {
	if n > -1e12 && n < 1e12 {
		return strconv.FormatFloat(float64(n), 'f', -1, 64)
	}
	return fmt.Sprint(n)
}
