package launch

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/demo"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

// schedule is the value of --inject.
type schedule []faultinject.Timed

func (s *schedule) String() string { return "" }

func (s *schedule) Type() string { return "NAME@TIME" }

func (s *schedule) Set(text string) error {
	if strings.Contains(text, ",") && strings.Count(text, "@") > 1 {
		return errors.New("it takes one fault; give --inject again for each further one")
	}
	fault, err := faultinject.ParseTimed(text)
	if err == nil {
		*s = append(*s, fault)
	}
	return unit.SuggestFault(err)
}

// completeFaults leaves the cursor behind the @, for the time.
func completeFaults(cmd *cobra.Command) {
	var offers []cobra.Completion
	for _, fault := range faultinject.Library() {
		offers = append(offers, cobra.CompletionWithDesc(fault.Name+"@", fault.Does))
	}
	complete := cobra.FixedCompletions(offers, cobra.ShellCompDirectiveNoFileComp|cobra.ShellCompDirectiveNoSpace)
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("inject", complete))
}

// plannedFaults lists the faults of --inject and of the scenario, which must have been read.
func (f *LiveFlags) plannedFaults() []faultinject.Timed {
	return slices.Concat(f.Faults, demo.FaultsOf(f.script.Cues))
}
