// Package textfile reads the text files that users write, however their editor or spreadsheet saved
// them.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Read gives the text of a file of at most limit bytes, as Decode does. Its errors name the file, and
// wrap fs.ErrNotExist if there is none.
func Read(path string, limit int64) (string, error) {
	data, err := ReadBytes(path, limit)
	if err != nil {
		return "", err
	}
	text, err := Decode(data)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return text, nil
}

// ReadBytes is Read for a file that need not be text.
func ReadBytes(path string, limit int64) ([]byte, error) {
	data, err := readAtMost(path, limit)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, explain(err))
	}
	return data, nil
}

func readAtMost(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, errors.New("this is a folder; name a file in it")
	}
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("the file is larger than the limit of %s; check that it is the right one", size(limit))
	}
	return data, err
}

func size(n int64) string {
	switch {
	case n%(1<<20) == 0:
		return fmt.Sprintf("%d MiB", n>>20)
	case n%(1<<10) == 0:
		return fmt.Sprintf("%d KiB", n>>10)
	}
	return fmt.Sprintf("%d bytes", n)
}

// explain replaces the system's wording, which repeats the path, and adds a remedy.
func explain(err error) error {
	var system *fs.PathError
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%w; check the path", fs.ErrNotExist)
	case errors.Is(err, fs.ErrPermission):
		return fmt.Errorf("%w; make the file readable", fs.ErrPermission)
	case errors.As(err, &system):
		return fmt.Errorf("cannot be read: %w", system.Err)
	}
	return err
}

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// Decode gives data as UTF-8, with no byte-order mark and with \n at the ends of lines. It knows
// UTF-8, UTF-16 and UTF-32, and takes text that is none of them for Windows-1252.
func Decode(data []byte) (string, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xD0\xCF\x11\xE0")) {
		return "", errors.New("this is a workbook, a document or an archive, not text; save it as CSV or plain text")
	}
	var err error
	decoded := data
	if from := encodingOf(data); from != unicode.UTF8 || !utf8.Valid(data) {
		decoded, err = from.NewDecoder().Bytes(data)
	}
	if err != nil || bytes.IndexByte(decoded, 0) >= 0 {
		return "", errors.New("this is not a text file; save it as plain text in UTF-8")
	}
	text := strings.TrimLeft(string(decoded), "\uFEFF")
	text = strings.TrimSuffix(text, "\x1A") // DOS ends a file with Ctrl-Z.
	if strings.Contains(text, "\r") {
		text = lineEnds.Replace(text)
	}
	if before, _, damaged := strings.Cut(text, "\uFFFD"); damaged {
		return "", fmt.Errorf("line %d has a damaged character; retype it and save the file as UTF-8",
			1+strings.Count(before, "\n"))
	}
	return text, nil
}

// IsInCodePage reports whether data is in none of the encodings of Unicode, so that Decode must guess.
func IsInCodePage(data []byte) bool { return encodingOf(data) == charmap.Windows1252 }

// encodingOf goes by the byte-order mark. Without one, UTF-16 shows in the zero half of an ASCII
// character at the start.
func encodingOf(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xFF\xFE\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xFE\xFF"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xFF\xFE"), len(data) >= 2 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xFE\xFF"), starts("\x00"):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case starts("\xEF\xBB\xBF"), mostlyUTF8(data):
		return unicode.UTF8
	}
	return charmap.Windows1252
}

// mostlyUTF8 tells UTF-8 with a stray byte, which must be reported, from Windows-1252, in which few
// pairs of letters happen to be a character of UTF-8.
func mostlyUTF8(data []byte) bool {
	var valid, stray int
	for len(data) > 0 {
		c, size := utf8.DecodeRune(data)
		if size > 1 {
			valid++
		} else if c == utf8.RuneError {
			stray++
		}
		data = data[size:]
	}
	return stray == 0 || valid > stray
}
