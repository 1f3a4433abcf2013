package trial

import (
	"io"
	"strings"

	"github.com/spf13/pflag"
)

// StoredPlan is a plan as a results file names it. Its words are not checked, so that the results of
// another release can be summed up even if this one cannot run them.
type StoredPlan struct {
	Seed      uint64
	Faults    string // as in a Plan, or Exhaustive, or Live
	Double    bool
	Policy    string
	Workloads WorkloadSet
	Without   string   // mechanisms, with commas
	Set       []string // KEY=VALUE
}

// ReadPlan reads what Plan.Flags wrote. With an error it gives the flags before the one that is unknown.
func ReadPlan(text string) (plan StoredPlan, err error) {
	flags := pflag.NewFlagSet("plan", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.Uint64Var(&plan.Seed, "seed", 0, "")
	flags.StringVar(&plan.Faults, "faults", "", "")
	flags.BoolVar(&plan.Double, "double", false, "")
	flags.StringVar(&plan.Policy, "policy", "", "")
	flags.StringVar(&plan.Without, "without", "", "")
	flags.StringArrayVar(&plan.Set, "set", nil, "")
	flags.Var(&plan.Workloads, "workloads", "")
	live := flags.Bool("live", false, "")
	err = flags.Parse(strings.Fields(strings.ReplaceAll(text, "'", "")))
	if *live {
		plan.Faults = Live
	}
	return plan, err
}

// BeyondClaim reports whether the plan has two faults a run, or a mechanism switched off.
func (p StoredPlan) BeyondClaim() bool { return p.Double || p.Without != "" }
