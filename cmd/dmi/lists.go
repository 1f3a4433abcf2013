package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/config"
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
	var list strings.Builder
	fmt.Fprintf(&list, "%s\n\n", title)
	for _, fault := range faultinject.Library() {
		if fault.OnWire != onWire {
			continue
		}
		if fault.Lasting {
			fault.Does += " (lasting)"
		}
		fmt.Fprintf(&list, "  %-15s %s\n  %-15s   caught by: %s\n", fault.Name, fault.Does, "", fault.CaughtBy)
	}
	return list.String()
}

func configCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "config",
		Short:   "Print a settings file with every default, commented",
		Example: "  dmi config > cabwatch.toml\n  dmi demo --config cabwatch.toml",
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := io.WriteString(cmd.OutOrStdout(), config.DefaultSettings().TOML())
			return err
		},
	}
}
