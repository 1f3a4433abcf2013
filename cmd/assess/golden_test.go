package main

import (
	"regexp"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/dev/golden"
)

var versionLine = regexp.MustCompile(`(?m)^ *"version": .*\n`)

func TestThreeCampaignsGiveTheirGoldenSummaries(t *testing.T) {
	if testing.Short() {
		t.Skip("it only computes")
	}
	for name, flags := range map[string]string{
		"library-basic": "--faults library --runs 200 --workloads basic", "blind-basic": "--runs 500 --workloads basic",
		"blind": "--runs 140",
	} {
		status, printed, complaint := assess(strings.Fields("campaign --json " + flags)...)
		if status != 0 {
			t.Errorf("%s ends with status %d:\n%s", flags, status, complaint)
		}
		golden.Check(t, name+".json", versionLine.ReplaceAllString(printed, ""))
	}
}
