package bundle

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
)

// ErrAltered is in the error for contents that differ from what was signed.
var ErrAltered = errors.New("is altered")

// File describes one file.
type File struct {
	Name   string `json:"name"`
	Size   int64  `json:"size"`
	CRC32C uint32 `json:"crc32c"`
	SHA256 string `json:"sha256"`
}

// Verify checks the file of this name in dir against the description.
func (f File) Verify(dir string) error {
	found, err := describe(f.Name, filepath.Join(dir, f.Name))
	switch {
	case err != nil:
		return err
	case found.Size != f.Size:
		return fmt.Errorf("%s %w: it has %d bytes, not %d", f.Name, ErrAltered, found.Size, f.Size)
	case found.CRC32C != f.CRC32C:
		return fmt.Errorf("%s %w: its CRC-32C is %08x, not %08x", f.Name, ErrAltered, found.CRC32C, f.CRC32C)
	case found.SHA256 != f.SHA256:
		return fmt.Errorf("%s %w: its SHA-256 is not the signed one", f.Name, ErrAltered)
	}
	return nil
}

func describe(name, path string) (File, error) {
	crc, sha := crc32.New(crc32.MakeTable(crc32.Castagnoli)), sha256.New()
	size, err := CopyFile(io.MultiWriter(crc, sha), path)
	return File{Name: name, Size: size, CRC32C: crc.Sum32(), SHA256: hex.EncodeToString(sha.Sum(nil))}, err
}

// CopyFile writes the file at path to w. It stops just past the limit of a bundle.
func CopyFile(w io.Writer, path string) (int64, error) {
	file, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer func() { _ = file.Close() }()
	return io.Copy(w, io.LimitReader(file, BytesMax+1))
}
