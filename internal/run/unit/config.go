// Package unit assembles the two devices: a DMI or an EVC, each with its end of the link and the
// means to inject faults. The live programs and the simulator drive these same units, and differ
// only in where time, packets and entropy come from.
package unit

import (
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/link"
)

// Config holds every setting of a run.
type Config struct {
	DMI      dmi.Config
	Policy   modes.Policy
	EVC      evc.Config
	EVCCycle time.Duration
	Link     LinkConfig
	// AutoDriver lets the simulated driver press the DMI's keys and work the train's controls.
	AutoDriver bool
	// MeasureTimeLost runs a second train without faults beside the real one. Campaigns do without it.
	MeasureTimeLost bool
	// Language is the cab's, until the driver chooses another.
	Language cab.Language
}

// LinkConfig holds the settings of the link that do not depend on which end it is.
// They mean what they do in link.Config.
type LinkConfig struct {
	Closed        bool
	MaxAge        time.Duration
	MinDelay      time.Duration
	PPM           int
	FixedEstimate bool
	SingleNetwork bool
	NearWrap      bool
	Nodes         Nodes
}

// DefaultConfig gives the default settings.
func DefaultConfig() Config {
	return Config{
		DMI: dmi.DefaultConfig(), EVC: evc.DefaultConfig(), EVCCycle: 200 * time.Millisecond,
		Link: LinkConfig{MaxAge: time.Second, PPM: 100, Nodes: Nodes{EVC: 1, DMI: 2, Spare: 3}}, AutoDriver: true,
	}
}

// Validate names every setting that cannot work, alone or with the others.
//
// Implements: SR-14.
func (c Config) Validate() error {
	problems := []error{
		c.DMI.Validate(), c.EVC.Validate(), c.Link.Nodes.validate(),
	}
	if least := 2 * (c.DMI.Cycle + c.EVCCycle); c.Link.MaxAge < least {
		problems = append(problems, fmt.Errorf("the oldest usable message is %s, but with these cycles a message may be older when it is shown; "+
			"make it at least %s", c.Link.MaxAge, least))
	}
	if c.EVCCycle < 10*time.Millisecond || c.EVCCycle > time.Second {
		problems = append(problems, fmt.Errorf("the EVC's cycle is %s; set it between 10ms and 1s", c.EVCCycle))
	}
	if c.EVC.BootTime < c.Link.MaxAge {
		problems = append(problems, fmt.Errorf("the spare boots in %s, while the failed DMI may still use its last order for %s, "+
			"so two DMIs could be in charge; lengthen the boot time", c.EVC.BootTime, c.Link.MaxAge))
	}
	return errors.Join(problems...)
}

// Warnings names a recovery that the EVC will not wait for. Such settings are worth showing, so they
// are not refused. The EVC's last good status may be a cycle old when the error strikes, and the first
// one after the restart waits for a cycle of each unit.
func (c Config) Warnings() []string {
	restart, hang := c.DMI.RestartTime(), c.DMI.Watchdog+c.DMI.RestartTime()
	margin, timeout := 2*c.DMI.Cycle+c.EVCCycle, c.EVC.DMITimeout
	const remedy = "to ride it out, set evc.dmi_timeout above %s"
	switch {
	case restart >= timeout:
		return []string{fmt.Sprintf("a restart takes %s, and the EVC brakes after %s without a picture, "+
			"so every restart will brake the train; "+remedy, restart, timeout, restart+margin)}
	case restart+margin >= timeout:
		return []string{fmt.Sprintf("a restart takes %s, and the EVC brakes after %s without a picture, "+
			"so a restart may brake the train; "+remedy, restart, timeout, restart+margin)}
	case hang+margin >= timeout:
		return []string{fmt.Sprintf("a hang and its restart take %s, and the EVC brakes after %s without a picture, "+
			"so a hang may brake the train; "+remedy, hang, timeout, hang+margin)}
	}
	return nil
}

// Host is what a unit gets from the program that runs it.
type Host struct {
	Key      []byte
	Entropy  io.Reader // for the link's nonces
	Seed     uint64    // for the injector, the simulated driver and the EVC's random requests
	Transmit link.Carrier
	// Events must not call the unit. On a real clock it is called from several goroutines.
	Events event.Sink
}
