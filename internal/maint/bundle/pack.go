package bundle

import (
	"bytes"
	"crypto/ed25519"
	"debug/buildinfo"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/cabwatch/cabwatch/internal/maint/durable"
)

// Contents names what goes into a bundle. Each path is optional.
type Contents struct {
	Target        string
	Version       Version
	Configuration string
	Executable    string
	Data          []string // further files, stored under their base names
}

type source struct{ name, path string }

// Pack writes a signed bundle to path.
func Pack(path string, contents Contents, key ed25519.PrivateKey) (Manifest, error) {
	manifest := Manifest{Target: contents.Target, Version: contents.Version, Platform: platformOf(contents.Executable)}
	sources, err := contents.sources(manifest.Platform)
	if err != nil {
		return Manifest{}, err
	}
	if err := checkReplaceable(path); err != nil {
		return Manifest{}, err
	}
	var paths []string
	for _, source := range sources {
		file, err := source.describe(path)
		if err != nil {
			return Manifest{}, err
		}
		manifest.Files, paths = append(manifest.Files, file), append(paths, source.path)
	}
	if err := manifest.check(); err != nil {
		return Manifest{}, err
	}
	return manifest, write(path, Sign(manifest, key), paths)
}

// checkReplaceable refuses to overwrite a file that is no bundle. That protects an input file if the
// command line forgot to name the bundle.
func checkReplaceable(path string) error {
	info, err := os.Stat(path)
	if err != nil || info.Mode().IsRegular() && (info.Size() == 0 || beginsAsBundle(path)) {
		return nil //nolint:nilerr // There is nothing to lose, and writing reports what else is wrong.
	}
	return fmt.Errorf("the bundle would overwrite %s, which is no bundle: choose another name", path)
}

func beginsAsBundle(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	start, _ := io.ReadAll(io.LimitReader(file, int64(len(magic))))
	return string(start) == magic
}

func (c Contents) sources(platform Platform) ([]source, error) {
	var sources []source
	if c.Configuration != "" {
		sources = append(sources, source{ConfigurationName, c.Configuration})
	}
	if c.Executable != "" {
		sources = append(sources, source{platform.ExecutableName(), c.Executable})
	}
	for _, path := range c.Data {
		name := filepath.Base(path)
		if folded := strings.ToLower(name); folded == ConfigurationName || strings.TrimSuffix(folded, ".exe") == "dmi" {
			return nil, fmt.Errorf("%s cannot be a data file: give it as the configuration or the executable", path)
		}
		sources = append(sources, source{name, path})
	}
	return sources, nil
}

func (s source) describe(output string) (File, error) {
	info, err := os.Stat(s.path)
	if err != nil {
		return File{}, err
	}
	if !info.Mode().IsRegular() {
		return File{}, fmt.Errorf("%s is not a plain file: name each file by itself", s.path)
	}
	if existing, err := os.Stat(output); err == nil && os.SameFile(info, existing) {
		return File{}, fmt.Errorf("the bundle would overwrite %s, which goes into it: choose another name", s.path)
	}
	if info.Size() > BytesMax {
		return File{}, overLimit(s.path, info.Size())
	}
	return describe(s.name, s.path)
}

// platformOf reads the platform from a Go executable. Any other is taken to be for this one.
func platformOf(executable string) Platform {
	if executable == "" {
		return ""
	}
	settings := map[string]string{}
	if info, err := buildinfo.ReadFile(executable); err == nil {
		for _, setting := range info.Settings {
			settings[setting.Key] = setting.Value
		}
	}
	if settings["GOOS"] == "" {
		return Here
	}
	return Platform(settings["GOOS"] + "/" + settings["GOARCH"])
}

func write(path string, head Head, sources []string) error {
	parts := []io.Reader{bytes.NewReader(head)}
	for _, source := range sources {
		file, err := os.Open(source)
		if err != nil {
			return err
		}
		defer func() { _ = file.Close() }()
		parts = append(parts, file)
	}
	return durable.Disk{}.Replace(path, 0o644, io.MultiReader(parts...))
}
