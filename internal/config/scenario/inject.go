package scenario

import (
	"fmt"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/config/tomlfile"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

// injection is the key inject of a [[step]], which the key every turns into a fault history.
var injection = action{key: "inject", read: readInjection, spell: spellInjection}

func readInjection(in *tomlfile.Table, on event.Unit) (bench.Command, bool) {
	history := bench.Recur{Unit: on}
	given := tomlfile.Read(in, "inject", &history.Fault, asFault)
	if !tomlfile.Read(in, "every", &history.Rhythm, asRhythm) {
		return bench.Inject{Unit: on, Fault: history.Fault}, given
	}
	tomlfile.Read(in, "delay", &history.Delay, asMoment)
	if _, present := in.LookUp("inject"); !present {
		in.Refuse("every", `nothing is there to repeat; add a line such as inject = "hang"`)
	}
	return history, given
}

// readStepAtPosition reads a step whose moment is a position on the line. It becomes an order, at the
// start of the run, to inject a fault there.
func (s *Scenario) readStepAtPosition(in *tomlfile.Table) {
	planned := bench.Recur{Unit: event.DMI}
	tomlfile.Read(in, "at", &planned.Position, func(value any) (faultinject.Position, error) {
		return faultinject.ParsePosition(fmt.Sprint(value))
	})
	s.readUnit(in, &planned.Unit, unit.DMIs[:]...)
	tomlfile.Require(in, "inject", &planned.Fault, asFault, `"hang"`)
	tomlfile.Read(in, "every", &planned.Rhythm, asRhythm)
	for _, action := range actions {
		if _, given := in.LookUp(action.key); given && action.key != injection.key {
			in.Refuse(action.key, "a step at a position can only inject a fault; give this a step of its own, at a time")
		}
	}
	s.Cues = append(s.Cues, sim.Cue{Command: planned})
}

func spellInjection(command bench.Command) (value string, mine bool) {
	switch c := command.(type) {
	case bench.Inject:
		return tomlfile.SpellText(c.Fault), true
	case bench.Recur:
		if value = tomlfile.SpellText(c.Fault); c.Rhythm.Every > 0 {
			value += "\nevery = " + tomlfile.SpellText(c.Rhythm.String())
		}
		if c.Delay > 0 {
			value += "\ndelay = " + tomlfile.SpellDuration(c.Delay)
		}
		return value, true
	}
	return "", false
}

func asRhythm(value any) (faultinject.Rhythm, error) {
	text, err := tomlfile.As[string](`a gap in quotes, such as "15s", or "~15s" for at random`)(value)
	if err != nil {
		return faultinject.Rhythm{}, err
	}
	return faultinject.ParseRhythm(text)
}

func asFault(value any) (string, error) {
	name, err := tomlfile.AsText(value)
	if err != nil || name == faultinject.Blind {
		return name, err
	}
	fault, err := faultinject.Lookup(name)
	return fault.Name, unit.SuggestFault(err)
}
