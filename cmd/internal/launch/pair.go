package launch

import (
	"errors"
	"io"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/demo"
	"github.com/cabwatch/cabwatch/internal/demo/pair"
)

// NoTmux says how to get a screen for each program.
const NoTmux = "the EVC has no screen, since tmux is missing; for two screens install tmux, " +
	"or start evcsim and dmi in a terminal each"

// keptByPair are the flags of dmi and evcsim that dmi pair gives a value itself.
var keptByPair = []string{"log", "evc", "listen", "ale", "state-dir", "paired"}

// PairFlags are the flags of dmi pair: those of a live DMI and a live EVC together. Each is checked
// here as its program would check it, and then passed on as it was typed.
type PairFlags struct {
	cmd      *cobra.Command
	dmi, evc *LiveFlags
	typed    []typedFlag
}

type typedFlag struct{ name, value string }

// NewPairFlags gives cmd the flags of both programs.
func NewPairFlags(cmd *cobra.Command) *PairFlags {
	f := &PairFlags{cmd: cmd, dmi: NewDMIFlags(silentCommand()), evc: NewEVCFlags(silentCommand())}
	for _, program := range []*LiveFlags{f.dmi, f.evc} {
		program.cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if cmd.Flags().Lookup(flag.Name) != nil || slices.Contains(keptByPair, flag.Name) {
				return
			}
			own := *flag
			own.Value = passedOn{flag.Value, flag.Name, f}
			if own.DefValue == "0s" || own.DefValue == "[]" || own.DefValue == "false" {
				own.DefValue = "" // The help would otherwise show it, since it does not know this type of value.
			}
			cmd.Flags().AddFlag(&own)
			if complete, found := program.cmd.GetFlagCompletionFunc(flag.Name); found {
				cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag.Name, complete))
			}
		})
	}
	return f
}

// silentCommand holds one program's flags. The program itself will give the warnings on its input.
func silentCommand() *cobra.Command {
	cmd := new(cobra.Command)
	cmd.SetErr(io.Discard)
	return cmd
}

// passedOn is the value of a flag of dmi pair.
type passedOn struct {
	pflag.Value
	name string
	pair *PairFlags
}

func (v passedOn) String() string { return "" }

func (v passedOn) Set(text string) error {
	for _, program := range []*LiveFlags{v.pair.dmi, v.pair.evc} {
		flag := program.cmd.Flags().Lookup(v.name)
		if flag == nil {
			continue
		}
		if err := flag.Value.Set(text); err != nil {
			return err
		}
		flag.Changed = true
	}
	v.pair.typed = append(v.pair.typed, typedFlag{v.name, text})
	return nil
}

// Check reads all input as both programs will, so that nothing starts if either would refuse. It gives
// what the flags say of the run, and notices for the user.
func (f *PairFlags) Check() (plan pair.Plan, notices []string, err error) {
	if f.evc.Play == "-" {
		return plan, nil, errors.New("--play - needs evcsim's own standard input; give a file or a named pipe, or start evcsim by itself")
	}
	settings, err := f.evc.ReadSettings()
	if err != nil {
		return plan, nil, err
	}
	_, dmiErr := f.dmi.ReadSettings()
	line, lineErr := f.evc.Line(settings)
	if lineErr == nil {
		lineErr = demo.CheckFaults(f.evc.plannedFaults(), settings, line)
	}
	if err := errors.Join(dmiErr, lineErr, f.dmi.refuseBlindRecording()); err != nil {
		return plan, nil, err
	}
	plan = pair.Plan{Headless: f.dmi.Headless(), Duration: f.dmi.Duration, Messages: f.cmd.ErrOrStderr()}
	if f.dmi.given("scenario") {
		plan.Scenario = &f.dmi.script.Scenario
	}
	return plan, f.dmi.LateFaults(), nil
}

// Args gives the flags that go to one program.
func (f *PairFlags) Args(unit event.Unit) (args []string) {
	program := f.dmi
	if unit == event.EVC {
		program = f.evc
	}
	for _, flag := range f.typed {
		if program.cmd.Flags().Lookup(flag.name) != nil && flag.goesTo(unit) {
			args = append(args, "--"+flag.name+"="+flag.value)
		}
	}
	return args
}

// goesTo reports whether a program that has a flag is given it. A fault of the link is injected at the
// EVC's end, as in the demo, and only one program may write each file.
func (t typedFlag) goesTo(unit event.Unit) bool {
	switch t.name {
	case "duration", "headless":
		return false
	case "inject":
		fault, _ := faultinject.ParseTimed(t.value) // It has been checked.
		if faultinject.Describe(fault.Name).OnWire {
			return unit == event.EVC
		}
		return unit == event.DMI
	case "pcap":
		return unit == event.EVC
	case "record", "fault-thread":
		return unit == event.DMI
	default:
		return true
	}
}
