package report

import (
	"slices"
	"testing"

	"github.com/cabwatch/cabwatch/internal/evidence/campaign"
	"github.com/cabwatch/cabwatch/internal/evidence/report/safetycase"
)

func TestAnEventSaysWhatItsDesignsShowedAndWhatItLacks(t *testing.T) {
	g := gatherer{Evidence: &Evidence{
		argued:  safetycase.Case{Events: []safetycase.Event{{What: "a", Designs: []string{"x", "y", "z", "w"}}}},
		mutants: &mutants{Designs: []design{{Name: "x", Rejected: true, Caught: true}, {Name: "y", Rejected: true}, {Name: "z"}}},
	}}
	want := []string{"a", "None", "None", "x: caught by the guard\ny: rejected by the judge only\nz: accepted by the judge\nw: no result supplied"}
	if got := g.eventTable().Rows[0]; !slices.Equal(got, want) {
		t.Errorf("%q", got)
	}
}

func TestOnlyALiveCampaignGivesRealTimesWithTheirSpread(t *testing.T) {
	times := campaign.Histogram{3: 1, 10: 2, 20: 3, 40: 1, 90: 1}
	of := func(plan string) stored {
		return stored{Summary: &campaign.Summary{Plan: plan, Latencies: map[string]campaign.Histogram{"guard": times}}}
	}
	g := gatherer{Evidence: &Evidence{further: []stored{of("--seed 1 --faults blind"), of("--seed 1 --live")}}}
	tables := g.liveLatencies()
	if want := []string{"Latest injection to detection by guard", "8", "3", "10", "20", "20", "90"}; len(tables) != 1 || !slices.Equal(tables[0].Rows[0], want) {
		t.Errorf("%q", tables)
	}
}
