package linefile

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

var (
	xmlStart    = regexp.MustCompile(`^<(\?xml|!--|!DOCTYPE|(\w+:)?rail[mM][lL])`)
	xmlEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)`)
)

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
		if ok && page != charmap.ISO8859_1 && strings.EqualFold(strings.ReplaceAll(page.String(), " ", "-"), string(declared[1])) {
			if decoded, err := page.NewDecoder().Bytes(data); err == nil {
				return decoded
			}
		}
	}
	return data
}
