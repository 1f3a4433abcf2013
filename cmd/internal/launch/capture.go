package launch

import (
	"fmt"
	"path/filepath"

	"github.com/cabwatch/cabwatch/internal/cli"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/transport"
)

// OpenCapture creates the file of --pcap. Without that flag it gives nil, which may be closed.
func (f *Flags) OpenCapture() (*transport.Capture, error) {
	if f.pcapPath == "" {
		return nil, nil
	}
	capture, err := transport.CreateCapture(f.pcapPath)
	return capture, cli.BadInput(err)
}

func (f *Flags) checkCapture(settings config.Settings) error {
	if f.pcapPath != "" && (filepath.Clean(f.pcapPath) == filepath.Clean(f.logPath) || sameFile(f.pcapPath, f.logPath)) {
		return fmt.Errorf("--pcap and --log both name %s; give each its own file", f.pcapPath)
	}
	return f.protectInputs("pcap", f.pcapPath, settings)
}
