// Package state keeps what the programs remember between runs: the state folder and the link's key.
package state

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
)

// Dir returns the state folder, and makes it if it is new. An empty choice stands for the user's
// default folder.
func Dir(chosen string) (string, error) {
	if chosen == "" {
		base, err := userDir()
		if err != nil {
			return "", fmt.Errorf("there is no default state folder (%w); name one with --state-dir", err)
		}
		chosen = filepath.Join(base, "cabwatch")
	}
	if err := os.MkdirAll(chosen, 0o700); err != nil {
		return "", fmt.Errorf("cannot make the state folder (%w); name another with --state-dir", err)
	}
	return chosen, nil
}

func userDir() (string, error) {
	if dir := os.Getenv("XDG_STATE_HOME"); filepath.IsAbs(dir) {
		return dir, nil
	}
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		return os.UserConfigDir()
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "state"), err
}
