package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

func memoryCommand() *cobra.Command {
	var (
		asJSON bool
		file   string
	)
	cmd := &cobra.Command{
		Use:   "memory",
		Short: "List the places in RAM, ROM and display whose bits can be flipped or stuck",
		Example: `  dmi memory
  dmi --inject flip:channel1.speed:9@4s
  dmi demo --inject stuck1:ram:0x19c1:0@3.5km`,
		Args: cli.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			settings := config.DefaultSettings()
			if file != "" {
				if settings, err = config.ReadSettings(file, settings); err != nil {
					return cli.BadInput(err)
				}
			}
			if asJSON {
				return writePlacesJSON(cmd.OutOrStdout(), dmi.Places(settings.DMI))
			}
			return writePlaces(cmd.OutOrStdout(), dmi.Places(settings.DMI))
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the places as JSON")
	cmd.Flags().StringVar(&file, "config", "", "settings `FILE`; the sweep and the cycle decide the size of the ROM")
	return cmd
}

const placesHelp = `
Inject flip:PLACE:BIT, stuck0:PLACE:BIT or stuck1:PLACE:BIT. PLACE is a name from this list, or a
memory and one of its 32-bit words, such as ram:0x19c1. BIT counts from 0 at the lowest bit of the place.
An indented place lies inside the one above it. Channel 2 keeps its message, order and state inverted.
`

func writePlaces(out io.Writer, places []dmi.Place) error {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "place\tfirst word\twords\tbits\tholds")
	var outer dmi.Place
	for _, p := range places {
		indent := "  "
		if !outer.Contains(p.Memory, p.First.Addr) {
			outer, indent = p, ""
		}
		fmt.Fprintf(table, "%s%s\t%s:%#x\t%d\t0-%d\t%s\n",
			indent, p.Name, p.Memory, int(p.First.Addr), p.Region().Words, p.Bits-1, p.Holds)
	}
	if err := table.Flush(); err != nil {
		return err
	}
	_, err := io.WriteString(out, text.String()+placesHelp)
	return err
}

func writePlacesJSON(out io.Writer, places []dmi.Place) error {
	type place struct {
		Name     string         `json:"name"`
		Memory   dmi.MemoryName `json:"memory"`
		Word     int            `json:"word"`
		Words    int            `json:"words"`
		FirstBit uint8          `json:"first_bit"`
		Bits     int            `json:"bits"`
		Holds    string         `json:"holds"`
	}
	list := struct {
		Format int     `json:"format"`
		Places []place `json:"places"`
	}{Format: 1}
	for _, p := range places {
		list.Places = append(list.Places,
			place{p.Name, p.Memory, int(p.First.Addr), p.Region().Words, p.First.Index, p.Bits, p.Holds})
	}
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(list)
}
