package cli

import (
	"github.com/spf13/pflag"

	"github.com/cabwatch/cabwatch/internal/text/timespan"
)

// timeFlag makes a duration flag take every unit of package timespan.
type timeFlag struct{ pflag.Value }

func (f timeFlag) Set(text string) error {
	length, err := timespan.Parse(text)
	if err != nil {
		return err
	}
	return f.Value.Set(length.String())
}

// widenTimes is applied to every command, so that no flag has a way of its own to write a time.
func widenTimes(flags *pflag.FlagSet) {
	flags.VisitAll(func(flag *pflag.Flag) {
		if flag.Value.Type() != "duration" {
			return
		}
		flag.Value = timeFlag{flag.Value}
		if flag.DefValue == "0s" {
			flag.DefValue = "0" // The help leaves out a default that it knows for zero.
		}
	})
}
