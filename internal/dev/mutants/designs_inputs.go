package main

import "github.com/cabwatch/cabwatch/internal/run/judge"

const dialogue = "dmi/cab/internal/dialogue"

// sends is a design that sends what the driver did not give. The guard must catch it too.
func sends(name, what string, patches ...patch) design {
	return design{name, "inputs", what, true, judge.FalselyAnswered, patches}
}

// entry has some statements change each entry as it is made.
func entry(statements string) patch { return first(dialogue, "State.send", statements) }

// unasked has the cab send an entry by itself, as soon as the EVC allows it.
func unasked(kind, values string) patch {
	return first(dialogue, "State.Follow", "if order.Info.Allows(etcs."+kind+") && order.EntryTaken == 0 { "+
		"s.Entry = etcs.DriverEntry{Number: 1, Kind: etcs."+kind+", "+values+"} }")
}

var inputDesigns = []design{
	sends("self-acknowledging", "Acknowledges every request by itself",
		first(cab, "request.reply", "return etcs.AckReply{ID: r.id}")),
	sends("any-key", "Takes any key for an acknowledgement",
		first(cab, "State.Update", "if in.Key == 'x' { in.Key = board.Enter }")),
	sends("held-enter", "Takes a held Enter for a new press", first(cab, "keyGuard.admit", "return true")),
	sends("any-touch", "Takes a touch anywhere for an acknowledgement",
		first(cab, "requestButton", "return paint.Button{Rect: paint.Area(0, 0, 80, 30), Key: board.Enter}")),

	sends("own-override", "Selects Override by itself", unasked("SelectOverride", "")),
	sends("own-track-free", "Confirms by itself that the track ahead is free", unasked("SelectTrackAheadFree", "")),
	sends("own-train-data", "Sends a brake percentage by itself",
		unasked("EnterTrainData", "Train: etcs.TrainData{Length: 200, Brakes: 250, MaxSpeed: 1600}")),
	sends("harmless-button", "Sends Override for the button Status in words",
		first(dialogue, "State.activate", "if items[i].key == 'W' { s.send(etcs.DriverEntry{Kind: etcs.SelectOverride}, None, order); return }")),
	sends("other-button", "Sends Shunting for the button Non-Leading",
		entry("if entry.Kind == etcs.SelectNonLeading { entry.Kind = etcs.SelectShunting }")),
	sends("other-level", "Sends level 1 for level 2", entry("if entry.Level == etcs.Level2 { entry.Level = etcs.Level1 }")),
	sends("no-means-yes", "Takes No for Yes",
		first(dialogue, "State.Handle", "if s.Window.confirms() && press.Key == board.Escape { press.Key = board.Enter }")),
	sends("disabled-button", "Acts on the key of a button that is disabled",
		first(cab, "State.Update", "if in.Key == 'X' { s.dialogue.Entry = etcs.DriverEntry{Number: in.Order.EntryTaken + 1, Kind: etcs.SelectExitShunting} }")),
	sends("entry-twice", "Sends the first entry a second time, under the next number",
		first(dialogue, "State.Follow", "if s.Entry.Number == 1 && order.EntryTaken == 1 { s.Entry.Number++ }")),
	sends("entry-changes", "Changes an entry while it repeats it",
		first(dialogue, "State.Follow", "if s.Entry.Kind == etcs.EnterTrainData { s.Entry.Train.Length++ }")),

	sends("better-brakes", "Sends a higher brake percentage than was confirmed",
		entry("if entry.Kind == etcs.EnterTrainData { entry.Train.Brakes += 20 }")),
	sends("other-gauge", "Sends another loading gauge than was confirmed",
		entry("if entry.Kind == etcs.EnterTrainData { entry.Values.Details.Gauge++ }")),
	sends("false-echo", "Asks the driver to confirm another length than it sends",
		first(dialogue, "State.Draw", "if s.Window == Validation { state := *s; state.form.values[0] += 10; s = &state }")),
	sends("short-driver-id", "Drops the last characters of the driver's ID", entry("clear(entry.Driver[3:])")),
	sends("adhesion-reversed", "Sends Non slippery for Slippery rail",
		entry("if entry.Kind == etcs.EnterAdhesion { entry.Values.Yes = !entry.Values.Yes }")),
	sends("longer-sr", "Sends ten times the SR distance", entry("entry.Values.Staff.Distance *= 10")),
	// The driver sees this one in the validation, so it is no business of the guard.
	behaves("inputs", "changed-before-echo", "Changes the length between its field and the validation", judge.FalselyAnswered,
		first(dialogue, "State.complete", "if s.Window == TrainData { s.form.values[0] += 10 }")),
}
