package eventlog

import (
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"go.uber.org/zap/zapcore"

	"github.com/cabwatch/cabwatch/event"
)

// Log is the log of a simulated run: the same events give the same bytes, and none is ever dropped.
// Write waits for the destination. It is not safe for concurrent use.
type Log struct {
	encoder encoder
	err     error
}

// New returns a Log that writes each event to out at once.
func New(out io.Writer) *Log { return &Log{encoder: newEncoder(zapcore.AddSync(out))} }

// Write logs one event. After an error it does nothing.
func (l *Log) Write(ev event.Event) {
	if l.err == nil {
		l.err = cannotLog(l.encoder.write(ev, time.Time{}))
	}
}

// Err is the first error in writing.
func (l *Log) Err() error { return l.err }

func cannotLog(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot log: %w", err)
}

// Create empties or makes a log file. Writes append, so that two programs that were given the same
// file do not overwrite each other's lines.
func Create(path string) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC|os.O_APPEND, 0o666)
	if err != nil {
		return nil, fmt.Errorf("cannot write the log to %s: %w; name another file with --log", path, errors.Unwrap(err))
	}
	return file, nil
}
