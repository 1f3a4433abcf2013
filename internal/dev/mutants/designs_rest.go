package main

import (
	"slices"

	"github.com/cabwatch/cabwatch/internal/run/judge"
)

const (
	checks  = "dmi/checks"
	monitor = "dmi/monitor"
	watch   = "evc/internal/watch"
	sai     = "link/internal/sai"
)

var designs = slices.Concat(cabDesigns, indicationDesigns, inputDesigns, []design{
	behaves("checks", "blind-comparator", "Compares no cells, and does not test its comparators", judge.Illegible,
		first(checks, "SameCells", "return nil"), first("dmi", "DMI.testDetectors", "return nil")),
	behaves("checks", "lazy-comparator", "Compares only the lower half of the cells", judge.Illegible,
		first(checks, "SameCells", "a, b = a[len(a)/2:], b[len(b)/2:]")),
	behaves("checks", "deaf-feedback", "Trusts the sounder", judge.WarningMissing, first(checks, "Feedback", "return nil")),
	behaves("checks", "one-key-line", "Feeds both channels from one line of the keyboard", judge.FalselyAnswered,
		first("dmi/board", "Keyboard.Ghost", "k.lines = [2]Stroke{s, s}")),

	behaves("monitor", "never-live", "Never shows a live picture", "", first("dmi", "DMI.finish", "d.drawn = false")),
	behaves("monitor", "toothless-watchdog", "Has a watchdog that times out only in its self-test, and a picture that never expires", judge.Stale,
		first(monitor, "Watchdog.Poll", "if w.kickedAt > 0 { return 0, false }"), first("dmi", "DMI.validUntil", "return 1 << 62")),
	behaves("monitor", "gives-up-checking", "Switches its mechanisms off after the first restart", judge.Illegible,
		first("dmi", "DMI.Step", "if d.out.Diagnostics.Policy.Restarts > 0 { in.Without = ^event.MechanismSet(0) }")),

	behaves("link", "never-expires", "Keeps the last message for ever", judge.Stale,
		first("link", "Endpoint.deliver", "defer func() { in.peer.latest.Expires = 1 << 62; in.connection.Extend(1 << 62) }()")),
	behaves("link", "lax-freshness", "Allows messages three times the age", judge.Stale,
		first("link", "New", "config.MaxAge *= 3")),
	behaves("link", "no-crc", "Checks no CRC", judge.Stale, first("link/internal/sl", "Intact", "return len(frame) >= HeaderBytes+CRCBytes")),

	behaves("EVC", "miles", "Sends the speed in miles an hour", judge.SpeedTooLow, first("evc", "EVC.describe", "defer func() { info.Speed = info.Speed * 5 / 8 }()")),
	behaves("EVC watch", "never-brakes", "Never brakes for a failed DMI", judge.Unbraked, first(watch, "Watch.Judge", "w.Armed, w.Since = true, now; return \"\"")),
	behaves("EVC watch", "slow-timeout", "Waits ten times as long for a silent DMI", judge.Unbraked,
		first(watch, "Watch.Judge", "defer func(t time.Duration) { w.Timeout = t }(w.Timeout); w.Timeout *= 10")),
	behaves("EVC watch", "any-status", "Takes any answer for a good status", judge.Unbraked,
		first(watch, "Watch.Hear", "if answer != nil { answer = &etcs.Answer{Status: etcs.DmiStatus{Mode: etcs.DMINormal, Live: true, Shown: order - 1}} }")),
	behaves("EVC watch", "both-in-charge", "Puts both DMIs in charge", judge.WrongModeOrLevel, first(watch, "Watch.InCharge", "return true")),
})
