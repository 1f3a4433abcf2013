package scenario

import (
	"fmt"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/config/tomlfile"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

// action is a key of a [[step]], with the command that it stands for.
type action struct {
	key   string
	read  func(in *tomlfile.Table, on event.Unit) (bench.Command, bool)
	spell func(bench.Command) (value string, mine bool)
}

func newAction[V any, C bench.Command](key string, convert func(any) (V, error), command func(event.Unit, V) C, spell func(C) string) action {
	return action{
		key: key,
		read: func(in *tomlfile.Table, on event.Unit) (bench.Command, bool) {
			var value V
			given := tomlfile.Read(in, key, &value, convert)
			return command(on, value), given
		},
		spell: func(some bench.Command) (string, bool) {
			if c, mine := some.(C); mine {
				return spell(c), true
			}
			return "", false
		},
	}
}

var (
	trainCommands = config.Named(nil, evc.Commands()...)
	layouts       = config.NewChoice(
		[]string{"full", "compact", "full-words", "compact-words"},
		[]cab.Layout{{}, {Compact: true}, {Words: true}, {Compact: true, Words: true}},
	)
	namedKeys = config.NewChoice(
		[]string{"enter", "esc", "backspace", "up", "down", "left", "right"},
		[]board.Key{board.Enter, board.Escape, board.Backspace, board.Up, board.Down, board.Left, board.Right},
	)
)

// actions is in the order in which those of one step are carried out.
var actions = []action{
	newAction("caption", asProse,
		func(_ event.Unit, text string) bench.Narrate { return bench.Narrate{Text: text} },
		func(c bench.Narrate) string { return tomlfile.SpellText(c.Text) }),
	newAction("show", tomlfile.AsWord(bench.CabPage, bench.WorkbenchPage, bench.InspectorPage),
		func(_ event.Unit, page bench.Page) bench.Show { return bench.Show{Page: page} },
		func(c bench.Show) string { return tomlfile.SpellText(string(c.Page)) }),
	newAction("speed", asSpeed,
		func(_ event.Unit, speed float64) bench.SetSpeed { return bench.SetSpeed{Speed: speed} },
		func(c bench.SetSpeed) string { return tomlfile.SpellFloat(c.Speed) }),
	newAction("layout", layouts.Convert,
		func(_ event.Unit, layout cab.Layout) bench.SetLayout { return bench.SetLayout{Layout: layout} },
		func(c bench.SetLayout) string { return tomlfile.SpellText(layouts.WordFor(c.Layout)) }),
	newAction("replace", asTrue,
		func(on event.Unit, _ bool) bench.Replace { return bench.Replace{Unit: on} }, spellTrue),
	newAction("restart", asTrue,
		func(on event.Unit, _ bool) bench.Restart { return bench.Restart{Unit: on} }, spellTrue),
	newAction("policy", config.Policies.Convert,
		func(_ event.Unit, policy modes.Policy) bench.SetPolicy { return bench.SetPolicy{Policy: policy} },
		func(c bench.SetPolicy) string { return tomlfile.SpellText(c.Policy.String()) }),
	setting,
	newAction("without", asMechanisms,
		func(_ event.Unit, off event.MechanismSet) bench.SetWithout { return bench.SetWithout{Mechanisms: off} },
		func(c bench.SetWithout) string { return spellMechanisms(c.Mechanisms) }),
	newAction("driver", config.Drivers.Convert,
		func(_ event.Unit, auto bool) bench.SetDriver { return bench.SetDriver{Auto: auto} },
		func(c bench.SetDriver) string { return tomlfile.SpellText(config.Drivers.WordFor(c.Auto)) }),
	newAction("command", trainCommands.Convert,
		func(_ event.Unit, command evc.Command) bench.Drive { return bench.Drive{Command: command} },
		func(c bench.Drive) string { return tomlfile.SpellText(c.Command.String()) }),
	newAction("press", asKey,
		func(on event.Unit, key board.Key) bench.Press { return bench.Press{Unit: on, Key: key} },
		func(c bench.Press) string { return spellKey(c.Key) }),
	newAction("calm", asTrue,
		func(event.Unit, bool) bench.Calm { return bench.Calm{} }, spellTrue),
	injection,
	newAction("pause", asTrue,
		func(event.Unit, bool) bench.Pause { return bench.Pause{} }, spellTrue),
}

func (s *Scenario) readStep(in *tomlfile.Table) {
	if moment, _ := in.Values["at"].(string); faultinject.IsPosition(moment) {
		s.readStepAtPosition(in)
		return
	}
	var at time.Duration
	tomlfile.Require(in, "at", &at, asMoment, `"4s"`)
	s.refuseLate(in, "at", at)
	on := event.DMI
	s.readUnit(in, &on, unit.DMIs[:]...)
	for _, action := range actions {
		if command, given := action.read(in, on); given {
			s.Cues = append(s.Cues, sim.Cue{At: at, Command: command})
		}
	}
	for key := range in.Values {
		if key != "at" && key != "unit" {
			return
		}
	}
	in.Refuse("at", `nothing is done at this time; add a line such as inject = "hang"`)
}

func (s *Scenario) refuseLate(in *tomlfile.Table, key string, at time.Duration) {
	if s.Duration > 0 && at > s.Duration {
		in.Refuse(key, "%v is after the end of the run at %v; move it or lengthen the duration", at, s.Duration)
	}
}

func (s *Scenario) readUnit(in *tomlfile.Table, target *event.Unit, among ...event.Unit) {
	if tomlfile.Read(in, "unit", target, tomlfile.AsWord(among...)) && *target == event.Spare && !s.Spare {
		in.Refuse("unit", "this run has no spare; write spare = true at the top of the file")
	}
}

func spellStep(cue sim.Cue) string {
	lines := assignment("at", tomlfile.SpellDuration(cue.At))
	if c, planned := cue.Command.(bench.Recur); planned && c.Position != 0 {
		lines = assignment("at", tomlfile.SpellText(c.Position.String()))
	}
	if addressee(cue.Command) == event.Spare {
		lines += assignment("unit", tomlfile.SpellText(string(event.Spare)))
	}
	for _, action := range actions {
		if value, mine := action.spell(cue.Command); mine {
			lines += assignment(action.key, value)
		}
	}
	return lines
}

func addressee(command bench.Command) event.Unit {
	switch c := command.(type) {
	case bench.Press:
		return c.Unit
	case bench.Inject:
		return c.Unit
	case bench.Recur:
		return c.Unit
	case bench.Replace:
		return c.Unit
	case bench.Restart:
		return c.Unit
	}
	return ""
}

func asTrue(value any) (bool, error) {
	if yes, _ := value.(bool); !yes {
		return false, fmt.Errorf("%s has no meaning here; write true, without quotes, or leave the key out", tomlfile.Show(value))
	}
	return true, nil
}

func spellTrue[C bench.Command](C) string { return "true" }

func asSpeed(value any) (float64, error) {
	speed, err := tomlfile.AsFloat[float64](value)
	if err == nil && (speed < bench.SpeedMin || speed > bench.SpeedMax) {
		err = fmt.Errorf("%v is out of range; use %v to %v", speed, bench.SpeedMin, bench.SpeedMax)
	}
	return speed, err
}

// asKey takes a key's name, a character, or a touch.
func asKey(value any) (board.Key, error) {
	if list, isList := value.([]any); isList {
		return asTouch(list)
	}
	if text, _ := value.(string); len(text) == 1 && text[0] >= ' ' && text[0] <= '~' {
		return board.Key(text[0]), nil
	}
	return namedKeys.Convert(value)
}

func spellKey(key board.Key) string {
	if _, _, touched := key.Touched(); touched {
		return spellTouch(key)
	}
	if namedKeys.Has(key) {
		return tomlfile.SpellText(namedKeys.WordFor(key))
	}
	return tomlfile.SpellText(string(rune(key)))
}
