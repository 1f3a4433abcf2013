// Package launch is the flags and the wiring that dmi, evcsim and dmi demo have in common.
package launch

import (
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/cabwatch/cabwatch/dmi/cab"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/text/cli"
	"github.com/cabwatch/cabwatch/tui"
)

// Flags are the flags of a command that runs a unit. Those that are also settings are not among
// the fields: Settings applies them.
type Flags struct {
	Duration time.Duration // zero if the run has no end
	Faults   []faultinject.Timed
	Screen   tui.Options
	// Installed is a settings file that maintenance has installed. It goes before that of --config.
	Installed string

	cmd        *cobra.Command
	configPath string
	scenario   string // a built-in name, or a file
	pinned     *pinnedConfig
	logPath    string
	recordPath string
	pcapPath   string
	headless   bool
	line       LineFlags
	language   func() cab.Language               // nil without a DMI
	overrides  map[string]func(*config.Settings) // by flag
}

// NewFlags gives cmd the flags that every run has.
func NewFlags(cmd *cobra.Command) *Flags {
	f := newProcessFlags(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&f.headless, "headless", false, "run without a screen; implied when the output is no terminal")
	flags.Var((*schedule)(&f.Faults), "inject", "inject a fault: hang@4s once, hang@4s/15s every 15 s, hang@4s/~15s at random; see 'dmi faults'")
	flags.BoolVar(&f.Screen.ASCII, "ascii", false, "draw with ASCII characters only; implied by a locale without UTF-8")
	f.Screen.ASCII = lacksUTF8(os.Getenv)
	flags.StringVar(&f.recordPath, "record", "", "record the screen in a `FILE` for asciinema")
	completeFaults(cmd)
	f.addScenario()
	addChoice(f, "driver", "who acknowledges and drives: the simulated driver, or you", config.Drivers)
	addChoice(f, "network", "an open network is encrypted and authenticated, a closed one is not", config.Networks)
	return f
}

// newProcessFlags gives cmd the flags that a relay has too.
func newProcessFlags(cmd *cobra.Command) *Flags {
	f := &Flags{cmd: cmd, overrides: map[string]func(*config.Settings){}}
	flags := cmd.Flags()
	flags.StringVar(&f.configPath, "config", "", "read settings from a TOML `FILE`; 'dmi config' prints one")
	flags.DurationVar(&f.Duration, "duration", 0, "stop after this `TIME`, such as 20s")
	flags.StringVar(&f.logPath, "log", "", "write the log to a `FILE` (headless default: standard output)")
	flags.StringVar(&f.pcapPath, "pcap", "", "capture every frame in a `FILE` for Wireshark")
	return f
}

// AddDMI adds the flags of a command that runs a DMI.
func (f *Flags) AddDMI() {
	addChoice(f, "policy", "the restart policy", config.Policies)
	f.language = AddLanguage(f.cmd)
	f.cmd.Flags().BoolVar(&f.Screen.Sound, "sound", false, "make the DMI's sounds audible")
}

// AddEVC adds the flags of a command that runs the EVC.
func (f *Flags) AddEVC() {
	flags := f.cmd.Flags()
	addChoice(f, "protocol", "whether the DMI reports its status every cycle", config.Protocols)
	flags.StringVar(&f.line.File, "line", "", "run on the line in a `FILE`: CSV, .xlsx, railML, railjson, TTOBench or railtoolkit")
	f.line.Add(f.cmd)
	addSetting(f, "cold", "begin with the start of mission, in which the driver enters the data", flags.BoolVar,
		func(s *config.Settings) *bool { return &s.EVC.Cold })
	addSetting(f, "ack-interval", "the mean `TIME` between random acknowledgement requests; 0s for none", flags.DurationVar,
		func(s *config.Settings) *time.Duration { return &s.EVC.AckInterval })
}

// addSetting adds a flag that overrides a setting, and shows that setting's default.
func addSetting[T any](f *Flags, name, usage string, define func(*T, string, T, string), field func(*config.Settings) *T) {
	var given T
	define(&given, name, *field(new(config.DefaultSettings())), usage)
	f.overrides[name] = func(s *config.Settings) { *field(s) = given }
}

func addChoice[T comparable](f *Flags, name, usage string, choice config.Choice[T]) {
	given := choice.Of(new(config.DefaultSettings()))
	cli.Choice(f.cmd, &given, name, usage, choice.Words()...)
	f.overrides[name] = func(s *config.Settings) { choice.Set(s, given) }
}

// Settings lays the settings files over base, and the flags over all. Its errors are bad input.
func (f *Flags) Settings(base config.Settings) (settings config.Settings, err error) {
	if f.Duration < 0 {
		return base, cli.BadInputf("--duration %v is negative; give a time such as 20s", f.Duration)
	}
	settings = base
	paths := []string{f.configPath, f.Installed}
	if f.pinned != nil {
		settings, paths = f.pinned.settings, paths[1:]
	}
	for _, path := range paths {
		if path == "" {
			continue
		}
		if settings, err = config.ReadSettings(path, settings); err != nil {
			return base, cli.BadInput(err)
		}
	}
	if f.language != nil {
		settings.Language = f.language()
	}
	for name, override := range f.overrides {
		if f.cmd.Flags().Changed(name) {
			override(&settings)
		}
	}
	if err := f.line.Apply(f.cmd, &settings); err != nil {
		return base, cli.BadInput(err)
	}
	return settings, cli.BadInput(settings.Validate())
}

// Headless reports whether the run has no screen.
func (f *Flags) Headless() bool {
	return f.headless || f.logPath == "-" || !term.IsTerminal(int(os.Stdout.Fd()))
}

// LateFaults warns of each fault that the run ends too early for.
func (f *Flags) LateFaults() (warnings []string) {
	for _, fault := range f.Faults {
		if f.Duration > 0 && fault.At >= f.Duration {
			warnings = append(warnings, fmt.Sprintf("%s@%v will not be injected, because the run ends at %v; move it or lengthen --duration",
				fault.Name, fault.At, f.Duration))
		}
	}
	return warnings
}
