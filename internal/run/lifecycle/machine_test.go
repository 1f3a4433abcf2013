package lifecycle

import (
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
)

const (
	ms       = time.Millisecond
	watchdog = 500 * ms
)

var actionNames = map[ActionKind]string{
	StartCore: "start", StartWatcher: "watch", RunCycle: "cycle", RunPolicy: "policy", Deliver: "deliver",
	KeepAlive: "keep-alive", LogError: "error", StopCore: "stop", BookError: "book", Freeze: "freeze",
	SwitchOff: "off", LeaveLink: "leave", SaySafe: "safe", Exit: "exit",
}

// spell writes actions as words, such as "error:guard stop book:guard".
func spell(actions []Action) string {
	var words []string
	for _, a := range actions {
		word := actionNames[a.Kind]
		if a.Found != "" {
			word += ":" + string(a.Found)
		}
		if a.Resumed {
			word += ":resumed"
		}
		if a.Late {
			word += ":late"
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

// machineIn gives a machine whose latest tick and cycle were at time zero.
func machineIn(state State) Machine {
	m := NewMachine(0, watchdog, true)
	m.state, m.mode = state, etcs.DMINormal
	return m
}

var everyState = []State{NoCore, Starting, StartingLate, Idle, Busy, Late, Watching, Ended}

type outcome struct {
	actions string
	state   State
}

var (
	guardGivesUp = outcome{"error:guard stop book:guard", NoCore}
	withCore     = []State{Starting, StartingLate, Idle, Busy, Late}
)

func each(states []State, same outcome, others map[State]outcome) map[State]outcome {
	all := map[State]outcome{}
	for _, state := range states {
		all[state] = same
	}
	for state, other := range others {
		all[state] = other
	}
	return all
}

// reactions gives what each input does in each state. In a state that is left out it does nothing.
var reactions = map[InputKind]map[State]outcome{
	Tick: {
		NoCore: {"policy", NoCore}, Watching: {"policy", Watching}, Idle: {"cycle", Busy},
		Starting: {"keep-alive", StartingLate}, StartingLate: {"keep-alive", StartingLate},
		Busy: {"keep-alive", Late}, Late: {"keep-alive", Late},
	},
	CoreReady:       {Starting: {"", Idle}, StartingLate: {"cycle:resumed", Busy}},
	CoreNotStarted:  each(withCore, guardGivesUp, map[State]outcome{Watching: {"stop", NoCore}}),
	CoreDied:        each(withCore, guardGivesUp, map[State]outcome{Watching: {"stop", NoCore}}),
	CoreOutput:      {Busy: {"deliver", Idle}, Late: {"deliver:late", Idle}},
	CoreTimedOut:    each(withCore, outcome{"stop book:watchdog", NoCore}, nil),
	CoreCodeDamaged: each(withCore, outcome{"stop book:integrity", NoCore}, nil),
	CyclePassed:     {NoCore: {"start", Starting}},
	CycleRefused:    each(everyState[:7], outcome{"stop book:guard", NoCore}, nil),
	Objection:       each(withCore, guardGivesUp, map[State]outcome{NoCore: guardGivesUp}),
	Shutdown:        each(everyState[:7], outcome{"off stop leave", Ended}, nil),
	GuardFailed:     each(everyState[:7], outcome{"error:guard stop safe", Ended}, nil),
	CodeDamaged: each(everyState[:7], outcome{"error:integrity exit", Ended}, map[State]outcome{
		Idle: {"error:integrity safe exit", Ended}, NoCore: {"error:integrity error:guard stop safe exit", Ended},
	}),
}

// Verifies: SR-10, SR-21, SR-38, SR-42.
func TestEachInputInEachState(t *testing.T) {
	for kind := Tick; kind <= Shutdown; kind++ {
		for _, state := range everyState {
			want, listed := reactions[kind][state]
			if !listed {
				want.state = state
			}
			m := machineIn(state)
			actions := m.Step(100*ms, Input{Kind: kind, Mode: etcs.DMINormal, halted: state == Watching})
			if got := (outcome{spell(actions), m.state}); got != want {
				t.Errorf("input %d in %q gives %+v, want %+v", kind, state, got, want)
			}
		}
	}
}

// moment is an input at a time, and the actions that it must give.
type moment struct {
	at   time.Duration
	in   Input
	want string
}

var (
	tick      = Input{Kind: Tick}
	suspended = Input{Kind: Tick, Suspended: true}
	output    = Input{Kind: CoreOutput}
	inSafe    = Input{Kind: CyclePassed, Mode: etcs.DMISafe, halted: true}
)

func passed(mode etcs.DMIMode) Input { return Input{Kind: CyclePassed, Mode: mode} }

// ticks gives a tick in each cycle of a span of time, all with the same actions.
func ticks(in Input, from, to time.Duration, want string) (moments []moment) {
	for at := from; at <= to; at += 100 * ms {
		moments = append(moments, moment{at, in, want})
	}
	return moments
}

var histories = map[string]struct {
	from    State
	moments []moment
}{
	"an error leads to a new core": {Busy, []moment{
		{0, output, "deliver"}, {0, passed(etcs.DMISuspect), "stop"},
		{100 * ms, tick, "policy"}, {100 * ms, passed(etcs.DMIStartup), "start"}, {120 * ms, Input{Kind: CoreReady}, ""},
		{200 * ms, tick, "cycle:resumed"}, {200 * ms, output, "deliver"}, {200 * ms, passed(etcs.DMIStartup), ""},
		{300 * ms, tick, "cycle"},
	}},
	"a planned restart takes a new core": {Idle, []moment{{0, passed(etcs.DMIStartup), "stop"}}},
	"no core starts during a pause in Suspect": {NoCore, []moment{
		{0, passed(etcs.DMISuspect), ""}, {time.Minute, tick, "policy"}, {time.Minute, passed(etcs.DMISuspect), ""},
	}},
	"the guard gives a silent core up after its watchdog": {Busy, append(ticks(tick, 100*ms, 500*ms, "keep-alive"),
		moment{600 * ms, tick, guardGivesUp.actions})},
	"without the guard a silent core stays":            {Busy, ticks(Input{Kind: Tick, unguarded: true}, 100*ms, 2000*ms, "keep-alive")},
	"without the guard a dead core leaves its picture": {Busy, []moment{{0, Input{Kind: CoreDied, unguarded: true}, "freeze"}}},
	"a core that never gets ready is given up": {Starting, append(ticks(tick, 100*ms, startTimeout, "keep-alive"),
		moment{startTimeout + 100*ms, tick, guardGivesUp.actions})},
	"a pause of the guard is left to the watchdog of an idle core": {Idle, []moment{{watchdog, tick, "error:guard cycle"}}},
	"a pause of the guard ends a busy core":                        {Busy, []moment{{watchdog, tick, guardGivesUp.actions + " policy"}}},
	"a pause of the guard does not count against a starting core":  {Starting, []moment{{time.Minute, tick, "keep-alive"}}},
	"job control is no error":                                      {Idle, []moment{{time.Minute, suspended, "cycle:resumed"}}},
	"job control is no error in the middle of a cycle": {Busy, []moment{
		{time.Minute, suspended, "keep-alive"}, {time.Minute, output, "deliver:late"}, {time.Minute + 100*ms, tick, "cycle:resumed"},
	}},
	"in Safe a core stays to watch, and is replaced once a second at most": {Idle, []moment{
		{0, inSafe, ""}, {0, Input{Kind: CoreDied, halted: true}, "stop"}, {100 * ms, inSafe, "watch"},
		{100 * ms, Input{Kind: CoreDied, halted: true}, "stop"}, {1000 * ms, inSafe, ""}, {1100 * ms, inSafe, "watch"},
	}},
}

// Verifies: SR-10, SR-20, SR-38.
func TestHistories(t *testing.T) {
	for name, history := range histories {
		m := machineIn(history.from)
		for n, step := range history.moments {
			if got := spell(m.Step(step.at, step.in)); got != step.want {
				t.Errorf("%s: step %d, at %s, gives %q, want %q", name, n, step.at, got, step.want)
				break
			}
		}
	}
}

func TestWithoutATerminalNoCoreIsKeptForIt(t *testing.T) {
	m := NewMachine(0, watchdog, false)
	if got := spell(m.Step(0, inSafe)); got != "" {
		t.Errorf("Safe gives %q", got)
	}
	m.state = Idle
	if got := spell(m.Step(0, Input{Kind: CodeDamaged})); got != "error:integrity error:guard stop safe exit" {
		t.Errorf("damaged code gives %q", got)
	}
}
