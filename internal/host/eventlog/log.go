package eventlog

import (
	"bytes"
	"fmt"
	"time"

	"go.uber.org/zap/zapcore"

	"github.com/cabwatch/cabwatch/event"
)

// Line encodes an event of a simulated run, without the line break. It has no wall time, so the same
// events give the same bytes.
func Line(number int, ev event.Event) []byte {
	var line bytes.Buffer
	encoder := newEncoder(zapcore.AddSync(&line))
	encoder.number = uint64(number - 1)
	_ = encoder.write(ev, time.Time{}) // A buffer takes anything.
	return bytes.TrimSpace(line.Bytes())
}

func cannotLog(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot log: %w", err)
}
