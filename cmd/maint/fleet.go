package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/cabwatch/cabwatch/internal/maint/centre"
	"github.com/cabwatch/cabwatch/internal/maint/keys"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

const callsAtOnce = 16

// memberReport is one line of the list. A DMI that does not answer has an error, and no mode or version.
type memberReport struct {
	Target   string `json:"target"`
	Bridge   string `json:"bridge"`
	Keys     string `json:"keys"`
	DaysLeft int    `json:"keys_days_left"`
	Mode     string `json:"mode,omitempty"`
	Version  string `json:"version,omitempty"`
	Program  string `json:"program,omitempty"`
	Setback  string `json:"setback,omitempty"`
	Error    string `json:"error,omitempty"`
}

func askAll(ctx context.Context, c *centre.Centre) []memberReport {
	members := c.Fleet.Members()
	reports := make([]memberReport, len(members))
	var calls errgroup.Group
	calls.SetLimit(callsAtOnce)
	for i, member := range members {
		folder := c.Fleet.Clone()
		calls.Go(func() error {
			reports[i] = askMember(ctx, newCentre(folder, member.Bridge, 0, func(string, ...any) {}))
			return nil
		})
	}
	_ = calls.Wait() // Each report has its own error.
	return reports
}

func askMember(ctx context.Context, c *centre.Centre) memberReport {
	r, err := ask(ctx, c)
	line := memberReport{Target: c.Ring.Target(), Bridge: strings.Join(c.Bridge, ","), Keys: c.Ring.Generation(), DaysLeft: r.DaysLeft}
	if err != nil {
		line.Error = err.Error()
		return line
	}
	line.Mode, line.Version, line.Program, line.Setback = r.Mode, r.Slots.Running.Version.String(), r.Program, r.Slots.Setback
	return line
}

func (j statusJob) list(ctx context.Context, c *centre.Centre) (err error) {
	reports := askAll(ctx, c)
	if len(reports) == 0 {
		return errors.New("no DMI is listed yet: each is listed when a command first reaches it, or by maint add")
	}
	if j.json {
		err = printJSON(j.out, struct {
			Format int            `json:"format"`
			Fleet  []memberReport `json:"fleet"`
		}{reportFormat, reports})
	} else {
		printFleet(j.out, reports)
	}
	if silent := len(slices.DeleteFunc(slices.Clone(reports), func(r memberReport) bool { return r.Error == "" })); silent > 0 {
		return fmt.Errorf("%d of %d DMIs did not answer; maint forget takes one off the list", silent, len(reports))
	}
	return err
}

func printFleet(out io.Writer, reports []memberReport) {
	printTable(out, func(row func(string, ...any)) {
		row("DMI\tbridge\tmode\tversion\tprogram\tkeys\tdays left")
		for _, r := range reports {
			row("%s\t%s\t%s\t%s\t%s\t%s\t%d", r.Target, r.Bridge, cmp.Or(r.Mode, "no answer"), cmp.Or(r.Version, "-"), cmp.Or(r.Program, "-"), r.Keys, r.DaysLeft)
		}
	})
	for _, r := range reports {
		if remark := cmp.Or(r.Error, r.Setback); remark != "" {
			sayTo(out)("%s: %s", r.Bridge, remark)
		}
	}
}

func addCommand() *cobra.Command {
	var flags centreFlags
	cmd := &cobra.Command{
		Use:   "add DIR",
		Short: "Add a DMI that has keys of its own to the centre's list",
		Long: `Add a DMI that has keys of its own to the centre's list.

DIR is the folder in which maint init made that DMI's keys, and --bridge is the
address of its bridge. The centre's keys are copied from DIR to the folder of
--keys, so that this one folder is enough to reach the DMI from then on.

You need not add a DMI that shares its keys with another. The centre lists it
when it first reaches it.`,
		Example: "  maint init --name cab-b keys-b\n  maint add --keys keys --bridge 127.0.0.1:17121 keys-b",
		Args:    cli.Args("DIR"),
	}
	return flags.add(cmd, func(_ context.Context, c *centre.Centre) error {
		ring, err := keys.Load(cmd.Flags().Arg(0), keys.Centre)
		if err == nil {
			err = c.Fleet.Add(c.Bridge, ring)
		}
		if err == nil {
			sayTo(cmd.OutOrStdout())("listed the DMI %q at %s, with keys %s", ring.Target(), flags.bridge, ring.Generation())
		}
		return cli.BadInput(err)
	})
}

func forgetCommand() *cobra.Command {
	var flags centreFlags
	cmd := &cobra.Command{
		Use:     "forget",
		Short:   "Remove the DMI at --bridge from the centre's list",
		Example: "  maint forget --keys keys --bridge 127.0.0.1:17121",
	}
	return flags.add(cmd, func(_ context.Context, c *centre.Centre) error {
		member, err := c.Fleet.Forget(c.Bridge)
		if err == nil {
			sayTo(cmd.OutOrStdout())("the DMI %q at %s is off the list", member.Name, strings.Join(member.Bridge, ","))
		}
		return cli.BadInput(err)
	})
}
