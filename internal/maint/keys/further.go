package keys

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
)

var generationName = regexp.MustCompile(`^[a-z0-9]{1,40}$`)

func furtherFile(dir, generation string) string {
	return filepath.Join(dir, string(Centre)+"."+generation+".pem")
}

// Keep stores a ring of the centre in dir beside centre.pem, under its generation.
func (r *Ring) Keep(dir string) error {
	if !generationName.MatchString(r.Generation()) {
		return errDamaged
	}
	return r.saveFile(furtherFile(dir, r.Generation()))
}

// LoadKept reads a ring that Keep has stored. The generation may come from a peer that is not
// authenticated.
func LoadKept(dir, generation string) (*Ring, error) {
	if !generationName.MatchString(generation) {
		return nil, fmt.Errorf("%q is no generation of keys: %w", generation, os.ErrNotExist)
	}
	return loadFile(furtherFile(dir, generation), Centre)
}
