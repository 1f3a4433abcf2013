package story

import (
	"log/slog"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/event"
)

func at(ms int, unit event.Unit, body event.Body) event.Event {
	return event.Event{At: time.Duration(ms) * time.Millisecond, Unit: unit, Body: body}
}

func mode(ms int, to event.Mode) event.Event { return at(ms, event.DMI, event.ModeChange{To: to}) }

// body is an event of a kind that another package defines.
type body struct {
	kind   string
	fields []slog.Attr
}

func (b body) Kind() string        { return b.kind }
func (b body) Fields() []slog.Attr { return b.fields }

func bodyOf(kind string, namesAndValues ...string) body {
	b := body{kind: kind}
	for pair := range slices.Chunk(namesAndValues, 2) {
		b.fields = append(b.fields, slog.String(pair[0], pair[1]))
	}
	return b
}

// stories gives what is to be told of some events, by a name for the case.
type stories map[string]struct {
	events []event.Event
	want   string
}

var linked = at(0, event.DMI, event.Link{State: event.Up})

func TestStories(t *testing.T) {
	evcStarts := at(0, event.EVC, event.Start{})
	check(t, stories{
		"a transient fault": {[]event.Event{
			evcStarts, linked,
			at(1010, event.DMI, event.Fault{Name: "flow-skip", Checkpoint: "sound", Detail: "sound step"}),
			at(1100, event.DMI, event.Error{Mechanism: event.Flow, Detail: "bad signature"}),
			mode(1100, event.Suspect), mode(1200, event.Startup), mode(1500, event.Normal),
		}, `link up
injected flow-skip: sound step
caught by flow 90 ms after flow-skip: bad signature
Suspect failure picture shown
Start-up attempt 1
Normal restarted in 400 ms · link held · no brake`},
		"a permanent fault": {[]event.Event{
			at(1000, event.DMI, event.Fault{Name: "ram-stuck", Checkpoint: "supervise"}),
			at(3500, event.DMI, event.Error{Mechanism: event.March}),
			mode(3500, event.Suspect), mode(3600, event.Startup),
			at(3700, event.DMI, event.Error{Mechanism: event.March}),
			mode(3700, event.Suspect), mode(3800, event.Safe),
			at(4000, event.EVC, event.Brake{Brake: event.Emergency, State: event.Applied, Cause: event.DMISafe}),
		}, `injected ram-stuck
caught by march 2.5 s after ram-stuck
Suspect failure picture shown
Start-up attempt 1
caught by march
Suspect attempt 1 failed
Safe out of service until replaced
BRAKE emergency brake 3.0 s after ram-stuck: the DMI is in Safe mode`},
		"the time is that to the first detection, whichever check of the data made it": {[]event.Event{
			at(1000, event.DMI, event.Fault{Name: "ram-stuck", Checkpoint: "supervise"}),
			at(1100, event.DMI, event.Error{Mechanism: event.Plausibility}),
			at(1300, event.DMI, event.Error{Mechanism: event.March}),
		}, "injected ram-stuck\ncaught by plausibility 100 ms after ram-stuck\ncaught by march"},
		"a DMI's own log cannot speak of the brakes": {[]event.Event{
			mode(0, event.Suspect), at(100, event.DMI, event.Link{State: event.Down, Reason: "silence"}), mode(1500, event.Normal),
		}, "Suspect failure picture shown\nlink down: silence\nNormal restarted in 1.5 s · link down"},
		"a brake during the restart is owned up to": {[]event.Event{
			linked, mode(0, event.Suspect),
			at(100, event.EVC, event.Brake{Brake: event.Service, State: event.Applied, Cause: event.Overspeed}),
			mode(400, event.Normal),
		}, "link up\nSuspect failure picture shown\nBRAKE service brake: the train is too fast\nNormal restarted in 400 ms · link held · brake applied"},
		"an old fault, or another unit's, is not blamed": {[]event.Event{
			at(0, event.DMI, event.Fault{Name: "ram-flip", Checkpoint: "supervise"}),
			at(60000, event.Spare, event.Fault{Name: "hang", Checkpoint: "supervise"}),
			at(60100, event.DMI, event.Error{Mechanism: event.Panic}),
		}, "injected ram-flip\ninjected hang\ncaught by panic"},
		"attacks on the link": {[]event.Event{
			at(0, event.EVC, event.Fault{Name: "corrupt"}),
			at(100, event.DMI, event.Refused{Layer: event.APL, Reason: "bad MAC", Count: 2}),
			at(200, event.EVC, event.Fault{Name: "cut-a"}),
			at(1200, event.DMI, event.Network{Name: "a", State: event.Down}),
		}, "injected corrupt\nrefused by APL 100 ms after corrupt: bad MAC · 2 frames\ninjected cut-a\nnetwork A is down 1.0 s after cut-a"},
		"one attack is not blamed for another's effects": {[]event.Event{
			at(0, event.DMI, event.Refused{Layer: event.APL, Reason: "bad MAC", Count: 1}),
			at(400, event.EVC, event.Fault{Name: "cut-a"}),
			at(500, event.EVC, event.Fault{Name: "delay"}),
			at(1000, event.DMI, event.Refused{Layer: event.APL, Reason: "bad MAC", Count: 3}),
			at(1500, event.DMI, event.Network{Name: "b", State: event.Down}),
			at(2000, event.DMI, event.Refused{Layer: event.SAI, Reason: event.MessageTooOld, Count: 1}),
		}, `refused by APL: bad MAC
injected cut-a
injected delay
refused by APL: bad MAC · 3 frames
network B is down 1.0 s after delay
refused by SAI: message too old`},
		"a cut that has ended is blamed for nothing": {[]event.Event{
			at(0, event.EVC, event.Fault{Name: "cut-a"}),
			at(300, event.EVC, event.Fault{Name: "cut-a", Detail: "joined"}),
			at(2000, event.DMI, event.Network{Name: "a", State: event.Down}),
		}, "injected cut-a\ninjected cut-a: joined\nnetwork A is down"},
		"the EVC's own events": {[]event.Event{
			at(0, event.EVC, bodyOf("etcs-mode", "to", "TR", "reason", "Emergency stop")),
			at(0, event.EVC, bodyOf("supervision", "status", "OvS")),
			at(0, event.EVC, bodyOf("stop", "state", "reached", "name", "Halt", "position_m", "1250")),
			at(0, event.EVC, bodyOf("switchover", "state", "started", "to", "spare")),
			at(0, event.EVC, bodyOf("command", "name", "shorten", "reason", "no authority")),
		}, `mode TR: Emergency stop
speed above the permitted speed
train reached Halt at km 1.25
switch over to the spare: started
command shorten is refused: no authority`},
	})
}

