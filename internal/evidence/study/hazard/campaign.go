package hazard

import (
	"fmt"
	"slices"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/evidence/campaign"
	"github.com/cabwatch/cabwatch/internal/evidence/stats"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

const campaignNote = "A coverage from the campaign is the one-sided 95 % lower bound of the blind faults that this mechanism was the first " +
	"to detect, among those and the hazards in the memory that it guards. A mechanism that the campaign switched off gets none. " +
	"Blind faults strike only memory, so the other coverages stay assumptions."

// guards says which detector answers for each kind of blind fault.
var guards = map[string]int{
	"blind-ram-transient":     duplicate,
	"blind-ram-permanent":     march,
	"blind-rom-transient":     integrity,
	"blind-rom-permanent":     integrity,
	"blind-display-transient": readback,
	"blind-display-permanent": readback,
}

// evidence is what a campaign says of the detectors.
type evidence struct {
	off event.MechanismSet
	// A fault that did nothing, or that another mechanism found first, says nothing of a detector.
	detected, missed [detectorCount]int
}

// campaignCache lets all points of a sweep share one reading of a file.
type campaignCache map[string]evidence

func (m *model) readCampaign() (evidence, error) {
	e, known := m.campaigns[m.campaign]
	if known {
		return e, nil
	}
	blind, plan := false, ""
	err := campaign.Read(m.campaign, func(line *campaign.Line) error {
		guard, single := guards[line.Fault]
		if !single {
			return nil
		}
		if blind = true; line.Plan != plan {
			parsed, err := scenario.ParsePlan(line.Plan)
			if err != nil {
				return fmt.Errorf("%s: the flags of run %d cannot be read (%w); use the version that made it", m.campaign, line.Run, err)
			}
			plan, e.off = line.Plan, e.off|parsed.Without
		}
		if line.Outcome == trial.Hazard {
			e.missed[guard]++
		} else if line.Mechanism == string(m.detectors[guard].name) {
			e.detected[guard]++
		}
		return nil
	})
	if err != nil {
		return e, err
	}
	if !blind {
		return e, fmt.Errorf("%s holds no single blind fault, and only those estimate a coverage; write one with assess campaign --faults blind --out FILE", m.campaign)
	}
	m.campaigns[m.campaign] = e
	return e, nil
}

// takeCoverages settles each coverage: from its flag, or else from the campaign, or else as assumed.
func (m *model) takeCoverages(given []string) (err error) {
	var found evidence
	if m.campaign != "" {
		if found, err = m.readCampaign(); err != nil {
			return fmt.Errorf("--campaign: %w", err)
		}
	}
	for i := range m.detectors {
		switch d, trials := &m.detectors[i], found.detected[i]+found.missed[i]; {
		case slices.Contains(given, d.flag()):
			d.source = "flag"
		// The start-up tests that find a permanent fault are those of march and integrity.
		case found.off.Has(d.name), i == startup && found.off&event.SetOf(event.March, event.Integrity) != 0:
			d.coverage, d.source = 0, "switched off"
		case trials > 0:
			d.coverage = stats.LowerBound(found.detected[i], trials)
			d.source = fmt.Sprintf("campaign, %d of %d", found.detected[i], trials)
		}
	}
	return nil
}
