package launch

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/cabwatch/cabwatch/internal/cli"
)

// OpenLog opens where the log goes: the file of --log, else standard output if the run is headless,
// else nowhere. The file is emptied unless keep is set.
func (f *Flags) OpenLog(keep bool) (io.WriteCloser, error) {
	switch {
	case f.logPath != "" && f.logPath != "-":
		return openLogFile(f.logPath, keep)
	case f.Headless():
		return unclosed{os.Stdout}, nil
	default:
		return unclosed{io.Discard}, nil
	}
}

// openLogFile appends, so that two programs with the same file do not overwrite each other's lines.
func openLogFile(path string, keep bool) (io.WriteCloser, error) {
	mode := os.O_WRONLY | os.O_CREATE | os.O_APPEND
	if !keep {
		mode |= os.O_TRUNC
	}
	file, err := os.OpenFile(path, mode, 0o666)
	if err != nil {
		return nil, cli.BadInput(fmt.Errorf("cannot write the log to %s: %w; name another file with --log", path, errors.Unwrap(err)))
	}
	return file, nil
}

type unclosed struct{ io.Writer }

func (unclosed) Close() error { return nil }
