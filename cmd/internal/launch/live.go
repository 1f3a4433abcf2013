package launch

import (
	"cmp"
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/demo"
	"github.com/cabwatch/cabwatch/internal/demo/pair"
	"github.com/cabwatch/cabwatch/internal/host/eventlog"
	"github.com/cabwatch/cabwatch/internal/host/state"
	"github.com/cabwatch/cabwatch/internal/host/transport"
	"github.com/cabwatch/cabwatch/internal/host/tty"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/live"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

// LiveFlags are the flags of a command that runs on the real clock and real sockets.
type LiveFlags struct {
	*Flags
	StateDir string // empty for the default; see state.Dir
	// Inputs are further files that the run reads, and so must not overwrite.
	Inputs []string
	// Restarted appends to the log and the capture, for a run that follows an update or a death. It
	// goes on if they cannot be opened.
	Restarted bool

	// FaultThread is the mean time between two flips of a DMI's injection thread; zero for none.
	FaultThread time.Duration
	// Play is the recorded run that an EVC sends in place of a simulated train.
	Play string

	relay  string
	paired pair.Place    // empty unless dmi pair has started the program
	script *liveScenario // nil until it has been read
}

// shortestThreadGap keeps the injection thread from filling the log faster than it can be written.
const shortestThreadGap = 10 * time.Millisecond

// NewDMIFlags gives cmd the flags of a live DMI.
func NewDMIFlags(cmd *cobra.Command) *LiveFlags {
	f := newLiveFlags(cmd)
	f.AddDMI()
	cmd.Flags().DurationVar(&f.FaultThread, "fault-thread", 0, "flip a random bit of RAM, ROM or display at random moments, this `TIME` apart on average")
	f.addCall()
	return f
}

// NewEVCFlags gives cmd the flags of a live EVC.
func NewEVCFlags(cmd *cobra.Command) *LiveFlags {
	f := newLiveFlags(cmd)
	f.AddEVC()
	cmd.Flags().StringVar(&f.Play, "play", "",
		"send the recorded run in `FILE` (CSV, .xlsx or JSON lines) in place of a simulated train; - is standard input")
	f.addListen()
	return f
}

func newLiveFlags(cmd *cobra.Command) *LiveFlags {
	f := &LiveFlags{Flags: NewFlags(cmd)}
	flags := cmd.Flags()
	flags.StringVar(&f.StateDir, "state-dir", "", "keep the link's key in `DIR` (default: cabwatch in your state folder)")
	flags.StringVar(&f.relay, "ale", "", "reach the networks through the relay at `ADDR`, over TCP")
	flags.StringVar((*string)(&f.paired), "paired", "", "for dmi pair: the `PLACE` where this program runs")
	cobra.CheckErr(flags.MarkHidden("paired"))
	f.addTransport()
	cobra.CheckErr(cmd.MarkFlagDirname("state-dir"))
	return f
}

func (f *LiveFlags) addTransport() {
	addChoice(f.Flags, "transport", "what carries the frames", config.Transports)
}

func (f *LiveFlags) addCall() {
	f.addAddresses("evc", "call the EVC at `ADDR[,ADDR]`, on networks A and B", func(s *config.Settings) *[]string { return &s.Call })
}

func (f *LiveFlags) addListen() {
	f.addAddresses("listen", "listen on `ADDR[,ADDR]`, for networks A and B", func(s *config.Settings) *[]string { return &s.Listen })
}

func (f *LiveFlags) addAddresses(name, usage string, field func(*config.Settings) *[]string) {
	addSetting(f.Flags, name, usage, f.cmd.Flags().StringSliceVar, field)
}

// Session holds the key, sockets and log of one live run.
type Session struct {
	Options live.Options

	flags   *LiveFlags
	console *console
	closers []func() error   // in the order of opening
	player  *demo.LivePlayer // nil without a scenario
}

// Open makes ready for a run of the named unit. Its errors are bad input, and leave nothing open.
func (f *LiveFlags) Open(name event.Unit, settings config.Settings) (*Session, error) {
	s := &Session{
		Options: live.Options{Config: settings.Config, Version: cli.Version(), Faults: f.Faults},
		flags:   f, console: newConsole(f.cmd),
	}
	s.present(name, settings)
	if !f.Headless() {
		s.Options.Terminal = os.Stdout
	}
	if !f.Headless() && name != event.EVC {
		s.Options.Crashes = tty.DivertCrashes()
	}
	err := cmp.Or(f.refuseBlindRecording(), s.readKey(settings))
	if err == nil && !f.Restarted {
		err = f.CheckOutputs(settings, append(f.Inputs, s.Options.KeyPath)...)
	}
	if err == nil {
		err = s.openPort(name, settings)
	}
	if err == nil {
		err = s.openLog(f.Restarted)
	}
	if err == nil {
		err = s.openRecording()
	}
	if err != nil {
		s.Close()
		return nil, cli.BadInput(err)
	}
	return s, nil
}

// present adds what a presenter works with: the scenario, changes of settings, and the injection thread.
func (s *Session) present(name event.Unit, settings config.Settings) {
	f, options := s.flags, &s.Options
	options.FaultThread = f.FaultThread
	options.Setup, options.Unplayed = settings.Setup(false), s.console.warnAtEnd
	options.Change = func(policy modes.Policy, rules modes.Rules, set bench.Set) ([]bench.Command, error) {
		now := settings
		now.Policy, now.DMI.Rules = policy, rules
		return now.Change(set)
	}
	if f.given("scenario") && !f.Restarted { // A later version must not inject the same faults again.
		s.player = demo.NewLivePlayer(f.script.Scenario, name)
		options.Player = s.player
	}
	switch f.paired {
	case pair.InPane:
		options.ChangeKey = pair.ChangeKey
	case pair.OnTerminal:
		options.Notices = append(options.Notices, NoTmux)
	}
	if f.paired != "" && name != event.DMI { // The main DMI says the rest for the whole pair.
		return
	}
	options.Notices = append(options.Notices, settings.Warnings()...)
	if s.player != nil && f.script.leftOut != "" {
		options.Notices = append(options.Notices, f.script.leftOut)
	}
}

func (s *Session) readKey(settings config.Settings) error {
	if settings.Link.Closed {
		return nil
	}
	dir, err := state.Dir(s.flags.StateDir)
	if err != nil {
		return err
	}
	s.Options.KeyPath = state.KeyPath(dir)
	s.Options.Key, err = state.LinkKey(dir)
	return err
}

func (s *Session) openPort(name event.Unit, settings config.Settings) error {
	flag, open, port := "--evc", transport.Dial, transport.Config{Kind: settings.Transport, Addrs: settings.Call}
	switch {
	case s.flags.relay != "":
		flag, port = "--ale", transport.Config{Kind: transport.TCP, Addrs: []string{s.flags.relay}}
	case name == event.EVC:
		flag, open, port.Addrs = "--listen", transport.Listen, settings.Listen
	}
	port.Silence = settings.Link.MaxAge
	_, err := transport.Resolve(port.Addrs)
	if err == nil && flag == "--listen" {
		err = s.tryListening(name, port)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", flag, err)
	}
	if port.Capture, err = s.flags.OpenCapture(s.flags.Restarted); err != nil && s.flags.Restarted {
		s.console.warn("cannot log frames: " + err.Error())
	} else if err != nil {
		return err
	}
	s.closers = append(s.closers, port.Capture.Close)
	if s.Options.Port, err = open(port); err != nil {
		return err
	}
	s.Options.Transport = port.Kind
	s.closers = append(s.closers, func() error { s.Options.Port.Close(); return nil })
	return nil
}

// tryListening makes a command line that is started twice fail before it empties the first run's files.
func (s *Session) tryListening(name event.Unit, port transport.Config) error {
	trial, err := transport.Listen(port)
	if err != nil {
		s.logRefusal(name, err)
		return err
	}
	trial.Close()
	return nil
}

// logRefusal adds to the log why the run could not begin.
func (s *Session) logRefusal(name event.Unit, cause error) {
	if s.openLog(true) == nil {
		s.Options.Log.Write(event.Event{Unit: name, Body: event.Start{Version: s.Options.Version}})
		s.Options.Log.Write(event.Event{Unit: name, Body: event.Link{State: event.Down, Reason: cause.Error()}})
	}
}

func (s *Session) openLog(keep bool) error {
	out, err := s.flags.OpenLog(keep)
	if err != nil && s.flags.Restarted {
		out = &lateLog{flags: s.flags.Flags}
	} else if err != nil {
		return err
	}
	s.Options.Log = eventlog.NewQueue(out)
	if s.Options.LogFile, _ = out.(*os.File); s.flags.Headless() && s.flags.logFile() == "" {
		s.Options.LogFile = os.Stdout
	}
	s.closers = append(s.closers, func() error {
		if err := s.Options.Log.Close(); err != nil {
			go func() { _ = out.Close() }() // It may wait for the write that is stuck.
			return err
		}
		return out.Close()
	})
	return nil
}

// Close releases everything, and warns of a log or a capture that is incomplete.
func (s *Session) Close() {
	for i := len(s.closers) - 1; i >= 0; i-- {
		if err := s.closers[i](); err != nil {
			s.console.warn(err.Error())
		}
	}
	s.console.close()
}
