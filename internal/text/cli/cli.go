// Package cli gives the four programs the same manners: a version, shell completion, one plain
// message for an error, the same exit statuses, and an orderly end on a signal.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"
	"unicode"

	"github.com/spf13/cobra"
)

// The exit statuses.
const (
	statusDone     = 0
	statusFailed   = 1
	statusBadInput = 2
)

const (
	helpColumns = "100"
	// signalEcho is how long further signals count as the first. The timeout command sends two.
	signalEcho = time.Second
)

type badInput struct{ error }

func (e badInput) Unwrap() error { return e.error }

// BadInput marks err as the fault of a flag, an argument or a file, which makes the exit status 2.
// Every other error of a command makes it 1. BadInput(nil) is nil.
func BadInput(err error) error {
	if err == nil {
		return nil
	}
	return badInput{err}
}

// BadInputf is BadInput of fmt.Errorf.
func BadInputf(format string, args ...any) error { return badInput{fmt.Errorf(format, args...)} }

// IsBadInput reports whether err is marked as BadInput.
func IsBadInput(err error) bool { return errors.As(err, new(badInput)) }

// Run executes a program's root command and returns its exit status. The command's context ends
// on the first interrupt, quit, termination or hang-up; a later one ends the process.
func Run(root *cobra.Command) int {
	ctx, stop := signal.NotifyContext(context.Background(), endingSignals()...)
	defer stop()
	context.AfterFunc(ctx, func() { time.AfterFunc(signalEcho, stop) })

	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetVersionTemplate("{{.Root.Name}} {{.Version}}\n")
	root.SetUsageTemplate(strings.ReplaceAll(root.UsageTemplate(), ".FlagUsages ", ".FlagUsagesWrapped "+helpColumns+" "))
	root.SetFlagErrorFunc(explainFlagError)
	addCompletion(root)
	if replaceCommands != nil {
		cobra.CheckErr(replaceCommands(root))
		return statusDone
	}
	started := false
	prepare(root, &started)

	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return statusDone
	}
	fmt.Fprintf(root.ErrOrStderr(), "%s: %s\n", root.Name(), Printable(withRemedy(err)))
	if !started {
		fmt.Fprintf(root.ErrOrStderr(), "See '%s --help'.\n", cmd.CommandPath())
	}
	if !started || IsBadInput(err) {
		return statusBadInput
	}
	return statusFailed
}

// endingSignals leaves out the hang-up under nohup: asking for it would undo the user's choice.
func endingSignals() []os.Signal {
	if signal.Ignored(syscall.SIGHUP) {
		return []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGQUIT}
	}
	return []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGQUIT, syscall.SIGHUP}
}

// prepare makes every command of a tree give the version, refuse stray words and note that its own
// work has started: an error before that point is one of usage.
func prepare(cmd *cobra.Command, started *bool) {
	if cmd.Flags().Lookup("version") == nil {
		cmd.Version = Version()
	}
	widenTimes(cmd.Flags())
	widenTimes(cmd.PersistentFlags())
	if cmd.Args == nil {
		cmd.Args = NoArgs
	}
	if !cmd.Runnable() {
		cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
	}
	if work := cmd.RunE; work != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			if err := checkValues(cmd); err != nil {
				return err
			}
			*started = true
			return work(cmd, args)
		}
	}
	for _, child := range cmd.Commands() {
		prepare(child, started)
	}
}

func addCompletion(root *cobra.Command) {
	root.InitDefaultCompletionCmd(os.Args[1:]...)
	for _, cmd := range root.Commands() {
		if cmd.Name() != "completion" {
			continue
		}
		cmd.Args = NoArgs
		cmd.Example = fmt.Sprintf("  source <(%s completion bash)", root.Name())
		for _, shell := range cmd.Commands() {
			shell.Example = fmt.Sprintf("  %[1]s completion %[2]s > %[1]s.%[2]s", root.Name(), shell.Name())
		}
	}
}

// Printable replaces whatever in a message could steer a terminal. Line breaks and tabs stay.
//
// Implements: SR-19.
func Printable(message string) string {
	return replaceUnprintable(message, "\n\t", unicode.ReplacementChar)
}

// PrintableLine is Printable for a name that must stay on one line. It puts a question mark for each
// character that it replaces.
func PrintableLine(name string) string { return replaceUnprintable(name, "", '?') }

func replaceUnprintable(text, kept string, replacement rune) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) || strings.ContainsRune(kept, r) {
			return r
		}
		return replacement
	}, text)
}

// replaceCommands is nil except in a build for man pages, where Run calls it in place of any command.
var replaceCommands func(root *cobra.Command) error
