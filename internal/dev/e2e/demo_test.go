//go:build e2e && unix

package e2e

import (
	"bytes"
	"os"
	"testing"
)

func TestScenariosReplayByteForByte(t *testing.T) {
	b := newSite(t)
	for _, scenario := range []string{"tour", "policies", "spare"} {
		var logs [2][]byte
		for i := range logs {
			demo := b.logging("dmi", "demo", "--scenario", scenario).start()
			demo.wait(0)
			demo.await("expectation state=met", "summary")
			logs[i], _ = os.ReadFile(demo.logPath)
		}
		if !bytes.Equal(logs[0], logs[1]) {
			t.Errorf("two runs of %s have different logs", scenario)
		}
	}
}
