package launch

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/evc"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/railfile/linefile"
	"github.com/cabwatch/cabwatch/internal/railfile/trainfile"
	"github.com/cabwatch/cabwatch/internal/text/cli"
	"github.com/cabwatch/cabwatch/internal/text/suggest"
)

// LineFlags say which line and train to use, and how to read them.
type LineFlags struct {
	File    string
	train   string
	choices linefile.Choices
	added   bool
}

// Add gives cmd all these flags but that for File.
func (l *LineFlags) Add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringArrayVar(&l.choices.Columns, "column", nil, "say what a column of the line's table holds, as `HEADING=MEANING`: Tempo=speed_mph; repeatable")
	flags.StringVar(&l.choices.From, "from", "", "begin the route at the station or track `NAME` in the line's file")
	flags.StringVar(&l.choices.To, "to", "", "end the route at the station or track `NAME`")
	flags.StringArrayVar(&l.choices.Via, "via", nil, "lead the route through the station or track `NAME`; repeatable")
	flags.Float64Var(&l.choices.DefaultSpeed, "default-speed", 0, "the speed limit in `KMH` wherever the line's file has none")
	flags.StringVar(&l.train, "train", "", "use the train in a railtoolkit `FILE`, or a built-in one: "+suggest.Join(trainfile.Names()))
	l.added = true
}

// Apply lays the flags that were given over the settings. Another line drops the choices that the
// settings made for theirs.
func (l *LineFlags) Apply(cmd *cobra.Command, s *config.Settings) error {
	given := func(name string) bool { return l.added && cmd.Flags().Changed(name) }
	if given("line") || l.File != "" {
		if s.Line != "" && s.Line != l.File && !cli.SameFile(s.Line, l.File) {
			s.Choices = linefile.Choices{}
		}
		s.Line = l.File
	}
	// Of two choices for one column, the later holds.
	s.Choices.Columns = append(s.Choices.Columns, l.choices.Columns...)
	if given("from") {
		s.Choices.From = l.choices.From
	}
	if given("to") {
		s.Choices.To = l.choices.To
	}
	if given("via") {
		s.Choices.Via = l.choices.Via
	}
	if given("default-speed") {
		s.Choices.DefaultSpeed = l.choices.DefaultSpeed
	}
	if l.train != "" {
		return s.UseTrain(l.train)
	}
	return nil
}

// Line reads the line of the settings, checks that their train can work it, and tells the user what
// was left out or assumed.
func (f *Flags) Line(s config.Settings) (*evc.Line, error) {
	reading, err := s.ReadLine()
	if err != nil {
		return nil, err
	}
	tell := func(file string, remarks []string) {
		for _, remark := range remarks {
			fmt.Fprintln(f.cmd.ErrOrStderr(), cli.Printable(fmt.Sprintf("%s: %s: %s", f.cmd.Root().Name(), file, remark)))
		}
	}
	tell(s.Line, reading.Warnings)
	tell(s.TrainSource.Name, s.TrainSource.Assumed)
	if warning := s.EVC.Train.WarningOn(reading.Line); warning != "" {
		tell(reading.Line.Name(), []string{warning})
	}
	return reading.Line, s.EVC.Train.CheckOn(reading.Line)
}
