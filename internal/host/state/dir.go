// Package state keeps what the programs remember between runs: the state folder and the link's key.
package state

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
)

// Place returns the path of the state folder, without making it. An empty choice gives the user's default.
func Place(chosen string) (string, error) {
	if chosen != "" {
		return chosen, nil
	}
	base, err := userDir()
	if err != nil {
		return "", fmt.Errorf("there is no default state folder (%w); name one with --state-dir", err)
	}
	return filepath.Join(base, "cabwatch"), nil
}

// Dir returns the Place of the state folder, and makes the folder if it is new.
func Dir(chosen string) (string, error) {
	chosen, err := Place(chosen)
	if err != nil {
		return "", err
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
