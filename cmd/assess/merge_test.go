//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func fileWith(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func textOf(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func pipeWith(t *testing.T, text string) string {
	t.Helper()
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = r.Close() })
	_, _ = w.WriteString(text) // It is shorter than the pipe's buffer.
	_ = w.Close()
	return fmt.Sprintf("/dev/fd/%d", r.Fd())
}

func TestEveryKindOfResultsIsMergedAlike(t *testing.T) {
	runsFile := filepath.Join(t.TempDir(), "runs.jsonl")
	campaign := []string{"campaign", "--runs", "1", "--faults", "hang", "--out", runsFile}
	assess(campaign...)
	run, part := textOf(t, runsFile), textOf(t, "testdata/exhaustive-part.jsonl")
	for _, c := range []struct{ text, from, to string }{
		{run, `"outcome":"recovered"`, `"outcome":"hazard"`},
		{run, `"false_alarm":false`, `"false_alarm":true`},
		{part, `"safe":2048,"hazard":0`, `"safe":2047,"hazard":1`},
	} {
		good, bad := fileWith(t, "good", c.text), fileWith(t, "bad", strings.Replace(c.text, c.from, c.to, 1))
		for _, order := range [][]string{{good, bad}, {bad, good}} {
			status, _, message := assess("merge", "--partial", order[0], order[1])
			if status != 2 || !strings.Contains(message, "another result") {
				t.Errorf("%s: status %d: %s", c.to, status, message)
			}
		}
		_, want, _ := assess("merge", "--partial", good)
		status, got, message := assess("merge", "--partial", fileWith(t, "empty", ""), pipeWith(t, c.text), good)
		if status != 0 || got != want {
			t.Errorf("from a pipe: status %d: %s%s", status, got, message)
		}
	}
	campaign[len(campaign)-1] = fileWith(t, "twice", run+strings.Replace(run, `"recovered"`, `"hazard"`, 1))
	if status, _, message := assess(campaign...); status != 2 || !strings.Contains(message, "another result") {
		t.Errorf("resumed: status %d: %s", status, message)
	}
}
