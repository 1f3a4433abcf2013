package livecampaign

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/host/ports"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

const (
	pollEvery = 25 * time.Millisecond
	// startWithin bounds the wait for the first live picture.
	startWithin = 10 * time.Second
	startTries  = 3
)

var errNoStart = errors.New("the programs did not reach a live picture")

// Play makes one run, or its fault-free control.
func (l *Lab) Play(ctx context.Context, plan trial.Plan, run int, control bool) (trial.Result, error) {
	for try := 1; ; try++ { // Another program may have taken a port.
		s := layOut(plan, run)
		if control {
			s.fault = fault{}
		}
		r, err := l.try(ctx, s)
		if err == nil {
			return r.verdict(), nil
		}
		if !errors.Is(err, errNoStart) || try == startTries {
			return trial.Result{}, err
		}
	}
}

// site is the folder and the programs of one run.
type site struct {
	*Lab
	setting
	dir      string
	dmi, evc *recorded
	driver   *driver // nil while no keys are pressed
}

func (l *Lab) try(ctx context.Context, s setting) (*record, error) {
	dir, err := os.MkdirTemp("", "cabwatch-live")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	site := &site{Lab: l, setting: s, dir: dir}
	defer site.end()
	r := record{setting: s, began: time.Now()}
	if err := site.start(); err != nil {
		return nil, err
	}
	if !site.await(ctx, startWithin, func() bool { return site.live() || s.fault.kind == "" && site.safe() }) {
		return nil, errors.Join(ctx.Err(), fmt.Errorf("%w within %s; lower --jobs on a busy machine", errNoStart, startWithin))
	}
	if s.fault.pressesKeys() {
		site.driver = &driver{rng: rand.New(rand.NewPCG(s.rng.Uint64(), 0))}
	}
	site.await(ctx, max(s.FaultAt-time.Since(r.began), 3*s.Config.DMI.Cycle), nil)
	if err := site.inject(ctx, &r); err != nil {
		return nil, err
	}
	site.observe(ctx, &r)
	r.ended, r.dmiEvents, r.evcEvents = time.Now(), site.dmi.log.Events(), site.evc.log.Events()
	if site.driver != nil {
		r.keys = site.driver.pressed
	}
	site.end()
	if r.output = site.dmi.output; ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if r.truths, err = readTruths(filepath.Join(dir, "truth")); err != nil {
		return nil, err
	}
	return &r, nil
}

func (s *site) start() error {
	settings := config.DefaultSettings()
	settings.Config, settings.Line, settings.Listen = s.Config.Config, "line.csv", nil
	for range 2 {
		address, err := ports.Probe("127.0.0.1:0")
		if err != nil {
			return errors.Join(errNoStart, err)
		}
		settings.Listen = append(settings.Listen, address)
	}
	settings.Call = settings.Listen
	line := "position_m,speed_kmh,gradient_permille\n"
	for _, section := range s.Config.Line.Sections() {
		line += fmt.Sprintf("%v,%v,%v\n", float64(section.From), float64(section.Limit), float64(section.Gradient))
	}
	line += fmt.Sprintf("%v,,\n", float64(s.Config.Line.Length()))
	err := errors.Join(os.WriteFile(filepath.Join(s.dir, "line.csv"), []byte(line), 0o600),
		os.WriteFile(filepath.Join(s.dir, "settings.toml"), []byte(settings.TOML()), 0o600))
	if err == nil {
		s.evc, err = s.launch(s.evcsim, 24, "--truth", "truth")
	}
	if err == nil { // The only keys are those of this campaign, which the judge is told of.
		s.dmi, err = s.launch(s.Lab.dmi, s.rows, "--driver", "manual")
	}
	return err
}

// drive presses the driver's next key, if that is due and the picture is live.
func (s *site) drive() {
	if s.driver == nil || !s.live() {
		return
	}
	if key, due := s.driver.next(time.Now()); due {
		_, _ = s.dmi.terminal.Write([]byte{key}) // The program may have ended.
	}
}

// await waits until something holds, or the time is up. It reports whether it held. The driver goes on meanwhile.
func (s *site) await(ctx context.Context, patience time.Duration, holds func() bool) bool {
	for deadline := time.Now().Add(patience); holds == nil || !holds(); {
		if !time.Now().Before(deadline) {
			return false
		}
		s.drive()
		select {
		case <-ctx.Done():
			return false
		case <-time.After(min(pollEvery, time.Until(deadline))):
		}
	}
	return true
}

// live is what the DMI's log says. It only paces the run; the judge looks at the screen.
func (s *site) live() bool {
	return latest(s.dmi.log.Events(), "picture").Text("state") == "live" && !s.dmi.HasEnded()
}

func (s *site) safe() bool { return latest(s.dmi.log.Events(), "mode").Text("to") == "safe" }

// observe waits until a picture that stood still would be stale, and then for a recovery or a brake.
func (s *site) observe(ctx context.Context, r *record) {
	c := &s.Config
	s.await(ctx, max(c.Link.MaxAge+c.DMI.Watchdog, r.excusedFor())+3*c.DMI.Cycle, nil)
	if s.fault == (fault{guard, stop}) {
		_ = s.dmi.OS().Signal(syscall.SIGCONT)
		s.await(ctx, c.DMI.RestartTime(), nil)
	}
	for deadline := r.injected.Add(r.brakeCheck().Timeout + r.brakeCheck().Delay + 2*time.Second); time.Now().Before(deadline) && ctx.Err() == nil; {
		braked := latest(s.evc.log.Events(), "brake").Text("state") == "applied"
		if s.dmi.HasEnded() || s.safe() {
			if braked {
				break
			}
		} else if s.live() && s.dmi.wroteLately() && !s.await(ctx, 3*c.DMI.Cycle, func() bool { return !s.live() }) {
			break
		}
		s.await(ctx, c.DMI.Cycle, nil)
	}
	s.await(ctx, c.DMI.Cycle, nil)
}

// end kills what the run has started. A core ends by itself when its guard has, unless it is stopped
// or damaged.
func (s *site) end() {
	var core *target
	if s.dmi != nil && !s.dmi.HasEnded() {
		core, _ = openTarget(s.corePID(), s.dmi.OS().Pid)
	}
	s.dmi.stopRecording()
	if core != nil {
		_ = core.Kill()
		core.release()
	}
	s.dmi.end()
	s.evc.end()
}

func (s *site) corePID() int {
	pid, _ := latest(s.dmi.log.Events(), "process").Number("pid")
	return int(pid)
}
