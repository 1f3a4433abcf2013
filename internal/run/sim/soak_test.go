package sim

import (
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
)

// runWithoutFaults drives a varied line from a cold start, with the counters of link and EVC started just below their wrap.
func runWithoutFaults(t *testing.T, length time.Duration) {
	var sections []evc.Section
	for n := range 2 + int(length/(30*second)) {
		from := evc.Metres(1500 * n)
		sections = append(sections, evc.Section{From: from, To: from + 1500, Limit: evc.KmH(60 + 20*(n*7%6)), Gradient: evc.Permille(n*5%23 - 11)})
	}
	line, err := evc.NewLine("Long", sections, nil)
	if err != nil {
		t.Fatal(err)
	}
	b := newRig(t, func(c *Config) {
		c.Line, c.EVC.Cold, c.EVC.AckInterval = line, true, 10*second
		c.Link.NearWrap, c.EVC.NearWrap = true, true
	})
	b.Advance(length)
	if errors, links, pictures := all[event.Error](b), all[event.Link](b), all[event.Picture](b); len(errors) > 0 || len(links) != 2 || len(pictures) != 2 {
		t.Errorf("errors %v, link %v, pictures %v", errors, links, pictures)
	}
	if len(all[event.Refused](b))+len(all[event.Brake](b)) > 0 || b.Findings() != (Findings{}) || len(all[event.Ack](b)) == 0 || b.Finished() || b.Totals().Position < 100 {
		t.Errorf("refused %v, brakes %v, %+v, %+v", all[event.Refused](b), all[event.Brake](b), b.Findings(), b.Totals())
	}
}

func TestAMinuteWithoutFaultsRaisesNoAlarm(t *testing.T) {
	t.Parallel()
	runWithoutFaults(t, time.Minute)
}
