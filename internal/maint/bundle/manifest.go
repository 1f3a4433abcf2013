// Package bundle is the signed file that carries an update: a head, which holds the manifest and
// its Ed25519 signature, followed by the contents of the files in the manifest's order.
package bundle

import (
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

// The limits of a bundle.
const (
	BytesMax = 256_000_000 // of all files together
	FilesMax = 64
)

// ConfigurationName is the name of the configuration in a bundle and in a slot.
const ConfigurationName = "dmi.toml"

// Platform is an operating system and architecture, such as "linux/amd64".
type Platform string

// Here is the platform of this program.
const Here = Platform(runtime.GOOS + "/" + runtime.GOARCH)

// ExecutableName is the name of the executable in a bundle and in a slot.
func (p Platform) ExecutableName() string {
	if strings.HasPrefix(string(p), "windows/") {
		return "dmi.exe"
	}
	return "dmi"
}

// Manifest says what a bundle is for and what it holds.
type Manifest struct {
	Target   string   `json:"target"`
	Platform Platform `json:"platform,omitempty"` // of the executable, if there is one
	Version  Version  `json:"version"`
	Files    Files    `json:"files"`
}

// Files are the files of a bundle or a slot.
type Files []File

// Has reports whether there is a file of that name.
func (files Files) Has(name string) bool {
	return slices.ContainsFunc(files, func(file File) bool { return file.Name == name })
}

// Bytes is the size of all files together.
func (files Files) Bytes() (sum int64) {
	for _, file := range files {
		sum += file.Size
	}
	return sum
}

// A name has no separator and neither starts nor ends with a dot, so it stays inside the slot on
// every system. Windows would open a device for some names.
var (
	plainName  = regexp.MustCompile(`^[A-Za-z0-9_]([A-Za-z0-9._-]{0,62}[A-Za-z0-9_-])?$`)
	deviceName = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)(\.|$)`)
)

// Check checks number, names and sizes.
func (files Files) Check() error {
	if len(files) > FilesMax {
		return fmt.Errorf("the bundle holds %d files, over the limit of %d", len(files), FilesMax)
	}
	seen := map[string]bool{}
	for _, file := range files {
		folded := strings.ToLower(file.Name)
		switch {
		case !plainName.MatchString(file.Name) || deviceName.MatchString(file.Name):
			return fmt.Errorf("the file name %q could leave the slot: use up to 64 letters, digits, dashes, underscores and inner dots", file.Name)
		case seen[folded]:
			return fmt.Errorf("the bundle holds two files named %q: rename one", file.Name)
		case file.Size < 0 || file.Size > BytesMax:
			return overLimit(file.Name, file.Size)
		}
		seen[folded] = true
	}
	if files.Bytes() > BytesMax {
		return overLimit("the bundle", files.Bytes())
	}
	return nil
}

func overLimit(what string, size int64) error {
	return fmt.Errorf("%s has %d bytes, over the limit of %d MB for a bundle", what, size, BytesMax/1_000_000)
}

func (m Manifest) check() error {
	if !m.Version.After(Version{}) {
		return errors.New("version 0.0.0 is the DMI as installed: give a higher one")
	}
	if len(m.Files) == 0 {
		return errors.New("the bundle is empty: give a configuration, an executable or both")
	}
	return m.Files.Check()
}

// Fits checks that the bundle is meant for the DMI called target, on this platform.
func (m Manifest) Fits(target string) error {
	if m.Target != target {
		return fmt.Errorf("wrong target: the bundle is for %q and this DMI is %q", m.Target, target)
	}
	if m.Platform != Here && (m.Platform != "" || m.Files.Has(Here.ExecutableName())) {
		return fmt.Errorf("wrong target: the executable is for %q and this DMI runs on %q", m.Platform, Here)
	}
	return nil
}
