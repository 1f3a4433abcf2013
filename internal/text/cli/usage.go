package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/cabwatch/cabwatch/internal/text/suggest"
)

// formRunesMax is the longest list of words that help shows beside a flag's name.
const formRunesMax = 16

// NoArgs refuses arguments. Where the command has subcommands, it takes the word for a mistyped one.
func NoArgs(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	var names []string
	for _, child := range cmd.Commands() {
		if child.IsAvailableCommand() {
			names = append(names, child.Name())
		}
	}
	if flag := meantFor(cmd, args[0]); flag != "" {
		return fmt.Errorf("%q needs a flag before it; did you mean --%s %s?", args[0], flag, args[0])
	}
	if len(names) == 0 {
		return fmt.Errorf("'%s' takes no arguments, but got %q", cmd.CommandPath(), args[0])
	}
	return suggest.Unknown("command", args[0], names)
}

// strayFlag is the annotation of a command that names the flag which its users most often leave off.
const strayFlag = "stray"

// SuggestFlag has cmd propose a flag for a stray argument.
func SuggestFlag(cmd *cobra.Command, flag string) {
	cmd.Annotations = map[string]string{strayFlag: flag}
}

// meantFor gives the flag that a stray word is likely the value of. Where it could be a mistyped
// subcommand, it must look like a file's name.
func meantFor(cmd *cobra.Command, word string) string {
	switch extension := filepath.Ext(word); {
	case extension == ".toml" && cmd.Flags().Lookup("config") != nil && cmd.HasSubCommands():
		return "config"
	case extension == "" && cmd.HasSubCommands():
		return ""
	}
	return cmd.Annotations[strayFlag]
}

// checkValues finds a flag whose value was left off, so that it took the next flag in its place.
func checkValues(cmd *cobra.Command) (err error) {
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		next, isFlag := strings.CutPrefix(flag.Value.String(), "--")
		if next, _, _ = strings.Cut(next, "="); isFlag && cmd.Flags().Lookup(next) != nil {
			err = fmt.Errorf("--%s is followed by --%s; give its value first", flag.Name, next)
		}
	})
	return err
}

// Args demands exactly the named arguments, such as "FILE".
func Args(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("%s is missing: %s", names[len(args)], cmd.UseLine())
		case len(args) > len(names):
			return fmt.Errorf("%q is one argument too many: %s", args[len(names)], cmd.UseLine())
		}
		return nil
	}
}

// Choice adds a flag that takes one of a few words, and completes them. *target is its default.
func Choice[S ~string](cmd *cobra.Command, target *S, name, usage string, words ...S) {
	form := strings.ReplaceAll(suggest.Join(words), ", ", "|")
	if len(form) > formRunesMax {
		form, usage = "NAME", usage+": "+suggest.Join(words)
	}
	cmd.Flags().Var(&choice[S]{target, name, form, words}, name, usage)
	Complete(cmd, name, words...)
}

// Complete has the shell offer words for a flag of cmd.
func Complete[S ~string](cmd *cobra.Command, flag string, words ...S) {
	offers := make([]cobra.Completion, len(words))
	for i, word := range words {
		offers[i] = string(word)
	}
	err := cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(offers, cobra.ShellCompDirectiveNoFileComp))
	if err != nil {
		panic(err) // The flag does not exist: a slip in the program, met on every start.
	}
}

type choice[S ~string] struct {
	target *S
	name   string
	form   string
	words  []S
}

func (c *choice[S]) String() string { return string(*c.target) }

func (c *choice[S]) Type() string { return c.form }

func (c *choice[S]) Set(text string) error {
	word, err := suggest.OneOf(c.name, text, c.words)
	if err == nil {
		*c.target = word
	}
	return err
}

// explainFlagError adds the remedy to the flag parser's complaints.
func explainFlagError(cmd *cobra.Command, err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		return explainUnknownFlag(cmd, unknown)
	}
	invalid, ok := errors.AsType[*pflag.InvalidValueError](err)
	if !ok {
		return err
	}
	flag := invalid.GetFlag()
	if form := valueForm(flag.Value.Type()); form != "" {
		return fmt.Errorf("--%s: %q is not %s", flag.Name, invalid.GetValue(), form)
	}
	return fmt.Errorf("--%s: %w", flag.Name, invalid.Unwrap())
}

func explainUnknownFlag(cmd *cobra.Command, unknown *pflag.NotExistError) error {
	var names []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	typed := unknown.GetSpecifiedName()
	if letters := unknown.GetSpecifiedShortnames(); letters != "" {
		typed = letters
	}
	if owners := commandsWith(cmd.Root(), typed); owners != nil && !slices.Contains(names, typed) {
		return fmt.Errorf("%w; it belongs to %s", unknown, strings.Join(owners, ", "))
	}
	if nearest, ok := suggest.Nearest(typed, names); ok {
		return fmt.Errorf("%w; did you mean --%s?", unknown, nearest)
	}
	return unknown
}

func commandsWith(cmd *cobra.Command, flag string) (paths []string) {
	if cmd.Flags().Lookup(flag) != nil {
		paths = append(paths, "'"+cmd.CommandPath()+"'")
	}
	for _, child := range cmd.Commands() {
		paths = append(paths, commandsWith(child, flag)...)
	}
	return paths
}

func valueForm(flagType string) string {
	switch flagType {
	case "duration":
		return "a duration of up to 292y; write a number with a unit, such as 20s, 500ms, 2min, 8h or 30d"
	case "int", "int32", "int64":
		return "a whole number in range"
	case "uint", "uint32", "uint64":
		return "a whole number in range, zero or more"
	case "float64":
		return "a number, such as 0.5"
	case "bool":
		return "true or false"
	}
	return ""
}
