package cli

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

func run(args string) (status int, output string) {
	carrier := "udp"
	root := &cobra.Command{Use: "tool", RunE: func(cmd *cobra.Command, _ []string) error {
		cmd.Print("over ", carrier)
		return nil
	}}
	Choice(root, &carrier, "transport", "", "udp", "tcp")
	root.Flags().Duration("duration", 0, "")
	root.Flags().Uint64("seed", 0, "")
	root.Flags().String("config", "", "")
	root.Flags().String("line", "", "")
	SuggestFlag(root, "line")
	group := &cobra.Command{Use: "group"}
	group.AddCommand(&cobra.Command{Use: "fail", RunE: func(*cobra.Command, []string) error { return errors.New("broke") }})
	root.AddCommand(group, &cobra.Command{Use: "check FILE", Args: Args("FILE"), RunE: func(_ *cobra.Command, args []string) error {
		return fmt.Errorf("reading: %w", BadInputf("%s is empty", args[0]))
	}})
	var out strings.Builder
	root.SetOut(&out)
	root.SetErr(&out)
	root.SetArgs(append([]string{}, strings.Fields(args)...))
	return Run(root), out.String()
}

// Verifies: SR-19.
func TestStatusAndMessage(t *testing.T) {
	for _, c := range []struct {
		args   string
		status int
		output string
	}{
		{"", 0, "over udp"},
		{"--transport tcp", 0, "over tcp"},
		{"--version", 0, "tool " + Version() + "\n"},
		{"completion bash", 0, "bash completion"},
		{"__complete --transport t", 0, "udp\ntcp\n"},
		{"help check", 0, "tool check FILE"},
		{"group", 0, "fail"},
		{"group fail", 1, "tool: broke\n"},
		{"check a\x1b[2J", 2, "tool: reading: a\uFFFD[2J is empty\n"},
		{"check", 2, "FILE is missing"},
		{"check a b", 2, `"b" is one argument too many`},
		{"chekc", 2, `unknown command "chekc"; did you mean "check"?`},
		{"group flail", 2, `did you mean "fail"?`},
		{"group fail now", 2, "takes no arguments"},
		{"completion bsah", 2, `did you mean "bash"?`},
		{"--transport tpc", 2, `--transport: unknown transport "tpc"; did you mean "tcp"?`},
		{"--duraton 2s", 2, "did you mean --duration?\nSee 'tool --help'."},
		{"-seed 2", 2, "did you mean --seed?"},
		{"--duration 1d2min", 0, ""},
		{"--duration 20", 2, "such as 20s"},
		{"--seed -1", 2, "zero or more"},
		{"group fail --version", 0, "tool " + Version() + "\n"},
		{"check a --seed 2", 2, "unknown flag: --seed; it belongs to 'tool'"},
		{"my.toml", 2, "did you mean --config my.toml?"},
		{"my.csv", 2, "did you mean --line my.csv?"},
		{"--line --seed=2", 2, "--line is followed by --seed; give its value first"},
		{"--line --odd", 0, "over udp"},
		{"--seed", 2, "needs an argument"},
	} {
		if status, output := run(c.args); status != c.status || !strings.Contains(output, c.output) {
			t.Errorf("tool %s: status %d, %.300q; want %d, %q", c.args, status, output, c.status, c.output)
		}
	}
}

func TestBadInputKeepsNilAndCause(t *testing.T) {
	cause := errors.New("cause")
	if BadInput(nil) != nil || !errors.Is(BadInput(cause), cause) {
		t.Error("BadInput changed what it was given")
	}
}
