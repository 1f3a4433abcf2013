package tui

import (
	"slices"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/run/bench"
)

// need says what a program must hold for a key to work in it.
type need uint8

const (
	anyProgram need = iota
	aDMI
	anEVC
	theDemo
	aLiveDMI
)

func (n need) metBy(s *bench.Snapshot) bool {
	return [...]bool{
		anyProgram: true, aDMI: len(s.DMIs) > 0, anEVC: s.EVC != nil, theDemo: s.Playback != nil,
		aLiveDMI: len(s.DMIs) > 0 && s.Playback == nil,
	}[n]
}

// binding is one key. The screen, its help and docs/keys.md all come from these.
type binding struct {
	key   string       // as Bubble Tea names it
	label string       // a word or two
	does  string       // empty for a fault, which docs/faults.md describes
	act   func(*model) // nil for the driver's keys, which only the cab understands
}

// keyGroup is the keys of one heading.
type keyGroup struct {
	title    string
	needs    need
	bindings []binding
}

type groupID uint8

const (
	driverKeys groupID = iota
	dmiFaultKeys
	dmiKeys
	threadKeys
	linkFaultKeys
	historyKeys
	trainKeys
	demoKeys
	screenKeys
)

// memoryKey opens the list of the DMI's variables.
const memoryKey = "ctrl+f"

