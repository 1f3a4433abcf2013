package program

import (
	"bytes"
	"io"
	"os"

	"github.com/cabwatch/cabwatch/internal/host/eventlog"
)

// Log follows the event log that a running program writes. It is not safe for concurrent use.
type Log struct {
	Path string
	// Check, if set, is given each line once, with the error of parsing it.
	Check func(line []byte, err error)

	records []eventlog.Record
	read    int64 // the length of the lines that have been parsed
}

// Events returns the log so far. It leaves out a last line that is still being written, and lines
// that cannot be parsed, which a damaged program may write.
func (l *Log) Events() []eventlog.Record {
	for line := range bytes.Lines(l.unread()) {
		if !bytes.HasSuffix(line, []byte("\n")) {
			break
		}
		l.read += int64(len(line))
		record, err := eventlog.Parse(line)
		if err == nil {
			l.records = append(l.records, record)
		}
		if l.Check != nil {
			l.Check(line, err)
		}
	}
	return l.records
}

// unread is empty while the program has not made the file.
func (l *Log) unread() []byte {
	info, err := os.Stat(l.Path)
	if err != nil || info.Size() <= l.read {
		return nil
	}
	file, err := os.Open(l.Path)
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }()                                          // It was only read.
	text, _ := io.ReadAll(io.NewSectionReader(file, l.read, info.Size()-l.read)) // The next call reads the rest.
	return text
}
