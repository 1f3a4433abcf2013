package slots

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/cabwatch/cabwatch/internal/maint/bundle"
)

const stagingPrefix = "incoming-"

// Staging holds the files of a bundle while they are received. It lies outside both slots, so a bundle
// that is refused changes neither, and it is kept after a broken transfer.
type Staging struct {
	store    *Store
	manifest bundle.Manifest
	dir      string
}

// Stage opens the staging folder for a checked manifest, and drops those of other bundles.
func (s *Store) Stage(manifest bundle.Manifest) (*Staging, error) {
	text, err := json.Marshal(manifest)
	if err != nil {
		return nil, err
	}
	digest := sha256.Sum256(text)
	name := fmt.Sprintf("%s%x", stagingPrefix, digest[:8])
	entries, _ := os.ReadDir(s.dir) // A folder that cannot be read cannot be written to below.
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), stagingPrefix) && entry.Name() != name {
			if err := s.disk.Remove(filepath.Join(s.dir, entry.Name())); err != nil {
				return nil, err
			}
		}
	}
	staging := &Staging{store: s, manifest: manifest, dir: filepath.Join(s.dir, name)}
	return staging, s.disk.MakeFolder(staging.dir)
}

// Held is how many bytes of the contents have arrived before, and their SHA-256.
func (s *Staging) Held() (bytes int64, digest []byte, err error) {
	hash := sha256.New()
	for _, file := range s.manifest.Files {
		size, err := bundle.CopyFile(hash, filepath.Join(s.dir, file.Name))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return 0, nil, err
		}
		if bytes += size; size != file.Size {
			break
		}
	}
	return bytes, hash.Sum(nil), nil
}

// Fill stores the contents from offset on, which is 0 or what Held gave.
func (s *Staging) Fill(offset int64, contents io.Reader) error {
	for _, file := range s.manifest.Files {
		held := min(offset, file.Size)
		offset -= held
		if err := s.fill(file, held, contents); err != nil {
			return err
		}
	}
	return nil
}

func (s *Staging) fill(file bundle.File, held int64, contents io.Reader) error {
	path := filepath.Join(s.dir, file.Name)
	if held == 0 {
		if err := s.store.disk.Remove(path); err != nil {
			return err
		}
	}
	output, err := s.store.disk.Append(path, modeOf(file))
	if err != nil {
		return err
	}
	_, err = io.CopyN(output, contents, file.Size-held)
	if closeErr := output.Close(); err == nil {
		err = closeErr
	}
	return err
}

func modeOf(file bundle.File) os.FileMode {
	if file.Name == bundle.Here.ExecutableName() {
		return 0o700
	}
	return 0o600
}

// Discard drops what has arrived.
func (s *Staging) Discard() {
	_ = s.store.disk.Remove(s.dir) // The next Stage tries again.
}
