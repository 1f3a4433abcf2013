package evc

import (
	"fmt"
	"log/slog"
	"math"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc/internal/watch"
	"github.com/cabwatch/cabwatch/event"
)

// report is a log event that only the EVC has. Its String method describes it for a screen.
type report struct {
	kind, words string
	fields      []slog.Attr
}

func (r report) Kind() string        { return r.kind }
func (r report) Fields() []slog.Attr { return r.fields }
func (r report) String() string      { return r.words }

func reportOf(kind, words string, fields ...slog.Attr) report { return report{kind, words, fields} }

func (r report) unless(refused refusal) report {
	r.fields = append(r.fields, slog.Bool("accepted", refused == ""))
	if refused != "" {
		r.words += " refused: " + string(refused)
		r.fields = append(r.fields, slog.String("reason", string(refused)))
	}
	return r
}

func named(key string, value fmt.Stringer) slog.Attr { return slog.String(key, value.String()) }

func position(key string, at float64) slog.Attr { return slog.Float64(key, math.Round(at*10)/10) }

func modeChange(from, to etcs.Mode, reason string) report {
	return reportOf("etcs-mode", fmt.Sprintf("mode %s: %s", to, reason), named("from", from), named("to", to), slog.String("reason", reason))
}

func levelChange(from, to etcs.Level, reason string) report {
	return reportOf("etcs-level", fmt.Sprintf("level %s: %s", to.Name(), reason),
		slog.String("from", from.Name()), slog.String("to", to.Name()), slog.String("reason", reason))
}

func signShown(f *Feature) report {
	return reportOf("condition", fmt.Sprintf("%s at km %.2f", f.Kind, f.From/1000), named("name", f.Kind), position("position_m", float64(f.From)))
}

func supervisionChange(monitoring etcs.Monitoring, status etcs.Status) report {
	words := [...]string{"normal", "indication", "overspeed", "warning", "intervention"}
	return reportOf("supervision", monitoring.String()+": "+words[status], named("monitoring", monitoring), named("status", status))
}

func authorityChange(end float64) report {
	return reportOf("authority", fmt.Sprintf("authority to km %.2f", end/1000), position("end_m", end))
}

func stopChange(state string, stop Stop) report {
	name := etcs.NewText(stop.Name).String()
	if name == "" {
		name = fmt.Sprintf("the stop at km %.2f", stop.At/1000)
	}
	return reportOf("stop", state+" "+name, slog.String("state", state), slog.String("name", stop.Name), position("position_m", float64(stop.At)))
}

func switchOver(progress watch.Progress, to int) report {
	unit := [...]event.Unit{Main: event.DMI, Spare: event.Spare}[to]
	words := fmt.Sprintf("switch-over to the %s: %s", [...]string{Main: "main DMI", Spare: "spare"}[to], progress)
	return reportOf("switchover", words, slog.String("state", string(progress)), slog.String("to", string(unit)))
}

func protocolChange(p etcs.Protocol) report {
	return reportOf("protocol", "the protocol is now "+p.String(), named("name", p))
}

func entryTaken(kind etcs.EntryKind, refused refusal) report {
	return reportOf("entry", "driver's entry: "+kind.String(), named("name", kind)).unless(refused)
}

func commandGiven(c Command, refused refusal) report {
	return reportOf("command", "command "+c.String(), named("name", c)).unless(refused)
}
