package launch

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/host/transport"
	"github.com/cabwatch/cabwatch/internal/railfile/linefile"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

// CheckOutputs refuses a log, a capture or a recording that cannot be written, or would overwrite another
// or an input. It comes before either is opened, so that a run that cannot start empties no file.
func (f *Flags) CheckOutputs(settings config.Settings, inputs ...string) error {
	if cli.SameFile(f.pcapPath, f.logFile()) {
		return cli.BadInputf("--pcap and --log both name %s; give each its own file", f.pcapPath)
	}
	line, _ := linefile.Split(settings.Line)
	train, _ := linefile.Split(settings.TrainSource.Name)
	inputs = append(inputs, f.configPath, f.scenarioFile(), f.Installed, line, train)
	return errors.Join(cli.CheckOutput("--log", f.logFile(), inputs...), cli.CheckOutput("--pcap", f.pcapPath, inputs...),
		f.checkRecording(inputs))
}

// logFile is empty unless the log goes to a file.
func (f *Flags) logFile() string {
	if f.logPath == "-" {
		return ""
	}
	return f.logPath
}

// OpenCapture opens the file of --pcap, and empties it unless keep is set. Without that flag it
// gives nil, which may be closed.
func (f *Flags) OpenCapture(keep bool) (*transport.Capture, error) {
	if f.pcapPath == "" {
		return nil, nil
	}
	file, err := openOutput("--pcap", f.pcapPath, keep)
	if err != nil {
		return nil, err
	}
	return transport.NewCapture(file), nil
}

// CapturesToFile reports whether --pcap names a plain file, which can be written a second time.
func (f *Flags) CapturesToFile() bool {
	info, err := os.Stat(f.pcapPath)
	return err == nil && info.Mode().IsRegular()
}

// OpenLog opens where the log goes: the file of --log, else standard output if the run is headless,
// else nowhere. The file is emptied unless keep is set.
func (f *Flags) OpenLog(keep bool) (io.WriteCloser, error) {
	switch {
	case f.logFile() != "":
		return openOutput("--log", f.logPath, keep)
	case f.Headless():
		return unclosed{os.Stdout}, nil
	default:
		return unclosed{io.Discard}, nil
	}
}

// openOutput appends, so that two programs with the same log do not overwrite each other's lines.
func openOutput(flag, path string, keep bool) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err == nil && !keep {
		err = empty(file)
	}
	if err != nil {
		return nil, cli.BadInput(fmt.Errorf("%s: %w", flag, err))
	}
	return file, nil
}

// empty empties a plain file, and closes it if that fails. It goes by the name, because on Windows a file
// that is opened so that it can be emptied is not opened for appending.
func empty(file *os.File) error {
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return nil //nolint:nilerr // Some devices cannot be asked, and none needs emptying.
	}
	if err := os.Truncate(file.Name(), 0); err != nil {
		return errors.Join(err, file.Close())
	}
	return nil
}

type unclosed struct{ io.Writer }

func (unclosed) Close() error { return nil }
