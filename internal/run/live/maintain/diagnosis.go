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
		Link:  linkReadings(view.Link, snapshot.Now, view.Diagnostics.Moving),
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

func linkReadings(status link.Status, now time.Duration, moving bool) protocol.Readings {
	readings := protocol.Readings{"train": "not reported as moving"}
	if moving {
		readings["train"] = "moving"
	}
	for _, peer := range status.Peers {
		readings["connection"] = fmt.Sprintf("%s, %d made so far", peer.State, peer.Connections)
		for network, up := range status.Networks {
			readings["network "+link.Network(network).String()] = networkReading(up, peer.Paths[network], now)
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

// networkReading gives a network's state, and when it last brought a good frame. A network whose frames
// come much later than those of the other one counts as down, so the lag is given too.
func networkReading(up bool, path link.PathStatus, now time.Duration) string {
	state := event.Down
	if up {
		state = event.Up
	}
	if path.Frames == 0 {
		return string(state) + ", never seen"
	}
	reading := fmt.Sprintf("%s, last seen %.1f s ago, %d frames", state, max(now-path.LastSeen, 0).Seconds(), path.Frames)
	if lag := path.Lag.Round(time.Millisecond); !up && lag > 0 {
		reading += fmt.Sprintf("; the last came %v after its copy on the other network", lag)
	}
	return reading
}

// Events gives the latest lines of the log.
func (s *servedDMI) Events() protocol.Events { return s.Options().Log.Recent(protocol.EventsMax) }
