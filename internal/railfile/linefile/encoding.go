package linefile

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
	"github.com/cabwatch/cabwatch/internal/text/textfile"
)

var (
	xmlStart    = regexp.MustCompile(`^<(\?xml|!--|!DOCTYPE|(\w+:)?rail[mM][lL])`)
	xmlEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)`)
)

// decode gives the text of a file. If the file is in a code page and does not say which, it also gives
// the one that was guessed.
func decode(data []byte) (text string, guessed *charmap.Charmap, err error) {
	data = inDeclaredEncoding(data)
	if !textfile.IsInCodePage(data) || declaresWestern.Match(data[:min(len(data), 200)]) {
		text, err = textfile.Decode(data)
		return text, nil, err
	}
	guessed = guessCodePage(data)
	if decoded, err := guessed.NewDecoder().Bytes(data); err == nil && guessed != charmap.Windows1252 {
		data = decoded
	}
	text, err = textfile.Decode(data)
	return text, guessed, err
}

var declaresWestern = regexp.MustCompile(`(?i)^\s*<\?xml[^>]*encoding\s*=\s*["'](iso-8859-1|windows-1252)["']`)

// guessCodePage tells Cyrillic by its words without Latin letters, and Central European text by letters
// that Western text does not have inside a word. Anything else is taken as Western.
func guessCodePage(data []byte) *charmap.Charmap {
	isLatin := func(i int) bool { return i >= 0 && i < len(data) && data[i]|' ' >= 'a' && data[i]|' ' <= 'z' }
	const centralOnly = "\x8D\x8F\x9D\xA3\xA5\xAF\xB3\xB9\xBE\xBF" // Ť Ź ť Ł Ą Ż ł ą ľ ż in Windows-1250
	amongLatin, amongOthers, central := 0, 0, false
	for i, b := range data {
		switch {
		case b < 0x80:
		case isLatin(i-1) || isLatin(i+1):
			amongLatin++
			central = central || strings.IndexByte(centralOnly, b) >= 0 && (isLatin(i+1) || isLatin(i-2))
		case b >= 0xC0 && i > 0 && data[i-1] >= 0xC0:
			amongOthers++
		}
	}
	switch {
	case amongOthers > amongLatin+1:
		return charmap.Windows1251
	case central:
		return charmap.Windows1250
	}
	return charmap.Windows1252
}

// warnOfCodePage names a stop whose name depends on the code page that was guessed. Most German
// and many French letters are the same in the Western and the Central European one.
func (r *reader) warnOfCodePage() {
	for i := 0; r.codePage != nil && i < len(r.Stops); i++ {
		name := r.Stops[i].Name
		saved, _ := r.codePage.NewEncoder().String(name)
		western, _ := charmap.Windows1252.NewDecoder().String(saved)
		central, _ := charmap.Windows1250.NewDecoder().String(saved)
		if saved != "" && (western != name || central != name) {
			r.Warn(0, "the file is not in UTF-8, and its encoding is taken to be %s; "+
				"if a name such as %s is wrong, save the file as UTF-8",
				strings.ReplaceAll(r.codePage.String(), " ", "-"), remarks.Quote(name))
			return
		}
	}
}

// inDeclaredEncoding gives XML that declares a code page as UTF-8. An editor that saves as UTF-8
// leaves the declaration as it was, so the content has the last word.
func inDeclaredEncoding(data []byte) []byte {
	declared := xmlEncoding.FindSubmatch(data[:min(len(data), 200)])
	if declared == nil || utf8.Valid(data) {
		return data
	}
	for _, known := range charmap.All {
		// Windows-1252, the default, is ISO 8859-1 with more letters.
		page, ok := known.(*charmap.Charmap)
		if ok && page != charmap.ISO8859_1 && strings.EqualFold(strings.ReplaceAll(page.String(), " ", "-"),
			string(declared[1])) {
			if decoded, err := page.NewDecoder().Bytes(data); err == nil {
				return decoded
			}
		}
	}
	return data
}
