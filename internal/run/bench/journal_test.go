package bench

import (
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/event"
)

func TestAJournalIsBoundedAndItsTailsNeverChange(t *testing.T) {
	var journal Journal
	journal.Add(event.Event{At: 0})
	early, _ := journal.Tail()
	for at := range time.Duration(10 * journalLength) {
		journal.Add(event.Event{At: at + 1})
	}
	tail, count := journal.Tail()
	if early[0].At != 0 || count != 10*journalLength+1 || len(tail) < journalLength || len(tail) > 2*journalLength ||
		int(tail[len(tail)-1].At) != count-1 {
		t.Errorf("%d events of %d, the first tail now begins at %d", len(tail), count, early[0].At)
	}
}
