package mission

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/evidence/stats"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

// failure is one fault of the real DMI under the real EVC, in simulation.
type failure struct {
	config unit.Config
	fault  string
	settle time.Duration // after this, the fault can no longer brake the train

	at     time.Duration
	braked bool
	blank  time.Duration // when the main DMI's picture went
	outage time.Duration // until it was back; zero if it never was
}

// play runs until the train is braked or the fault is over.
func (f *failure) play(rng *rand.Rand) error {
	line, err := evc.NewLine("Plain", []evc.Section{{To: 1_000_000, Limit: 120}}, nil)
	if err != nil {
		return err
	}
	f.config.EVC.StartSpeed = 100
	// By then the link is up, and a request may or may not be pending.
	f.at = 5*time.Second + time.Duration(rng.Int64N(int64(5*time.Second)))
	s, err := sim.New(sim.Config{Config: f.config, Line: line, Seed: rng.Uint64(), Spare: f.fault == lastingFault, Events: f.observe})
	if err != nil {
		return err
	}
	s.Schedule(sim.Cue{At: f.at, Command: bench.Inject{Unit: event.DMI, Fault: f.fault}})
	for !f.braked && s.Now() < f.at+f.settle {
		s.Advance(s.Now() + time.Second)
	}
	return nil
}

func (f *failure) observe(e event.Event) {
	switch body := e.Body.(type) {
	case event.Brake:
		f.braked = f.braked || body.Brake == event.Emergency && body.State == event.Applied
	case event.Picture:
		if e.Unit == event.DMI && body.State == event.Failure {
			f.blank = e.At
		} else if e.Unit == event.DMI && f.blank >= f.at {
			f.outage = e.At - f.blank
		}
	}
}

const (
	lastingFault   = "power-off"
	transientFault = "speed-flip"
)

// measureRestart is the mean time in seconds for which a transient fault takes the picture away.
func measureRestart() (float64, error) {
	const runs = 4
	var outages stats.Mean
	rng := rand.New(rand.NewPCG(1, 1)) // a property of the DMI, which the study's seed must not move
	for range runs {
		f := failure{config: unit.DefaultConfig(), fault: transientFault, settle: 3 * time.Second}
		if err := f.play(rng); err != nil {
			return 0, fmt.Errorf("measuring a restart: %w", err)
		}
		if f.outage == 0 {
			return 0, errors.New("measuring a restart: the DMI did not come back; give the time with --restart")
		}
		outages.Add(f.outage.Seconds())
	}
	return outages.Interval().Value, nil
}

// ourStatusTimeout is the time from a failure to our EVC's brake: its last good status is up to a cycle old.
func ourStatusTimeout() uniform {
	config := unit.DefaultConfig()
	return uniform{(config.EVC.DMITimeout - config.EVCCycle).Seconds(), config.EVC.DMITimeout.Seconds()}
}

func duration(seconds float64) time.Duration { return time.Duration(seconds * float64(time.Second)) }

// benchConfig gives the real units the model's protocol, interval and time-out, and one switch and boot time.
func (m *model) benchConfig(switchOver, boot float64) unit.Config {
	config := unit.DefaultConfig()
	if m.protocol == acyclic {
		config.EVC.Protocol = etcs.Acyclic
	}
	config.EVC.AckInterval, config.EVC.AckTimeout = duration(m.interval), duration(m.requestTimeout)
	config.EVC.SwitchTime, config.EVC.BootTime = duration(switchOver), max(duration(boot), config.Link.MaxAge)
	return config
}

// drawFailure picks a failure as the model does.
func (m *model) drawFailure(rng *rand.Rand) failure {
	config := m.benchConfig(m.switchOver.at(rng.Float64()), m.bootTime(rng.NormFloat64()))
	f := failure{config: config, fault: transientFault, settle: config.EVC.DMITimeout + config.EVC.AckTimeout}
	if rng.Float64() >= m.transient {
		f.fault, f.settle = lastingFault, f.settle+config.EVC.SwitchTime+config.EVC.BootTime
	}
	return f
}
