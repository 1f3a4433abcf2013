package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/text/listing"
)

func faultsCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "faults",
		Short:   "List the faults that can be injected, and what should catch each",
		Example: "  dmi faults\n  dmi demo --inject ram-stuck@4s",
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := io.WriteString(cmd.OutOrStdout(),
				listFaults("Faults of the DMI, for dmi and dmi demo:", false)+"\n"+
					listFaults("Faults of the link, for evcsim too:", true))
			return err
		},
	}
}

func listFaults(title string, onWire bool) string {
	var rows [][]string
	for _, fault := range faultinject.Library() {
		if fault.OnWire != onWire {
			continue
		}
		if fault.Lasting {
			fault.Does += " (lasting)"
		}
		rows = append(rows, []string{fault.Name, fault.Does + "\n  caught by: " + fault.CaughtBy})
	}
	return title + "\n\n" + listing.Indent(listing.Table(nil, rows))
}

func configCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "config",
		Short:   "Print a settings file that gives and explains every default",
		Example: "  dmi config > cabwatch.toml\n  dmi demo --config cabwatch.toml",
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := io.WriteString(cmd.OutOrStdout(), config.DefaultSettings().TOML())
			return err
		},
	}
}
