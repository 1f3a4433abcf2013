package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/internal/demo"
	"github.com/cabwatch/cabwatch/internal/text/cli"
	"github.com/cabwatch/cabwatch/internal/text/listing"
)

func scenariosCommand() *cobra.Command {
	return &cobra.Command{
		Use:       "scenarios [NAME]",
		Short:     "List the built-in scenarios, or print one to start your own from",
		Example:   "  dmi scenarios\n  dmi scenarios spare > mine.toml\n  dmi demo --scenario mine.toml",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: demo.Names(),
		RunE: func(cmd *cobra.Command, args []string) error {
			text, err := listScenarios()
			if len(args) == 1 {
				text, err = demo.Source(args[0])
			}
			if err != nil {
				return cli.BadInput(err)
			}
			_, err = io.WriteString(cmd.OutOrStdout(), text)
			return err
		},
	}
}

func listScenarios() (string, error) {
	var rows [][]string
	for _, name := range demo.Names() {
		scenario, err := demo.Open(name)
		if err != nil {
			return "", err
		}
		rows = append(rows, []string{name, scenario.Title})
	}
	return listing.Indent(listing.Table(nil, rows)) +
		"\nPlay one with 'dmi demo --scenario NAME'. 'dmi scenarios NAME' prints its file.\n", nil
}
