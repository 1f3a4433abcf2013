// Package results reads and writes the results files of campaigns. Such a file is JSON Lines: each
// line holds one numbered result, and names the format and the campaign, so that it stands alone.
// What a line says beyond that is the business of each kind of campaign.
package results

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/cabwatch/cabwatch/internal/run/trial"
)

// lineBytesMax is about a hundred times the size of a real line.
const lineBytesMax = 64 << 10

// ErrUnfit marks a results file that cannot be used, as opposed to one that cannot be written.
var ErrUnfit = errors.New("unusable results")

type unfit struct{ error }

func (unfit) Is(target error) bool { return target == ErrUnfit }

// Unfitf makes an error that matches ErrUnfit.
func Unfitf(format string, args ...any) error { return unfit{fmt.Errorf(format, args...)} }

// Reader reads a results file once, from its beginning to its end, so the file may be a pipe.
// It opens the file when it is first used.
type Reader struct {
	Path string

	file   *os.File
	lines  *bufio.Reader
	number int   // of the line that was read last
	whole  int64 // the bytes of the complete lines read so far

	// What Plan has looked at, and Next has not given yet.
	peeked    bool
	peekedAt  []byte
	peekedErr error
}

// Files makes a Reader for each path.
func Files(paths ...string) (files []*Reader) {
	for _, path := range paths {
		files = append(files, &Reader{Path: path})
	}
	return files
}

// Close closes the files that were opened.
func Close(files ...*Reader) {
	for _, r := range files {
		if r.file != nil {
			_ = r.file.Close() // It was only read.
		}
	}
}

// Plan gives the plan that the next line names, and leaves that line to be read. It reports false if
// there is no such line.
func (r *Reader) Plan() (trial.StoredPlan, bool) {
	r.peekedAt, r.peekedErr = r.text()
	r.peeked = true
	var line struct{ Plan string }
	if json.Unmarshal(r.peekedAt, &line) != nil {
		return trial.StoredPlan{}, false
	}
	plan, _ := trial.ReadPlan(line.Plan) // Flags of a later release leave the known ones as they are.
	return plan, true
}

// text gives the next line that is not blank, or nil at the end. The beginning of a line at the very
// end is what an interruption leaves, and is passed over.
func (r *Reader) text() ([]byte, error) {
	if r.peeked {
		r.peeked = false
		return r.peekedAt, r.peekedErr
	}
	if err := r.open(); err != nil {
		return nil, unreadable(err)
	}
	for {
		text, err := r.lines.ReadSlice('\n')
		r.number++
		atEnd, trimmed := errors.Is(err, io.EOF), bytes.TrimSpace(text)
		switch {
		case errors.Is(err, bufio.ErrBufferFull):
			return nil, r.Errorf("is too long: a line has at most %d bytes", lineBytesMax)
		case err != nil && !atEnd:
			return nil, unreadable(err)
		case atEnd && torn(trimmed):
			return nil, nil
		}
		r.whole += int64(len(text))
		if len(trimmed) > 0 {
			return trimmed, nil
		}
	}
}

func (r *Reader) open() (err error) {
	if r.file != nil {
		return nil
	}
	if r.file, err = os.Open(r.Path); err == nil {
		r.lines = bufio.NewReaderSize(transform.NewReader(r.file, unicode.BOMOverride(transform.Nop)), lineBytesMax)
	}
	return err
}

func unreadable(err error) error {
	return Unfitf("%w; give a file that assess campaign --out wrote", err)
}

func torn(text []byte) bool {
	opening := []byte(`{"format":`)
	return bytes.HasPrefix(opening, text) || bytes.HasPrefix(text, opening) && !json.Valid(text)
}

// Errorf describes what is wrong with the line that was read last. The error matches ErrUnfit.
func (r *Reader) Errorf(format string, args ...any) error {
	return Unfitf("%s: line %d "+format, append([]any{r.Path, r.number}, args...)...)
}

// Kind describes the lines, of type L, that one kind of campaign stores.
type Kind[L any] struct {
	Newest int // the newest format that this program reads
	// Check gives a line's format, and says whether its values can be those of a result.
	Check func(*L) (format int, valid bool)
	// Invalid follows "line 3" in the error for any other line.
	Invalid string
}

// Next gives the next line of a file, or nil at its end.
func (k Kind[L]) Next(r *Reader) (*L, error) {
	text, err := r.text()
	if text == nil {
		return nil, err
	}
	line := new(L)
	err = json.Unmarshal(text, line)
	switch format, valid := k.Check(line); {
	case format > k.Newest:
		return nil, r.Errorf("has format %d, and this program reads up to %d; use a newer cabwatch", format, k.Newest)
	case err != nil || format < 1 || !valid:
		return nil, r.Errorf("%s", k.Invalid)
	}
	return line, nil
}

// Each hands every line of a file to take, up to the first error.
func (k Kind[L]) Each(r *Reader, take func(*L) error) error {
	for {
		line, err := k.Next(r)
		if line == nil {
			return err
		}
		if err := take(line); err != nil {
			return err
		}
	}
}
