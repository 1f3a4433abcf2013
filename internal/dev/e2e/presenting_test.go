//go:build e2e && unix

package e2e

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	talkRow    = regexp.MustCompile(`(?m)^\| (DMI|EVC) \|(.*?)\| (.*?) \| .* \|\r?$`)
	talkKey    = regexp.MustCompile("`([^`]+)`")
	talkQuote  = regexp.MustCompile(`"([^"]+)"`)
	namedBytes = map[string]string{"esc": "\x1b", "enter": "\r", "right": "\x1b[C", "ctrl+f": "\x06", "ctrl+x": "\x18"}
)

// The terminals are as large as the two panes of dmi pair at 130×35.
func TestTheScriptForPresentersPlaysOnTheRealPrograms(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(repository, "docs", "presenting.md"))
	if err != nil {
		t.Fatal(err)
	}
	b := newSite(t)
	evc := b.prepare("evcsim").startInTerminal(49, 35)
	dmi := b.prepare("dmi").startInTerminal(80, 35)
	dmi.showsDial()
	evc.shows("it shows a picture")
	rows := talkRow.FindAllStringSubmatch(string(page), -1)
	for _, row := range rows {
		term := map[string]*terminal{"DMI": dmi, "EVC": evc}[row[1]]
		for _, key := range talkKey.FindAllStringSubmatch(row[2], -1) {
			term.pressAndAwaitFault(key[1])
		}
		for _, words := range talkQuote.FindAllStringSubmatch(row[3], -1) {
			term.shows(words[1])
		}
	}
	for _, term := range []*terminal{evc, dmi} {
		term.press("q")
		term.wait(0)
	}
	dmi.expect(2, "settings name=restart.count_restarts")
	record, err := command(t, b.dir, "assess", "test-record", "--json", dmi.logPath, evc.logPath).Output()
	if len(rows) < 15 || err != nil || !strings.Contains(string(record), "rom-corrupt") || strings.Contains(string(record), `"fail"`) {
		t.Errorf("%d rows give the test record %s, %v", len(rows), record, err)
	}
}

// pressAndAwaitFault presses a key by its name in the manual. After a key that injects a fault into
// the DMI it waits for the outcome, as a presenter would, so that the screen tells of that fault.
func (term *terminal) pressAndAwaitFault(key string) {
	term.t.Helper()
	term.next = len(term.events())
	term.press(cmp.Or(namedBytes[key], key))
	switch key {
	case "3", "#", "enter":
		term.await("fault", "error", "picture state=live")
	case "esc": // Another key straight after it would be read as Alt and that key.
		eventually(term.t, "the end of the list", func() bool { return !strings.Contains(term.text(), "esc close") })
	}
}
