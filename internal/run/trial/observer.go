package trial

import (
	"slices"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/event"
)

// observer takes a run's measurements from its events.
type observer struct {
	result   *Result
	from     time.Duration // events before this belong to the workload's start
	expected []string      // the faults that the script injects
	period   time.Duration // the longest time after which one of them returns by itself

	landed      []string
	landedAt    time.Duration // of the first fault
	stirredAt   time.Duration // of the latest fault or detection
	detectedAt  time.Duration
	reacting    bool // the DMI has detected an error, and the reaction is not complete
	mode        event.Mode
	live        bool
	failedSince time.Duration
	outage      time.Duration
}

// brakesForDMI are the EVC's reactions to a DMI that has failed, or has not answered.
var brakesForDMI = []event.BrakeCause{event.DMITimeout, event.DMISafe, event.DMIUnsteady, event.AckTimeout}

func (o *observer) take(e event.Event) {
	switch body := e.Body.(type) {
	case event.Fault:
		o.land(e.At, body)
	case event.Error:
		o.reacting = o.detect(e.At, string(body.Mechanism)) || o.reacting
	case event.Refused:
		o.detect(e.At, "link-"+string(body.Layer))
	case event.Network:
		o.detectIf(body.State == event.Down, e.At, "link-ale")
	case event.Link:
		o.detectIf(body.State == event.Down, e.At, "link-sai")
	case event.Brake:
		forDMI := body.State == event.Applied && slices.Contains(brakesForDMI, body.Cause)
		o.result.Braked = o.result.Braked || forDMI
		o.detectIf(forDMI, e.At, "evc")
	case event.ModeChange:
		if o.mode = body.To; body.From == event.Suspect && body.To == event.Startup {
			o.result.Restarts++
		}
	case event.Picture:
		o.closeOutage(e.At)
		o.live = body.State == event.Live
	}
	if o.reacting {
		o.result.Reaction = millis(e.At - o.detectedAt)
		o.reacting = o.live || o.mode != event.Suspect && o.mode != event.Safe
	}
}

func (o *observer) land(at time.Duration, fault event.Fault) {
	if len(o.landed) == len(o.expected) {
		return // An intermittent fault, landing again.
	}
	if len(o.landed) == 0 {
		o.landedAt = at
	}
	o.landed, o.stirredAt = append(o.landed, fault.Name), at
	o.result.Fault = strings.Join(o.landed, "+")
	o.result.Landings = append(o.result.Landings, Landing{millis(at), fault.Checkpoint, fault.Detail})
}

func (o *observer) detectIf(detected bool, at time.Duration, by string) {
	if detected {
		o.detect(at, by)
	}
}

// detect books a detection, and reports whether it is the first.
func (o *observer) detect(at time.Duration, by string) bool {
	o.stirredAt = max(o.stirredAt, at)
	if o.result.Mechanism != "" {
		return false
	}
	o.result.Mechanism, o.detectedAt = by, at
	if len(o.landed) > 0 {
		o.result.Latency = millis(at - o.landedAt)
	}
	return true
}

// closeOutage adds the time for which the failure picture has stood since the fault was due.
func (o *observer) closeOutage(now time.Duration) {
	if !o.live {
		o.outage += max(now-max(o.failedSince, o.from), 0)
	}
	o.failedSince = now
}
