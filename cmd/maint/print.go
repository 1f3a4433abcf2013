package main

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/internal/maint/bundle"
	"github.com/cabwatch/cabwatch/internal/maint/protocol"
	"github.com/cabwatch/cabwatch/internal/text/cli"
	"github.com/cabwatch/cabwatch/internal/text/listing"
)

// sayTo gives a function that prints a line. What a DMI sent cannot steer the terminal through it.
func sayTo(out io.Writer) func(format string, args ...any) {
	return func(format string, args ...any) { fmt.Fprintln(out, cli.Printable(fmt.Sprintf(format, args...))) }
}

// printTable aligns the tab-separated rows that fill says.
func printTable(out io.Writer, fill func(row func(format string, args ...any))) {
	var rows [][]string
	fill(func(format string, args ...any) {
		rows = append(rows, strings.Split(fmt.Sprintf(format, args...), "\t"))
	})
	fmt.Fprint(out, listing.Table(nil, rows))
}

func printManifest(out io.Writer, path string, manifest bundle.Manifest) {
	platform := cmp.Or(manifest.Platform, "any platform")
	sayTo(out)("%s: version %s for the DMI %q on %s", path, manifest.Version, manifest.Target, platform)
	printTable(out, func(row func(string, ...any)) {
		for _, file := range manifest.Files {
			row("  %s\t%d bytes\tCRC-32C %08x\tSHA-256 %.16s...", file.Name, file.Size, file.CRC32C, file.SHA256)
		}
	})
}

func printRunning(out io.Writer, status protocol.Status) {
	sayTo(out)("the DMI has passed Start-up and runs version %s", status.Slots.Running)
}

func printReport(out io.Writer, r report) {
	printTable(out, func(row func(string, ...any)) {
		row("DMI\t%s", r.Target)
		row("mode\t%s", r.Mode)
		row("program\t%s", r.Program)
		row("version\t%s", r.Slots.Running)
		if r.Slots.Trial {
			row("trial\tthis version has yet to pass Start-up")
		}
		if r.Slots.Previous != nil {
			row("previous\t%s", r.Slots.Previous)
		}
		if r.Slots.Setback != "" {
			row("setback\t%s", r.Slots.Setback)
		}
		row("keys\t%s, valid until %s, %d days left", r.Keys, r.KeysExpiry.Format(time.DateOnly), r.DaysLeft)
		row("bridge\t%s, round trip to the DMI %.1f ms", r.Bridge, r.RoundTripMs)
	})
	printReadings(out, "Tests", r.Tests)
	printReadings(out, "Restart policy", r.Policy)
	printReadings(out, "Link to the EVC", r.Link)
	printReadings(out, "Settings in effect that are not the defaults", r.Settings)
}

func printReadings(out io.Writer, title string, readings protocol.Readings) {
	sayTo(out)("\n%s", title)
	printTable(out, func(row func(string, ...any)) {
		if len(readings) == 0 {
			row("  none")
		}
		for _, name := range slices.Sorted(maps.Keys(readings)) {
			row("  %s\t%s", name, readings[name])
		}
	})
}
