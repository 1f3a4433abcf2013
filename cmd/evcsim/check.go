package main

import (
	"bufio"
	"errors"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/cabwatch/cabwatch/cmd/internal/launch"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/railfile/trainfile"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

type checker struct {
	cmd           *cobra.Command
	line          launch.LineFlags
	settingsFile  string
	asJSON, ascii bool
}

func checkCommand() *cobra.Command {
	c := &checker{cmd: &cobra.Command{
		Use:   "check [FILE]",
		Short: "Check the file of a line or a train, and describe what it holds",
		Long: `Check the file of a line or a train before you run it.

This reads FILE in the same way as a run does, and says how it understood it.
For a line, it also draws the profile. If the file cannot be used, it lists the
problems. Without FILE, it describes the built-in line.

FILE may be a table (CSV or .xlsx), railML, railjson, a TTOBench track, or a
running path or a train of railtoolkit.`,
		Example: "  evcsim check my-line.xlsx\n  evcsim check my-line.csv --column Tempo=speed_mph --train freight\n" +
			"  evcsim check network.xml --from Mill --to Quay --json",
		Args: cobra.MaximumNArgs(1),
	}}
	c.line.Add(c.cmd)
	flags := c.cmd.Flags()
	flags.StringVar(&c.settingsFile, "config", "",
		"take the line, its columns or route, and the train from a settings `FILE`")
	flags.BoolVar(&c.asJSON, "json", false, "print the description as JSON")
	flags.BoolVar(&c.ascii, "ascii", false, "draw the profile with ASCII characters only")
	c.cmd.RunE = func(cmd *cobra.Command, args []string) error {
		c.line.File = strings.Join(args, "")
		out := bufio.NewWriter(cmd.OutOrStdout())
		return errors.Join(c.check(out), out.Flush())
	}
	return c.cmd
}

func (c *checker) settings() (s config.Settings, err error) {
	if s = config.DefaultSettings(); c.settingsFile != "" {
		if s, err = config.ReadSettings(c.settingsFile, s); err != nil {
			return s, err
		}
	}
	err = c.line.Apply(c.cmd, &s)
	return s, err
}

func (c *checker) check(out *bufio.Writer) error {
	s, err := c.settings()
	if err != nil {
		return cli.BadInput(err)
	}
	reading, err := s.ReadLine()
	switch {
	case reading.RollingStock || errors.Is(err, os.ErrNotExist) && trainfile.IsBuiltIn(s.Line):
		return c.checkTrain(out, s.Line)
	case err != nil:
		if !c.asJSON {
			writeNetwork(out, reading.Network)
		}
		return cli.BadInput(err)
	}
	d := describe(reading)
	if err := s.EVC.Train.CheckOn(reading.Line); err != nil && s.TrainSource.Name+c.settingsFile == "" {
		d.Warning = "with the default settings, " + err.Error()
	} else if err != nil {
		d.Warning = err.Error()
	} else if warning := s.EVC.Train.WarningOn(reading.Line); warning != "" {
		d.Warnings = append(d.Warnings, warning)
	}
	if s.TrainSource.Name != "" {
		stock, err := trainfile.Read(s.TrainSource.Name)
		if err != nil {
			return cli.BadInput(err)
		}
		d.Train = new(describeTrain(stock))
	}
	if c.asJSON {
		return d.writeJSON(out)
	}
	d.writeText(out, picture{width: pictureWidth(), ascii: c.ascii})
	return nil
}

func (c *checker) checkTrain(out *bufio.Writer, name string) error {
	stock, err := trainfile.Read(name)
	if err != nil {
		return cli.BadInput(err)
	}
	if c.asJSON {
		return writeJSON(out, describeTrain(stock))
	}
	describeTrain(stock).writeText(out)
	return nil
}

func pictureWidth() int {
	if width, _, err := term.GetSize(int(os.Stdout.Fd())); err == nil {
		return min(max(width, 40), 160)
	}
	return 80
}
