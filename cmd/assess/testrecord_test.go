package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheRecordOfAFolderIsWrittenThereAndOverwritesNoLog(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("../../internal/evidence/report/testrecord/testdata/e67f199")); err != nil {
		t.Fatal(err)
	}
	page := filepath.Join(dir, recordFile)
	_, printed, _ := assess("test-record", "--json", dir)
	var record struct {
		Faults []struct{ Fault, Expected, Observed, Verdict string }
	}
	if err := json.Unmarshal([]byte(printed), &record); err != nil || len(record.Faults) != 4 {
		t.Fatal(printed, err)
	}
	if f := record.Faults[2]; f.Fault != "hang" || f.Verdict != "pass" || !strings.Contains(f.Expected, "watchdog") || !strings.Contains(f.Observed, "watchdog") {
		t.Errorf("%+v", f)
	}
	if _, err := os.Stat(page); err == nil {
		t.Error("--json has written a page")
	}
	status, printed, _ := assess("test-record", dir)
	if _, err := os.Stat(page); status != 0 || err != nil || !strings.Contains(printed, "4 pass") {
		t.Error(status, printed, err)
	}
	for want, args := range map[string][]string{
		"would overwrite": {dir, "--out", filepath.Join(dir, "evc.jsonl")}, "name the folder": {}, "line 1": {page}, "is empty": {dir, "--out="},
	} {
		if status, _, message := assess(append([]string{"test-record"}, args...)...); status != 2 || !strings.Contains(message, want) {
			t.Errorf("%v: status %d: %s", args, status, message)
		}
	}
}
