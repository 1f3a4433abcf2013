package keys_test

import (
	"bytes"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/cabwatch/cabwatch/internal/maint/keys"
)

func saved(t *testing.T, validity time.Duration) (string, keys.Generation) {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "keys")
	generation, err := keys.Generate("cab-1", time.Now().Add(validity))
	if err == nil {
		err = generation.Save(dir)
	}
	if err != nil {
		t.Fatal(err)
	}
	return dir, generation
}

func TestEachDeviceGetsOnlyItsOwnSecrets(t *testing.T) {
	dir, generation := saved(t, time.Hour)
	for role := range generation {
		ring, err := keys.Load(dir, role)
		if err != nil {
			t.Fatal(err)
		}
		if ring.Target() != "cab-1" || (ring.Signer != nil) != (role == keys.Centre) || (ring.Verifier != nil) != (role == keys.DMI) {
			t.Errorf("%s: target %q, signer %v, verifier %v", role, ring.Target(), ring.Signer != nil, ring.Verifier != nil)
		}
		if info, err := os.Stat(filepath.Join(dir, string(role)+".pem")); err != nil || runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
			t.Errorf("%s: %v, %v; want a file for its owner alone", role, info, err)
		}
	}
	if err := generation.Save(dir); err == nil {
		t.Error("existing keys were overwritten")
	}
}

func TestKeyFilesAsPeopleHandleThem(t *testing.T) {
	dir, generation := saved(t, time.Hour)
	_, other := saved(t, time.Hour)
	intact := string(generation[keys.DMI].Encode())
	const keyStart = "-----BEGIN PRIVATE"
	certificates, _, _ := strings.Cut(intact, keyStart)
	_, otherKeys, _ := strings.Cut(string(other[keys.DMI].Encode()), keyStart)
	powerShell, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(intact)
	for text, reason := range map[string]string{
		powerShell: "",
		"\ufeff" + strings.ReplaceAll(intact, "\n", "\r\n"):  "",
		"# cab 1\n" + intact + "\n\n":                        "",
		"":                                                   "not a key file",
		intact[:len(intact)-40]:                              "damaged",
		certificates + keyStart + otherKeys:                  "damaged",
		string(generation[keys.Bridge].Encode()):             `the keys of "bridge"`,
		strings.Replace(intact, "Format: 1", "Format: 2", 1): "use a newer release",
	} {
		if err := os.WriteFile(filepath.Join(dir, "dmi.pem"), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		ring, err := keys.Load(dir, keys.DMI)
		if reason == "" && (err != nil || string(ring.Encode()) != intact) || reason != "" && (err == nil || !strings.Contains(err.Error(), reason)) {
			t.Errorf("got %v, want %q for:\n%s", err, reason, text)
		}
	}
}

func TestUnusableKeysAreNotTakenOver(t *testing.T) {
	dir, _ := saved(t, time.Hour)
	_, expired := saved(t, -time.Hour)
	holder, err := keys.Hold(dir, keys.DMI)
	if err != nil {
		t.Fatal(err)
	}
	for _, keyFile := range [][]byte{nil, expired[keys.DMI].Encode(), expired[keys.Bridge].Encode()} {
		if holder.Offer(keyFile) == nil {
			t.Errorf("took over:\n%s", keyFile)
		}
	}
}

// The samples' generation expired before it was made, so its keys open nothing.
func TestFormat1StillOpens(t *testing.T) {
	dir := filepath.Join("testdata", "format1")
	for _, role := range []keys.Role{keys.Centre, keys.Bridge, keys.DMI} {
		ring, err := keys.Load(dir, role)
		if err != nil {
			t.Fatal(err)
		}
		sample, err := os.ReadFile(filepath.Join(dir, string(role)+".pem"))
		if err != nil || ring.Target() != "sample" || !bytes.Equal(ring.Encode(), bytes.ReplaceAll(sample, []byte("\r"), nil)) {
			t.Errorf("read the %s keys of %q, %v", role, ring.Target(), err)
		}
	}
}
