package tui

import "github.com/cabwatch/cabwatch/internal/run/bench"

// What a program needs to put a bench of its own on a Screen.
type (
	// Bench is a running program as its screen sees it: Snapshot gives what to draw, and Do takes
	// what a key asks for.
	Bench = bench.Bench
	// Snapshot is all that a screen draws. Leave Scenario, Lanes, Verdict and Playback zero: they
	// belong to cabwatch's own programs.
	Snapshot = bench.Snapshot
	// DMIView is one DMI in a Snapshot. Leave Pass and Detection zero: they belong to the guard.
	DMIView = bench.DMIView
	// EVCView is the EVC in a Snapshot.
	EVCView = bench.EVCView
	// TimeLost is a train's delay through faults. The screen shows the zero value as unknown.
	TimeLost = bench.TimeLost
	// Command is what a key asks for. A bench passes over those that it does not know.
	Command = bench.Command
)

// The commands that work the units.
type (
	// Press is the driver's key, or touch, on a DMI.
	Press = bench.Press
	// SetLayout tells every DMI how much room its picture has.
	SetLayout = bench.SetLayout
	// Inject puts in a fault of the library.
	Inject = bench.Inject
	// Drive is a command to the EVC.
	Drive = bench.Drive
)
