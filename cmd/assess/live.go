package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/internal/evidence/livecampaign"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

// liveJobsPerCore is low enough for no run to trip another's watchdog. A live run mostly waits.
const liveJobsPerCore = 4

// goLive turns the campaign to the real programs.
func (f *campaignFlags) goLive(cmd *cobra.Command) error {
	for _, flag := range []string{"faults", "double", "paired", "without", "workloads"} {
		if cmd.Flags().Changed(flag) {
			return fmt.Errorf("--%s does not go with --live, which has faults of its own and every mechanism on; leave it out", flag)
		}
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	lab, err := livecampaign.Open(filepath.Dir(self))
	if err != nil {
		return err
	}
	if f.Faults, f.Live = trial.Live, lab.Play; !cmd.Flags().Changed("jobs") {
		f.Jobs = liveJobsPerCore * runtime.GOMAXPROCS(0)
	}
	return nil
}
