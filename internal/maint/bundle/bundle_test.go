package bundle_test

import (
	"bytes"
	"crypto/ed25519"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/maint/bundle"
)

var (
	signer   = ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize))
	verifier = signer.Public().(ed25519.PublicKey)

	// The sums are the published check values of the nine digits.
	sampleManifest = bundle.Manifest{Target: "sample", Version: bundle.Version{1, 2, 3}, Files: bundle.Files{{
		Name: "dmi.toml", Size: 9, CRC32C: 0xe3069283,
		SHA256: "15e2b0d3c33891ebb0f1ef609ec419420c20e320ce94c65fbc8c3312448eb225",
	}}}
)

func sample(t testing.TB) []byte {
	data, err := os.ReadFile(filepath.Join("testdata", "format1.bundle"))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func open(data []byte) (bundle.Manifest, error) {
	reader := bytes.NewReader(data)
	head, err := bundle.ReadHead(reader)
	if err != nil {
		return bundle.Manifest{}, err
	}
	return head.Open(verifier, int64(reader.Len()))
}

func writeFile(t *testing.T, path, text string) string {
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got the error %v, want one with %q", err, text)
	}
}

func TestFormat1IsReadAndWritten(t *testing.T) {
	if manifest, err := open(sample(t)); err != nil || !reflect.DeepEqual(manifest, sampleManifest) {
		t.Errorf("read %+v, %v", manifest, err)
	}
	dir := t.TempDir()
	contents := bundle.Contents{Target: "sample", Version: sampleManifest.Version, Configuration: writeFile(t, filepath.Join(dir, "any name"), "123456789")}
	_, err := bundle.Pack(filepath.Join(dir, "bundle"), contents, signer)
	if packed, _ := os.ReadFile(filepath.Join(dir, "bundle")); err != nil || !bytes.Equal(packed, sample(t)) {
		t.Errorf("packed %q, %v", packed, err)
	}
	newer := sample(t)
	newer[17] = 2
	_, err = open(newer)
	wantError(t, err, "the bundle has format 2")
}

// Verifies: SR-34.
func TestEveryAlteredByteAndEveryTruncationIsFound(t *testing.T) {
	dir := t.TempDir()
	for at := range sample(t) {
		if _, err := open(sample(t)[:at]); err == nil {
			t.Errorf("the first %d bytes passed for the bundle", at)
		}
		data := sample(t)
		data[at] ^= 1 << (at % 8)
		manifest, err := open(data)
		if err == nil {
			writeFile(t, filepath.Join(dir, "dmi.toml"), string(data[len(data)-9:]))
			err = manifest.Files[0].Verify(dir)
		}
		if err == nil {
			t.Errorf("a change of byte %d was not found", at)
		}
	}
}

// Verifies: SR-34.
func TestEachSumIsCheckedByItself(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, filepath.Join(dir, "dmi.toml"), "123456789")
	size, crc, sha := sampleManifest.Files[0], sampleManifest.Files[0], sampleManifest.Files[0]
	size.Size, crc.CRC32C, sha.SHA256 = 8, 0, ""
	wantError(t, size.Verify(dir), "9 bytes, not 8")
	wantError(t, crc.Verify(dir), "CRC-32C")
	wantError(t, sha.Verify(dir), "SHA-256")
}

// Verifies: SR-34.
func TestNamesStayInsideTheSlot(t *testing.T) {
	for _, name := range []string{"", ".", "..", "../x", "/x", "a/b", `..\x`, "c:x", "NUL", "com1.txt", "x.", ".x", "x\n", "x\x00", strings.Repeat("x", 65)} {
		wantError(t, bundle.Files{{Name: name}}.Check(), "could leave the slot")
	}
	wantError(t, bundle.Files{{Name: "dmi"}, {Name: "DMI"}}.Check(), "two files")
}

// Verifies: SR-34.
func TestLimits(t *testing.T) {
	var files bundle.Files
	for i := range bundle.FilesMax {
		files = append(files, bundle.File{Name: fmt.Sprint(i), Size: bundle.BytesMax / bundle.FilesMax})
	}
	if err := files.Check(); err != nil {
		t.Errorf("at the limits: %v", err)
	}
	wantError(t, append(files, bundle.File{Name: "more"}).Check(), "65 files")
	files[0].Size++
	wantError(t, files.Check(), "over the limit of 256 MB")
	files[0].Size = -1
	wantError(t, files.Check(), "-1 bytes")
}

func TestPackRefusesBadContents(t *testing.T) {
	dir := t.TempDir()
	output, file := filepath.Join(dir, "bundle"), writeFile(t, filepath.Join(dir, "dmi.toml"), "x")
	one := bundle.Version{1}
	for reason, contents := range map[string]bundle.Contents{
		"is empty":              {Version: one},
		"give a higher one":     {Configuration: file},
		"not a plain file":      {Version: one, Executable: dir},
		"cannot be a data file": {Version: one, Data: []string{file}},
	} {
		_, err := bundle.Pack(output, contents, signer)
		wantError(t, err, reason)
	}
	_, err := bundle.Pack(file, bundle.Contents{Version: one, Configuration: file}, signer)
	wantError(t, err, "would overwrite")
	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("left behind %v", entries)
	}
}

func TestVersions(t *testing.T) {
	var before bundle.Version
	for _, text := range []string{"0.0.1", "0.9", "0.10", "1", "v1.0.1", "2"} {
		version, err := bundle.ParseVersion(text)
		if err != nil || !version.After(before) || before.After(version) {
			t.Errorf("%s is %s, %v; want it after %s", text, version, err, before)
		}
		before = version
	}
	for _, text := range []string{"", "1.", "-1", "1.2.3.4", "1.0-beta", "4294967296"} {
		_, err := bundle.ParseVersion(text)
		wantError(t, err, "is not a version")
	}
}

func FuzzOnlyTheSignedManifestOpens(f *testing.F) {
	f.Add(sample(f))
	f.Fuzz(func(t *testing.T, data []byte) {
		if manifest, err := open(data); err == nil && !reflect.DeepEqual(manifest, sampleManifest) {
			t.Errorf("opened %+v", manifest)
		}
	})
}
