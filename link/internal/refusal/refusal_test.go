package refusal

import (
	"slices"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/event"
)

func TestAFloodIsSummedAndNothingIsLeftOut(t *testing.T) {
	var tally Tally
	var counts []int
	sink := func(_ time.Duration, body event.Body) { counts = append(counts, body.(event.Refused).Count) }
	for now := time.Duration(0); now < 2500*time.Millisecond; now += 100 * time.Millisecond {
		tally.Refuse(now, BadMAC, 10)
		tally.Report(now, sink)
	}
	tally.Flush(2500*time.Millisecond, sink)
	if !slices.Equal(counts, []int{10, 100, 100, 40}) || tally.Layers[APL].Refused != 250 {
		t.Errorf("reported %v of %+v", counts, tally.Layers[APL])
	}
}

func TestEveryReasonHasItsOwnText(t *testing.T) {
	texts := map[string]bool{"": true}
	for reason := None + 1; reason < count; reason++ {
		if texts[reason.String()] {
			t.Errorf("reason %d is %q", reason, reason)
		}
		texts[reason.String()] = true
	}
}
