package lifecycle

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/dev/orders"
	"github.com/cabwatch/cabwatch/internal/run/gate"
)

// rig is the Host and the Unit of a Runner. Its cores are real executives on shared memory.
type rig struct {
	*Runner
	now     time.Duration
	memory  []board.Word
	core    *dmi.DMI
	without event.MechanismSet

	startError, codeError error

	cores  int         // started so far
	answer etcs.Answer // the latest that was sent
	sent   int         // answers, without the keep-alives
	told   []string    // modes, errors, and the ends of the link and of the program
}

func (r *rig) Now() time.Duration                  { return r.now }
func (r *rig) RunCycle(*dmi.Input)                 {}
func (r *rig) StopCore(string)                     { r.core = nil }
func (r *rig) CycleEnded(time.Duration, dmi.Offer) {}
func (r *rig) CheckCode() error                    { return r.codeError }
func (r *rig) Exit(string)                         { r.told = append(r.told, "exit") }
func (r *rig) Without() event.MechanismSet         { return r.without }
func (r *rig) Rules() modes.Rules                  { return modes.DefaultRules() }
func (r *rig) KeepAlive(time.Duration)             {}
func (r *rig) Close(time.Duration)                 { r.told = append(r.told, "closed") }

func (r *rig) StartCore(bool) error {
	if r.startError == nil {
		r.cores++
		r.core = dmi.New(dmi.DefaultConfig(), r.CoreEvent)
		r.core.Board().Share(r.memory, false)
		r.core.Board().Suffer(r.Board().Wear())
	}
	return r.startError
}

func (r *rig) Begin(now time.Duration) dmi.Input {
	return dmi.Input{Now: now, Message: orders.Cruising(uint32(now/ms)+1, now+time.Second), Without: r.without}
}

func (r *rig) Send(_ time.Duration, out *dmi.Output) {
	if r.answer.Decode(out.Answer) == nil {
		r.sent++
	}
}

func (r *rig) note(_ time.Duration, body event.Body) {
	switch e := body.(type) {
	case event.ModeChange:
		r.told = append(r.told, string(e.From)+">"+string(e.To))
	case event.Error:
		r.told = append(r.told, string(e.Mechanism))
	case event.Fault:
		r.told = append(r.told, e.Name)
	}
}

func inNormal(t *testing.T) *rig {
	r := new(rig)
	config := Config{Config: gate.Config{DMI: dmi.DefaultConfig(), ClosedNetwork: true, MaySwitchOff: true}, HasTerminal: true}
	r.Runner = NewRunner(config, r, r, r.note)
	r.memory = make([]board.Word, r.Board().Words())
	r.Executive().Board().Share(r.memory, true)
	r.run(4)
	r.want(t, true, "startup>normal")
	return r
}

// begin lets a cycle's time pass, and reports whether the core has been given a cycle.
func (r *rig) begin(terminal Terminal) bool {
	r.now += 100 * ms
	r.Tick(r.now, terminal)
	if r.State() == Starting {
		r.Handle(Input{Kind: CoreReady})
	}
	return r.State() == Busy
}

func (r *rig) runOn(terminal Terminal, cycles int) {
	for range cycles {
		if r.begin(terminal) {
			r.CoreOutput(new(r.core.Step(r.Input())))
		}
	}
}

func (r *rig) run(cycles int) { r.runOn(Terminal{}, cycles) }

// want checks whether the picture is live, and what was told since the last call.
func (r *rig) want(t *testing.T, live bool, told string) {
	t.Helper()
	var p dmi.Picture
	r.Gate().Look(r.now, cab.Layout{}, &p)
	if got := strings.Join(r.told, " "); got != told || p.Live != live {
		t.Fatalf("the picture is live %t after %q; want %t after %q", p.Live, got, live, told)
	}
	r.told = nil
}

const restart = "suspect>startup startup>normal"

// Verifies: SR-13, SR-38.
func TestACoreThatDiesIsReplacedInFourCycles(t *testing.T) {
	r := inNormal(t)
	r.Handle(Input{Kind: CoreDied, Detail: "killed"})
	r.want(t, false, "guard normal>suspect")
	if r.answer.Status.Mode != etcs.DMISuspect {
		t.Errorf("the EVC was told %+v", r.answer.Status)
	}
	r.run(4)
	r.want(t, true, restart)
	if r.cores != 2 {
		t.Errorf("%d cores were started", r.cores)
	}
}

