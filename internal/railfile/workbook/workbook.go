// Package workbook reads the cells of an .xlsx file as a person sees them.
//
// It streams each part within a budget. The usual library, excelize, holds a whole sheet in memory to
// tell a cell's format, and adds megabytes to every program that links it, the display among them.
package workbook

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/cabwatch/cabwatch/internal/railfile/markup"
	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
	"github.com/cabwatch/cabwatch/internal/railfile/table"
)

// The limits of a workbook.
const (
	maxPackedBytes   = 16 << 20
	maxUnpackedBytes = 128 << 20          // of the parts that are read
	maxElements      = 3 * table.MaxCells // of XML, which bounds the time
	maxSheets        = 200
	maxEntries       = 100_000 // relationships, formats or merged ranges
)

type book struct {
	parts                 map[string]*zip.File
	bytes                 uint64
	rows, cells, elements int
	strings               []string
	formats               []format     // by style
	struckStrings         map[int]bool // the strings of which a part is struck through
	withDates             bool
	from1904              bool // Days count from 1904, and not from 1900.
}

// Read gives the worksheets in their order. A cell with a date or a time holds words that say so,
// because in a table of a line it is a number that the spreadsheet has mistaken for a date.
func Read(data []byte) ([]table.Sheet, error) { return (&book{}).open(data) }

// ReadWithDates is Read, but gives a date as "2024-03-01 08:15:00" and a time as "8:15:00".
func ReadWithDates(data []byte) ([]table.Sheet, error) { return (&book{withDates: true}).open(data) }

func (b *book) open(data []byte) ([]table.Sheet, error) {
	if !bytes.HasPrefix(data, []byte("PK")) {
		return nil, errors.New("this is an old or an encrypted workbook; " +
			"save it as .xlsx without a password, or as CSV")
	}
	if len(data) > maxPackedBytes {
		return nil, fmt.Errorf("the workbook is larger than the limit of %d MiB; "+
			"copy the line's sheets into a new one", maxPackedBytes>>20)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, fmt.Errorf("the workbook is damaged (%w); save it again", err)
	}
	b.parts, b.struckStrings = map[string]*zip.File{}, map[int]bool{}
	for _, file := range archive.File {
		b.parts[strings.ToLower(strings.ReplaceAll(file.Name, `\`, "/"))] = file
	}
	if b.parts["xl/workbook.xml"] == nil {
		return nil, errors.New("this is an archive or a document, but no .xlsx workbook; save it as .xlsx or as CSV")
	}
	return b.read()
}

func (b *book) read() (sheets []table.Sheet, err error) {
	targets, kinds := map[string]string{}, map[string]string{}
	err = b.walk("xl/_rels/workbook.xml.rels", func(start xml.StartElement, _ []string) error {
		target := markup.Attribute(start.Attr, "Target")
		if !strings.HasPrefix(target, "/") {
			target = "/xl/" + target
		}
		targets[markup.Attribute(start.Attr, "Id")] = path.Clean(target)[1:]
		kinds[path.Base(markup.Attribute(start.Attr, "Type"))] = path.Clean(target)[1:]
		return within(len(targets)+len(kinds), maxEntries, "parts")
	}, nil)
	if err = errors.Join(err, b.readStrings(kinds["sharedStrings"]), b.readStyles(kinds["styles"])); err != nil {
		return nil, err
	}
	var parts []string
	err = b.walk("xl/workbook.xml", func(start xml.StartElement, _ []string) error {
		if start.Name.Local == "workbookPr" {
			b.from1904 = isOn(markup.Attribute(start.Attr, "date1904"))
		}
		if start.Name.Local == "sheet" {
			hidden := strings.Contains(strings.ToLower(markup.Attribute(start.Attr, "state")), "hidden")
			sheets = append(sheets, table.Sheet{Name: markup.Attribute(start.Attr, "name"), Hidden: hidden})
			parts = append(parts, targets[markup.Attribute(start.Attr, "id")])
		}
		return within(len(sheets), maxSheets, "sheets")
	}, nil)
	for i := 0; err == nil && i < len(sheets); i++ {
		sheets[i].Rows, err = b.readSheet(parts[i])
	}
	return sheets, err
}

func isOn(attribute string) bool { return attribute == "1" || attribute == "true" }

// tooLarge is a limit that was passed, as against damage.
type tooLarge struct{ error }

func within(count, limit int, what string) error {
	if count > limit {
		return tooLarge{fmt.Errorf("the workbook has more than the limit of %d %s; "+
			"copy the line's tables into a new one", limit, what)}
	}
	return nil
}

// walk calls start for each element of a part, and text for each text, with the open elements.
func (b *book) walk(name string, start func(xml.StartElement, []string) error, text func([]byte, []string)) error {
	file := b.parts[strings.ToLower(name)]
	if file == nil {
		return fmt.Errorf("the workbook is damaged (it lacks %s); save it again", remarks.Quote(name))
	}
	// The archive's reader fails on a part that is longer than it says.
	if b.bytes += min(file.UncompressedSize64, maxUnpackedBytes+1); b.bytes > maxUnpackedBytes {
		return fmt.Errorf("the workbook unpacks to more than the limit of %d MiB; "+
			"copy the line's tables into a new one", maxUnpackedBytes>>20)
	}
	content, err := file.Open()
	if err == nil {
		defer func() { _ = content.Close() }()
	}
	for scanner := markup.NewScanner(content); err == nil; {
		var token xml.Token
		token, err = scanner.Next()
		if element, ok := token.(xml.StartElement); ok {
			b.elements++
			err = cmp.Or(within(b.elements, maxElements, "XML elements"), start(element, scanner.Path()))
		} else if characters, ok := token.(xml.CharData); ok && text != nil && len(scanner.Path()) > 1 {
			text(characters, scanner.Path())
		}
	}
	switch {
	case errors.Is(err, io.EOF):
		return nil
	case errors.As(err, new(tooLarge)):
		return err
	}
	return fmt.Errorf("the workbook is damaged (in %s: %w); save it again", remarks.Quote(name), err)
}

// maxTextBytes is where a cell's text is cut: no heading, number or name is read that far.
const maxTextBytes = 512

func appendText(text string, more []byte) string {
	return text + string(more[:min(len(more), max(maxTextBytes-len(text), 0))])
}

// isText reports whether the open elements hold a string's text, and not its pronunciation.
func isText(open []string) bool { return open[len(open)-1] == "t" && open[len(open)-2] != "rPh" }

func (b *book) readStrings(part string) error {
	if part == "" {
		return nil
	}
	return b.walk(part, func(start xml.StartElement, _ []string) error {
		if start.Name.Local == "si" {
			b.strings = append(b.strings, "")
		}
		if start.Name.Local == "strike" && isSet(start) {
			b.struckStrings[len(b.strings)-1] = true
		}
		return within(len(b.strings), table.MaxCells, "texts")
	}, func(text []byte, open []string) {
		if n := len(b.strings); n > 0 && isText(open) {
			b.strings[n-1] = appendText(b.strings[n-1], text)
		}
	})
}
