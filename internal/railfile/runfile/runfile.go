// Package runfile reads the recorded runs that evcsim --play sends: tables or JSON lines with a time,
// a speed, a permitted speed and a mode. docs/play.md describes the format.
package runfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/railfile/records"
	"github.com/cabwatch/cabwatch/internal/railfile/table"
	"github.com/cabwatch/cabwatch/internal/railfile/tree"
	"github.com/cabwatch/cabwatch/internal/text/textfile"
)

// MaxRows is the most rows that a file may have.
const MaxRows = table.MaxRows

// Run is a recorded run.
type Run struct {
	Rows     []evc.Recorded
	Warnings []string // what is not used
}

// Read reads a whole file. Its error lists every problem with its row.
func Read(path string) (Run, error) {
	data, err := textfile.ReadBytes(path, records.MaxBytes)
	if err != nil {
		return Run{}, err
	}
	return Parse(path, data)
}

// Parse is Read for the content of the named file.
func Parse(name string, data []byte) (Run, error) {
	t, rows, err := split(name, data)
	if t == nil {
		return Run{}, err
	}
	r := rowReader{table: t}
	var run Run
	for _, row := range rows {
		if recorded, ok := r.read(row); ok {
			run.Rows = append(run.Rows, recorded)
		}
		if t.GivenUp() {
			break
		}
	}
	r.checkNotEmpty()
	run.Warnings = t.Warnings()
	return run, t.Err()
}

// split gives the rows of a file in any of the formats. If the table is nil, the error says why.
func split(name string, data []byte) (*records.Table, []records.Row, error) {
	text, err := textfile.Decode(data)
	if err != nil || !records.IsJSON(text) {
		t, err := records.Parse(name, data, columns(false)...)
		if t == nil {
			return nil, nil, err
		}
		return t, t.Rows, nil
	}
	stream := records.NewStream(name, columns(false)...)
	var rows []records.Row
	for line := range strings.Lines(text) {
		if row, isData := stream.Line(line); isData {
			rows = append(rows, row)
		}
		if len(rows) > MaxRows {
			stream.Refuse(0, "the file has more than the limit of %d rows; split it", MaxRows)
		}
		if stream.GivenUp() || len(rows) > MaxRows || stream.Refused() && len(rows) == 0 {
			break
		}
	}
	return &stream.Table, rows, nil
}

// Follow reads rows as they arrive, until the source ends, a row is bad, or take gives an error. The column
// time_s may be left out, and each row is then due at once. warn gets each warning once.
func Follow(name string, source io.Reader, take func(evc.Recorded) error, warn func(string)) error {
	buffered := bufio.NewReader(source)
	if start, _ := buffered.Peek(2); len(start) == 2 && (string(start) == "PK" || start[0] >= 0xFE || start[1] == 0) {
		return followWhole(name, buffered, take, warn) // A workbook and UTF-16 have no lines of bytes.
	}
	stream, lines := records.NewStream(name, columns(true)...), bufio.NewScanner(buffered)
	lines.Buffer(nil, tree.MaxLineBytes)
	lines.Split(new(lineSplitter).split)
	r, warned, number := rowReader{table: &stream.Table, timeOptional: true}, 0, 0
	for !stream.Refused() && lines.Scan() {
		number++
		text, err := textfile.Decode(lines.Bytes())
		if err != nil {
			stream.Refuse(number, "this is not a line of text; send plain text in UTF-8")
		} else if row, isData := stream.Line(text); isData {
			if recorded, ok := r.read(row); ok && !stream.Refused() {
				if err := take(recorded); err != nil {
					return err
				}
			}
		}
		for ; warned < len(stream.Warnings()); warned++ {
			warn(stream.Warnings()[warned])
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		stream.Refuse(number+1, "it is longer than the limit of %d KiB", tree.MaxLineBytes>>10)
	} else if lines.Err() != nil {
		stream.Refuse(0, "cannot be read: %v", lines.Err())
	}
	r.checkNotEmpty()
	return stream.Err()
}

func followWhole(name string, source io.Reader, take func(evc.Recorded) error, warn func(string)) error {
	data, err := io.ReadAll(io.LimitReader(source, records.MaxBytes+1))
	if err != nil {
		return fmt.Errorf("%s: cannot be read: %w", name, err)
	}
	if len(data) > records.MaxBytes {
		return fmt.Errorf("%s: it is larger than the limit of %d MiB", name, records.MaxBytes>>20)
	}
	run, err := Parse(name, data)
	for _, warning := range run.Warnings {
		warn(warning)
	}
	for i := 0; err == nil && i < len(run.Rows); i++ {
		err = take(run.Rows[i])
	}
	return err
}

// lineSplitter ends a line at LF, CR or CR LF. It gives a line at its CR, without waiting for an LF.
type lineSplitter struct{ afterCR bool }

func (s *lineSplitter) split(data []byte, atEOF bool) (advance int, line []byte, err error) {
	start := 0
	if s.afterCR && bytes.HasPrefix(data, []byte("\n")) {
		start = 1
	}
	if length := bytes.IndexAny(data[start:], "\r\n"); length >= 0 {
		end := start + length
		s.afterCR = data[end] == '\r'
		return end + 1, data[start:end], nil
	}
	if atEOF && len(data) > start {
		return len(data), data[start:], nil
	}
	return 0, nil, nil
}
