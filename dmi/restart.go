package dmi

import (
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/etcs"
)

// booting reports whether a slow restart must still wait. It stands for the time that a real unit
// needs to boot. The start-up tests follow in the last cycles, so that their results are fresh when
// the picture returns.
func (d *DMI) booting() bool {
	elapsed, planned := d.monitor.SlowRestart(d.config.shortestRestart())
	tests := time.Duration(len(startupTests)) * d.config.Cycle
	return planned-elapsed > tests+d.config.Cycle/2 // The half cycle allows for a real clock's jitter.
}

// progress is what the failure picture shows of an update or a slow restart, in percent.
func (d *DMI) progress() uint8 {
	if d.mode != etcs.DMISuspect && d.mode != etcs.DMIStartup {
		return d.in.Maintenance.Progress
	}
	elapsed, planned := d.monitor.SlowRestart(d.config.shortestRestart())
	if planned == 0 {
		return 0
	}
	return uint8(min(max(100*elapsed/planned, 1), 99))
}

// SetRules writes other restart rules into ROM, between two cycles. They must be valid with the rest
// of the configuration. The policy keeps its score, and damage to ROM stays as it is.
func (d *DMI) SetRules(rules modes.Rules) {
	if rules != d.config.Rules {
		d.config.Rules = rules
		d.rom.Rewrite(New(d.config, nil).rom)
	}
}
