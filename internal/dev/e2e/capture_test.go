//go:build e2e && unix

package e2e

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestDemoCapturesTheSameFramesForTheSameSeed(t *testing.T) {
	b := newSite(t)
	capture := func(name string) []byte {
		if out, err := command(t, b.dir, "dmi", "demo", "--duration", "30s", "--network", "closed", "--pcap", name).CombinedOutput(); err != nil {
			t.Fatal(err, string(out))
		}
		file, _ := os.ReadFile(filepath.Join(b.dir, name)) // A missing file holds no frames.
		return file
	}
	first, second := capture("first.pcap"), capture("second.pcap")
	const frames = 2 * 30 * (10 + 5) // networks, seconds, and cycles a second of the two units
	if got := bytes.Count(first, []byte("PV")); got < frames-10 || !bytes.Equal(first, second) {
		t.Errorf("%d frames, want about %d; the runs agree: %v", got, frames, bytes.Equal(first, second))
	}
	out, err := command(t, b.dir, "dmi", "demo", "--pcap", "one", "--log", "./one").CombinedOutput()
	if err == nil || !strings.Contains(string(out), "give each its own file") {
		t.Errorf("one file for both gave %v: %s", err, out)
	}
}