func TestNothingIsToldThatIsNotKnown(t *testing.T) {
	check(t, stories{
		"a link and a brake that were lost before the restart": {[]event.Event{
			linked, at(1000, event.EVC, event.Link{State: event.Down, Peer: "dmi"}),
			at(3000, event.EVC, event.Brake{Brake: event.Emergency, State: event.Applied, Cause: event.DMITimeout}),
			mode(8000, event.Suspect), mode(8400, event.Normal),
		}, `link up
link down with the main DMI
BRAKE emergency brake: no good status from the DMI
Suspect failure picture shown
Normal restarted in 400 ms · link down · brake applied`},
		"of two faults in a unit neither is blamed": {[]event.Event{
			at(800, event.DMI, event.Fault{Name: "key-stuck", Checkpoint: "supervise"}),
			at(1000, event.DMI, event.Fault{Name: "sound-mute", Checkpoint: "supervise"}),
			at(1100, event.DMI, event.Error{Mechanism: event.Plausibility}), mode(1200, event.Safe),
			at(1300, event.EVC, event.Brake{Brake: event.Emergency, State: event.Applied, Cause: event.DMISafe}),
		}, `injected key-stuck
injected sound-mute
caught by plausibility
Safe out of service until replaced
BRAKE emergency brake: the DMI is in Safe mode`},
		"a fault is not blamed for what it cannot cause": {[]event.Event{
			at(0, event.DMI, event.Fault{Name: "sound-mute", Checkpoint: "supervise"}),
			at(100, event.DMI, event.Error{Mechanism: event.Watchdog}),
		}, "injected sound-mute\ncaught by watchdog"},
		"no test is claimed that was switched off": {[]event.Event{
			at(0, event.DMI, bodyOf("without", "mechanisms", "march,flow")), mode(300, event.Normal),
		}, "checks running without march, flow\nNormal started without march, flow"},
		"a new policy lets the unit off": {[]event.Event{
			at(0, event.DMI, bodyOf("policy", "name", "never", "from", "count", "score_lost", "2")),
		}, "policy now never; the score of 2 under count is wiped"},
		"a request": {[]event.Event{
			at(0, event.EVC, event.Ack{ID: 4, State: event.Requested, Text: "Tunnel"}),
			at(900, event.EVC, event.Ack{ID: 5, State: event.Requested}),
			at(2400, event.EVC, event.Ack{ID: 4, State: event.Answered}),
		}, "request #4 Tunnel\nrequest #5\nanswered #4 2.4 s after the request"},
		"a kind without words of its own": {[]event.Event{at(0, event.DMI, bodyOf("protocol", "name", "acyclic"))}, "protocol acyclic"},
	})
}

func check(t *testing.T, all stories) {
	t.Helper()
	for name, test := range all {
		var narrator Narrator
		var told []string
		for _, e := range test.events {
			if line, ok := narrator.Tell(FactOf(e)); ok {
				told = append(told, line.Label+" "+line.Text)
			}
		}
		if got := strings.Join(told, "\n"); got != test.want {
			t.Errorf("%s:\n%s\nwant:\n%s", name, got, test.want)
		}
	}
}

type unconfirmedEntry struct{}

func (unconfirmedEntry) Kind() string { return "unconfirmed" }

func (unconfirmedEntry) Fields() []slog.Attr { return []slog.Attr{slog.String("name", "override")} }

func TestAnUnconfirmedEntryIsTold(t *testing.T) {
	line, told := new(Narrator).Tell(FactOf(event.Event{Unit: event.DMI, Body: unconfirmedEntry{}}))
	if !told || line.Tone != Degraded || !strings.Contains(line.Text, "override may not have reached the EVC") {
		t.Errorf("%+v", line)
	}
}