// Verifies: SR-14.
func TestTheScoreOutlastsACoreThatDiesWhileItWritesThere(t *testing.T) {
	r := inNormal(t)
	for range dmi.DefaultConfig().Rules.CountRestarts {
		clear(r.memory[r.retainedAt.Start:r.retainedAt.End()])
		r.Handle(Input{Kind: CoreDied})
		r.run(4)
		r.want(t, true, "guard normal>suspect "+restart)
	}
	r.Handle(Input{Kind: CoreDied})
	r.run(3)
	r.want(t, false, "guard normal>suspect suspect>safe")
	r.CoreEvent(r.now, event.Fault{Name: "from a core that only watches"})
	if r.want(t, false, ""); r.State() != Watching || r.answer.Status.Mode != etcs.DMISafe {
		t.Errorf("in %q the EVC was told %+v", r.State(), r.answer.Status)
	}
}

// Verifies: SR-37.
func TestARefusedCycleEndsItsCoreAndItsAnswerIsNotSent(t *testing.T) {
	r := inNormal(t)
	r.begin(Terminal{})
	out := r.core.Step(r.Input())
	out.Offer.Sum++
	r.CoreEvent(r.now, event.Fault{Name: "fault"})
	r.CoreOutput(&out)
	r.want(t, false, "fault guard normal>suspect")
	if r.answer.Status.Live || r.core != nil {
		t.Errorf("the EVC was told %+v, and the core is %p", r.answer.Status, r.core)
	}
}

func TestTheAnswerOfALateCycleIsNotSent(t *testing.T) {
	r := inNormal(t)
	before := r.sent
	r.begin(Terminal{})
	r.begin(Terminal{})
	r.CoreOutput(new(r.core.Step(r.Input())))
	if r.want(t, true, ""); r.sent != before {
		t.Error("it was sent")
	}
}

func TestCoresThatCannotBeStartedEndInSafe(t *testing.T) {
	r := inNormal(t)
	r.startError = errors.New("no memory")
	r.Handle(Input{Kind: CoreDied})
	r.run(20)
	if told := slices.Clone(r.told); told[len(told)-1] != "suspect>safe" || r.cores != 1 {
		t.Errorf("%d cores, and %q", r.cores, told)
	}
}

// Verifies: SR-20.
func TestATerminalMaySeemBlockedForAMomentAfterJobControl(t *testing.T) {
	r := inNormal(t)
	r.now += time.Minute
	r.runOn(Terminal{Blocked: true, Suspended: true}, 1)
	r.runOn(Terminal{Blocked: true}, 9)
	r.want(t, true, "")
	r.runOn(Terminal{Blocked: true}, 1)
	r.want(t, false, "readback normal>suspect")
}

// Verifies: SR-42.
func TestAGuardWithChangedCodeBlamesNoCore(t *testing.T) {
	for want, happen := range map[string]func(*rig){
		"integrity normal>safe exit": func(r *rig) { r.run(1) },
		"integrity exit":             func(r *rig) { r.machine.state = Busy; r.Handle(Input{Kind: Objection}) },
	} {
		r := inNormal(t)
		r.codeError = errors.New("code has changed")
		happen(r)
		if r.want(t, false, want); r.core == nil {
			t.Errorf("%s: no core is left to clear the terminal", want)
		}
	}
}

func TestEachEndOfTheRunTakesThePictureAway(t *testing.T) {
	for kind, want := range map[InputKind]string{Shutdown: "closed", GuardFailed: "guard normal>safe"} {
		r := inNormal(t)
		r.Handle(Input{Kind: kind})
		r.want(t, false, want)
	}
}

// Verifies: SR-38.
func TestWithoutTheGuardADeadCoreLeavesItsPictureStanding(t *testing.T) {
	r := inNormal(t)
	r.without = event.SetOf(event.Guard)
	r.Handle(Input{Kind: CoreDied})
	r.now += time.Hour
	r.want(t, true, "")
}

// Verifies: SR-20.
func TestASlowTerminalIsNoErrorUntilItCountsAsFrozen(t *testing.T) {
	r := inNormal(t)
	r.runOn(Terminal{Unseen: true, Slow: true}, 20)
	r.want(t, false, "")
	var p dmi.Picture
	r.Gate().Look(r.now, cab.Layout{}, &p)
	if p.Cause != cab.CauseSlowTerminal || r.answer.Status.Live || r.Gate().HoldsLivePicture(r.now) {
		t.Errorf("the cause is %q, and the EVC is told %+v", p.Cause, r.answer.Status)
	}
	r.runOn(Terminal{Unseen: true, Slow: true, Blocked: true}, 1)
	r.want(t, false, "readback normal>suspect")
}

func TestJobControlDuringARestartDoesNotMakeItLate(t *testing.T) {
	for cycles := range 4 {
		r := inNormal(t)
		r.Handle(Input{Kind: Objection, Detail: "on purpose"})
		r.run(cycles)
		r.now += 4 * time.Second
		r.runOn(Terminal{Suspended: true}, 2)
		r.run(4)
		r.want(t, true, "guard normal>suspect "+restart)
	}
}
