package bundle

import (
	"bytes"
	"crypto/ed25519"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

// A head is the magic, the format and the manifest's length (both 16 bits, big-endian), the
// manifest in JSON, and a signature over all of that.
const (
	magic            = "CABWATCH BUNDLE\n"
	format           = 1
	preambleBytes    = len(magic) + 4
	manifestBytesMax = 32 << 10
)

var errTruncatedHead = errors.New("the bundle is truncated inside its manifest: pack or copy it again")

// Head is the start of a bundle, unchecked.
type Head []byte

// Sign makes the head for a manifest.
func Sign(manifest Manifest, key ed25519.PrivateKey) Head {
	text, _ := json.Marshal(manifest) // A manifest holds nothing that JSON cannot.
	head := binary.BigEndian.AppendUint16([]byte(magic), format)
	head = binary.BigEndian.AppendUint16(head, uint16(len(text)))
	head = append(head, text...)
	return append(head, ed25519.Sign(key, head)...)
}

// ReadHead reads up to the first byte of the first file.
func ReadHead(r io.Reader) (Head, error) {
	head := make(Head, preambleBytes)
	n, err := io.ReadFull(r, head)
	if n == 0 || !bytes.HasPrefix([]byte(magic), head[:min(n, len(magic))]) {
		return nil, errors.New("this is not a bundle: make one with maint pack")
	}
	if err != nil {
		return nil, errTruncatedHead
	}
	if found := binary.BigEndian.Uint16(head[len(magic):]); found != format {
		return nil, fmt.Errorf("the bundle has format %d and this release reads format %d: pack it with a matching release", found, format)
	}
	length := int(binary.BigEndian.Uint16(head[len(magic)+2:]))
	if length > manifestBytesMax {
		return nil, fmt.Errorf("the manifest has %d bytes, over the limit of %d: pack the bundle again", length, manifestBytesMax)
	}
	head = append(head, make([]byte, length+ed25519.SignatureSize)...)
	if _, err := io.ReadFull(r, head[preambleBytes:]); err != nil {
		return nil, errTruncatedHead
	}
	return head, nil
}

// Open checks the signature, and only then reads and checks the manifest. contentBytes is how many
// bytes follow the head.
//
// Implements: SR-34.
func (h Head) Open(key ed25519.PublicKey, contentBytes int64) (Manifest, error) {
	head, err := ReadHead(bytes.NewReader(h))
	if err != nil {
		return Manifest{}, err
	}
	signed, signature := head[:len(head)-ed25519.SignatureSize], head[len(head)-ed25519.SignatureSize:]
	if !ed25519.Verify(key, signed, signature) {
		return Manifest{}, errors.New("wrong signature: the bundle was altered, or packed with other keys than this DMI's present ones")
	}
	var manifest Manifest
	if err := json.Unmarshal(signed[preambleBytes:], &manifest); err != nil {
		return Manifest{}, fmt.Errorf("the manifest cannot be read: %w", err)
	}
	if err := manifest.check(); err != nil {
		return Manifest{}, err
	}
	return manifest, checkLength(contentBytes, manifest.Files.Bytes())
}

func checkLength(found, signed int64) error {
	if found < signed {
		return fmt.Errorf("the bundle is truncated: it holds %d of %d bytes; pack or copy it again", found, signed)
	}
	if found > signed {
		return fmt.Errorf("the bundle %w: %d bytes follow its last file", ErrAltered, found-signed)
	}
	return nil
}
