package maintain

import (
	"fmt"
	"strconv"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/maint/protocol"
	"github.com/cabwatch/cabwatch/link"
)

// Diagnose reads the same snapshot as the screen does.
func (s *servedDMI) Diagnose() protocol.Diagnosis {
	snapshot := s.Snapshot()
	view := snapshot.DMIs[0]
	standing := view.Diagnostics.Policy
	return protocol.Diagnosis{
		Mode: view.Diagnostics.Mode.String(), Program: s.Options().Version, Settings: s.Settings,
		Tests: testReadings(view.Diagnostics, snapshot.Events),
		Link:  linkReadings(view.Link, view.Diagnostics.Moving),
		Policy: protocol.Readings{
			"policy":   standing.Policy.String(),
			"score":    fmt.Sprintf("%.3g of %.3g", standing.Score, standing.Threshold),
			"restarts": strconv.Itoa(standing.Restarts),
		},
	}
}

func testReadings(now dmi.Diagnostics, recent []event.Event) protocol.Readings {
	readings := protocol.Readings{
		"start-up":     "passed",
		"sweeps":       fmt.Sprintf("%d complete, the next at %.0f %%", now.Sweeps, 100*now.Sweep),
		"latest error": "none among the recent events",
	}
	if now.Mode == etcs.DMIStartup {
		readings["start-up"] = "under way"
	} else if now.Mode != etcs.DMINormal && now.Mode != etcs.DMIConfiguration {
		readings["start-up"] = "not passed since the latest error"
	}
	for _, ev := range recent {
		if found, ok := ev.Body.(event.Error); ok {
			readings["latest error"] = fmt.Sprintf("%s at %s: %s", found.Mechanism, ev.At.Round(time.Millisecond), found.Detail)
		}
	}
	return readings
}

func linkReadings(status link.Status, moving bool) protocol.Readings {
	readings := protocol.Readings{"train": "not reported as moving"}
	if moving {
		readings["train"] = "moving"
	}
	for _, peer := range status.Peers {
		readings["connection"] = fmt.Sprintf("%s, %d made so far", peer.State, peer.Connections)
		for network := range status.Networks {
			readings["network "+link.Network(network).String()] = fmt.Sprintf("%d frames", peer.Paths[network].Frames)
		}
	}
	for _, layer := range status.Layers {
		reading := fmt.Sprintf("%d passed, %d refused", layer.Passed, layer.Refused)
		if layer.Refused > 0 {
			reading += ", last: " + layer.LastReason
		}
		readings["layer "+string(layer.Layer)] = reading
	}
	return readings
}

// Events gives the latest lines of the log.
func (s *servedDMI) Events() protocol.Events { return s.Options().Log.Recent(protocol.EventsMax) }
