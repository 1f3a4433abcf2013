package config

import (
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

// injection is the key inject of a [[step]], which the key every turns into a fault history.
var injection = action{key: "inject", read: readInjection, spell: spellInjection}

func readInjection(in *table, on event.Unit) (bench.Command, bool) {
	history := bench.Recur{Unit: on}
	given := read(in, "inject", &history.Fault, asFault)
	if !read(in, "every", &history.Rhythm, asRhythm) {
		return bench.Inject{Unit: on, Fault: history.Fault}, given
	}
	if _, present := in.lookUp("inject"); !present {
		in.refuse("every", `nothing is there to repeat; add a line such as inject = "hang"`)
	}
	return history, given
}

func spellInjection(command bench.Command) (value string, mine bool) {
	switch c := command.(type) {
	case bench.Inject:
		return spellText(c.Fault), true
	case bench.Recur:
		return spellText(c.Fault) + "\nevery = " + spellText(c.Rhythm.String()), true
	}
	return "", false
}

func asRhythm(value any) (faultinject.Rhythm, error) {
	text, err := as[string](`a gap in quotes, such as "15s", or "~15s" for at random`)(value)
	if err != nil {
		return faultinject.Rhythm{}, err
	}
	return faultinject.ParseRhythm(text)
}

func asFault(value any) (string, error) {
	name, err := asText(value)
	if err != nil || name == faultinject.Blind {
		return name, err
	}
	fault, err := faultinject.Lookup(name)
	return fault.Name, unit.SuggestFault(err)
}
