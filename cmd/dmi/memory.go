package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/text/cli"
	"github.com/cabwatch/cabwatch/internal/text/listing"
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
Inject flip:PLACE:BIT, stuck0:PLACE:BIT or stuck1:PLACE:BIT. PLACE is a name from
this list, or a memory and one of its 32-bit words, such as ram:0x19c1. BIT counts
from 0 at the lowest bit of the place. A place may lie inside another, as the speed
lies inside the order. Channel 2 keeps its message, order and state inverted.
`

func writePlaces(out io.Writer, places []dmi.Place) error {
	var rows [][]string
	for _, p := range places {
		rows = append(rows, []string{
			p.Name, fmt.Sprintf("%s:%#x", p.Memory, int(p.First.Addr)), strconv.Itoa(p.Region().Words),
			fmt.Sprintf("0-%d", p.Bits-1), p.Holds,
		})
	}
	headings := []string{"Place", "First word", "Words", "Bits", "Holds"}
	_, err := io.WriteString(out, listing.Table(headings, rows)+placesHelp)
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
