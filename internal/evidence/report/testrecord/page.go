package testrecord

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"path/filepath"
	"regexp"
	"strings"
	"time"
	"unicode"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/text/story"
)

//go:embed page.html
var pageSource string

var page = template.Must(template.New("page").Funcs(template.FuncMap{
	"text":    visible,
	"base":    filepath.Base,
	"date":    func(t time.Time) string { return t.UTC().Format("2006-01-02 15:04:05 UTC") },
	"seconds": func(d time.Duration) string { return fmt.Sprintf("%.1f", d.Seconds()) },
	"km":      func(metres *float64) string { return fmt.Sprintf("%.2f", *metres/1000) },
	"tenths":  func(value *float64) string { return fmt.Sprintf("%.1f", *value) },
	"units":   func(text string) string { return numberAndUnit.ReplaceAllString(text, "$1\u00a0$2") },
	"chart":   chartOf,
	"unit":    unitName,
	"grave":   func(line story.Line) bool { return line.Tone == story.Grave },
}).Parse(pageSource))

// numberAndUnit finds the spaces at which a line should not break.
var numberAndUnit = regexp.MustCompile(`(\d) (m?s\b)`)

// visible replaces the characters that would hide or reorder the text around them. The template escapes the rest.
func visible(value any) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r):
			return unicode.ReplacementChar
		}
		return r
	}, fmt.Sprint(value))
}

func unitName(unit event.Unit) string {
	if name, known := map[event.Unit]string{event.DMI: "DMI", event.Spare: "spare DMI", event.EVC: "EVC"}[unit]; known {
		return name
	}
	return visible(unit)
}

// WriteHTML writes the record as one page that needs no other file. Version is that of this program.
func (r *Record) WriteHTML(out io.Writer, version string, written time.Time) error {
	began, fromLog := r.Date()
	return page.Execute(out, struct {
		*Record
		Version        string
		Written, Began time.Time
		DateFromLog    bool
	}{r, version, written, began, fromLog})
}

func span(millis float64) string {
	return story.Span(time.Duration(millis * float64(time.Millisecond)))
}

// LatencyInWords is the time from the fault to its detection.
func (f Fault) LatencyInWords() string {
	switch {
	case f.Latency != nil:
		return span(*f.Latency)
	case f.LatencyMax != nil:
		return "at most " + span(*f.LatencyMax)
	case f.episode.MaybeDetected || f.Result != story.NotDetected && f.Result != f.episode.Result():
		return "unknown"
	}
	return "–"
}

// OutageInWords is the time for which the fault cost the picture.
func (f Fault) OutageInWords() string {
	switch {
	case f.Outage != nil:
		return span(*f.Outage)
	case f.SharedOutage != nil:
		return span(*f.SharedOutage) + ", shared"
	case f.OpenOutage != nil:
		return "to the end"
	case f.episode.MaybeOutage || f.Result != f.episode.Result():
		return "unknown"
	}
	return "none"
}
