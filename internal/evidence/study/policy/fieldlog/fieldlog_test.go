package fieldlog

import (
	"fmt"
	"strings"
	"testing"
)

func read(text string) (*Table, error) { return Read("errors.csv", strings.NewReader(text)) }

func TestTheSameErrorsAreReadHoweverTheyAreWritten(t *testing.T) {
	for _, text := range []string{
		"time,mechanism\n2024-03-01T08:00:00,duplicate\n2024-03-01T08:00:40,duplicate\n2024-03-01T13:10:00,march\n",
		"\ufeffErrors of cab 2\r\n\r\nDatum;Uhrzeit\r\n01.03.2024;08:00:00\r\n01.03.2024;08:00:40\r\n01.03.2024;13:10\r\n",
		"Timestamp\n3/1/2024 1:10 PM\n3/1/2024 8:00:40 AM\n3/1/2024 8:00:00 AM\n",
		"when\n29/02/24 23:59:30\n01/03/24 00:00:10\n01/03/24 05:09:30\n",
		"time\n2024-03-01T09:00:00+01:00\n2024-03-01T08:00:40.000Z\n2024-03-01 13:10:00 UTC\n",
		"time\n1 Mar 2024 08:00\n01-Mar-24 08:00:40\n\"March 1, 2024 13:10\"\n",
		"Time (s);x\n0;a\n40,0;b\n18600;c\n", "time\n8:00:00\n8:00:40\n13:10:00\n", "time\n0s\n40 s\n5h10min\n",
		"100\n140\n18700", "2024-03-01 08:00:00,flow\n2024-03-01 08:00:40,flow\n2024-03-01 13:10:00,march\n",
	} {
		table, err := read(text)
		if err != nil {
			t.Errorf("%q: %v", text, err)
			continue
		}
		e := table.Units[0].Errors
		if got := fmt.Sprint(len(e), e[1].At-e[0].At, e[2].At-e[0].At); got != "3 40s 5h10m0s" {
			t.Errorf("%q: %s", text, got)
		}
	}
}

func TestUnitsAndMechanismsAreKeptApart(t *testing.T) {
	table, err := read("unit,hours,mechanism,depot\nA,2,March\nB,1,gremlin\nA,0.5,\n")
	if err != nil {
		t.Fatal(err)
	}
	const want = "[{A [{30m0s 0.5 h duplicate} {2h0m0s 2 h march}]} {B [{1h0m0s 1 h duplicate}]}]"
	if notes := strings.Join(table.Notes, " "); fmt.Sprint(table.Units) != want || !strings.Contains(notes, "gremlin") || !strings.Contains(notes, "depot") {
		t.Errorf("%v, %q", table.Units, notes)
	}
}

func TestWhatCouldBeMisreadIsRefusedWithItsRow(t *testing.T) {
	for text, want := range map[string]string{
		"time\n01/03/2024 08:00\n02/03/2024 08:00\n": "row 2: the dates, such as",
		"time\n45352.3333\n45352.3338\n":             "call the column time_s",
		"time\n23:59:00\n00:01:00\n":                 "row 3: the time \"00:01:00\" is earlier",
		"time\n2024-03-01 08:00\n2024-02-30 08:00\n": "row 3:",
		"10\n20\nsoon\n":                             "row 3:",
		"time,mechanism\n10,flow\n,flow\n":           "row 3: time is empty",
		"time_s\n-5\n":                               "from 0 to 100 years",
		"unit,time\nA,1\nTotal,1\n":                  "row 3: \"Total\" is a spreadsheet's total",
		"time\n":                                     "has no errors",
		"mechanism\nflow\n":                          "the column time is missing",
		"notes":                                      "there is no header",
	} {
		if _, err := read(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", text, err, want)
		}
	}
}
