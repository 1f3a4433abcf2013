package scenario

import (
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/config/tomlfile"
	"github.com/cabwatch/cabwatch/internal/run/bench"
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

func spellInjection(command bench.Command) (value string, mine bool) {
	switch c := command.(type) {
	case bench.Inject:
		return tomlfile.SpellText(c.Fault), true
	case bench.Recur:
		value = tomlfile.SpellText(c.Fault) + "\nevery = " + tomlfile.SpellText(c.Rhythm.String())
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