// keyTable holds every key. Capital letters, Enter, Esc and the arrows work the cab, as a driver would.
// Digits and small letters inject faults and control the run.
func keyTable() []keyGroup {
	return []keyGroup{
		driverKeys: {"driver", aDMI, []binding{
			{"enter", "confirm", "Acknowledges a request, or accepts an entry", nil},
			{"esc", "close", "Closes a window", nil},
			{"backspace", "erase", "Erases a character of an entry", nil},
			{"arrows", "move", "Scroll the messages, or move in a window", nil},
			{"+ -", "zoom", "Zoom the planning area", nil},
			{"A-Z", "buttons", "A capital presses the button that shows it; so does a click", nil},
		}},
		dmiFaultKeys: {"DMI faults", aDMI, []binding{
			injects("1", "speed-flip"), injects("2", "ram-stuck"), injects("3", "draw-error"), injects("4", "flow-skip"),
			injects("5", "hang"), injects("6", "intermittent"), injects("7", "rom-corrupt"), injects("8", "display-freeze"),
			injects("9", "key-stuck"), injects("0", "power-off"),
			injects("@", "crash"), injects("#", "common-mode"), injects("$", "stray-output"), injects("%", "rom-flip"),
		}},
		dmiKeys: {"DMI", aDMI, []binding{
			{"n", "new unit", "Replaces the DMI with one that has no fault. That is the only way out of Safe", (*model).replace},
			{"ctrl+r", "restart", "Restarts the DMI by hand", (*model).restart},
			{"p", "policy", "Chooses the next restart policy, which wipes the score", (*model).nextPolicy},
			{"=", "workbench", "Compares the restart policies, and changes their parameters", opens(workbenchSheet)},
			{memoryKey, "pick a bit", "Lists the DMI's variables by name, to flip one bit or make it stick", opens(memorySheet)},
			{"/", "inspect", "Shows what the DMI and the guard held at the latest detection, and the modes", opens(inspectorSheet)},
		}},
		threadKeys: {"thread", aLiveDMI, []binding{
			{threadKey, "fault thread", "Starts or stops the thread that flips random bits of memory, by default 5 s apart on average", (*model).toggleThread},
		}},
		linkFaultKeys: {"link faults", anEVC, []binding{
			injects("r", "repeat"), injects("d", "delete"), injects("i", "insert"), injects("o", "resequence"),
			injects("c", "corrupt"), injects("l", "delay"), injects("m", "masquerade"), injects("a", "cut-a"), injects("b", "cut-b"),
			injects(";", "one-way"), injects(":", "lossy"), injects("\\", "slow"),
		}},
		historyKeys: {"repeats", anyProgram, []binding{
			{"*", "repeat fault", "Repeats the latest fault every 15 s, counted from its injection. In the list of faults it takes the chosen one, and `←` `→` set the gap", recurs(false)},
			{"~", "at random", "Repeats the latest fault at random, 15 s apart on average", recurs(true)},
			{"|", "stop repeats", "Stops every fault that repeats", (*model).calm},
		}},
		trainKeys: {"train", anEVC, []binding{
			{"w", "throttle", "Moves the controller a notch towards full power, and takes over the driving", drives(evc.MoreThrottle)},
			{"s", "brake", "Moves the controller a notch towards full brake, and takes over the driving", drives(evc.MoreBrake)},
			{"k", "request", "Raises a request for an acknowledgement", drives(evc.RaiseRequest)},
			{"e", "shorten", "Shortens the movement authority", drives(evc.ShortenAuthority)},
			{"j", "on sight", "Puts an on-sight area ahead", drives(evc.OrderOnSight)},
			{"u", "shunting", "Puts a shunting area ahead", drives(evc.OrderShunting)},
			{"z", "trip", "Sends an emergency stop, which trips the train", drives(evc.EmergencyStop)},
			{"!", "EVC failure", "Fails the EVC; again, at a standstill, switches it off and on", drives(evc.FailSystem)},
			{"y", "protocol", "Switches between the cyclic and the acyclic protocol", drives(evc.SwitchProtocol)},
		}},
		demoKeys: {"demo", theDemo, []binding{
			{"space", "pause", "Pauses the run, or lets it go on", plays(bench.TogglePause)},
			{".", "step", "Runs one DMI cycle, and pauses", plays(bench.StepCycle)},
			{",", "back", "Goes back one cycle", plays(bench.BackCycle)},
			{"<", "to fault", "Goes back to just before the latest fault", plays(bench.BackToFault)},
			{"[", "slower", "Slows the run down", plays(bench.Slower)},
			{"]", "faster", "Speeds the run up", plays(bench.Faster)},
			{"x", "mechanisms", "Lists the mechanisms; `1` to `9` switch one off or on, and `0` all", opens(mechanismSheet)},
			{"v", "save", "Saves the run so far as a scenario", plays(bench.SaveScenario)},
		}},
		screenKeys: {"screen", anyProgram, []binding{
			{"f", "all faults", "Lists every fault, what it does and what should catch it; Enter injects one", opens(faultSheet)},
			{"g", "auto driver", "Hands over to the simulated driver, or takes over from it", (*model).toggleDriver},
			{"h", "history", "Shows all that has happened, with the outages, the process numbers and a scenario's expectations", opens(historySheet)},
			{"t", "link table", "Shows the link's layers and its node table", opens(linkSheet)},
			{"tab", "next unit", "Shows the next unit", (*model).nextUnit},
			{benchKey, "past cab", "Keeps the next key from an open window of the cab, so that it can inject a fault", nil},
			{"?", "help", "Lists the keys. Type a name there to find any action, and press Enter to do it", opens(helpSheet)},
			{"q", "quit", "Quits; so does Ctrl+C", (*model).quit},
		}},
	}
}

// worksUnits is true of the keys that do something to the DMI, the link or the train.
func (m *model) worksUnits(key string) bool {
	return key == "g" || !slices.Contains([]string{"/", "=", memoryKey}, key) && slices.ContainsFunc(m.keys[dmiFaultKeys:demoKeys], func(g keyGroup) bool {
		return slices.ContainsFunc(g.bindings, func(b binding) bool { return b.key == key })
	})
}

// ownerOf names the program in which a key works, if it does not work in this one.
func (m *model) ownerOf(key string) string {
	for _, group := range m.keys {
		if slices.ContainsFunc(group.bindings, func(b binding) bool { return b.key == key && b.act != nil }) {
			return [...]string{aDMI: "dmi", anEVC: "evcsim", theDemo: "dmi demo", aLiveDMI: "the live dmi"}[group.needs]
		}
	}
	return ""
}

// binding finds a key among those that work in this program.
func (m *model) binding(key string) (binding, bool) {
	for _, group := range m.keys {
		at := slices.IndexFunc(group.bindings, func(b binding) bool { return b.key == key })
		if at >= 0 && group.needs.metBy(&m.snapshot) {
			return group.bindings[at], true
		}
	}
	return binding{}, false
}
