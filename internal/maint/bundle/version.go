package bundle

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Version orders bundles. The zero value stands for the DMI as it was installed, with no bundle.
type Version [3]uint32

// ParseVersion reads "2", "2.1", "2.1.0" or "v2.1.0".
func ParseVersion(text string) (Version, error) {
	var version Version
	for i, part := range strings.Split(strings.TrimPrefix(text, "v"), ".") {
		number, err := strconv.ParseUint(part, 10, 32)
		if err != nil || i >= len(version) {
			return Version{}, fmt.Errorf("%q is not a version: give up to three numbers, such as 2 or 1.4.0", text)
		}
		version[i] = uint32(number)
	}
	return version, nil
}

// After reports whether v is newer than other.
func (v Version) After(other Version) bool { return slices.Compare(v[:], other[:]) > 0 }

func (v Version) String() string { return fmt.Sprintf("%d.%d.%d", v[0], v[1], v[2]) }

// MarshalText implements encoding.TextMarshaler.
func (v Version) MarshalText() ([]byte, error) { return []byte(v.String()), nil }

// UnmarshalText implements encoding.TextUnmarshaler.
func (v *Version) UnmarshalText(text []byte) (err error) {
	*v, err = ParseVersion(string(text))
	return err
}
