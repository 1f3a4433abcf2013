package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/config/scenario"
	"github.com/cabwatch/cabwatch/internal/run/trial"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

// settingsFlags are the flags by which a campaign or a report takes the user's own settings.
type settingsFlags struct {
	file, policy string
	set          []string
}

func (f *settingsFlags) addTo(cmd *cobra.Command) {
	f.policy = config.Policies.Of(new(config.DefaultSettings()))
	cmd.Flags().StringVar(&f.file, "config", "", "use the settings in a TOML `FILE`, and store them with the results")
	cmd.Flags().StringArrayVar(&f.set, "set", nil, "change one setting, as `KEY=VALUE`, such as dmi.cycle=50ms; repeatable")
	cli.Choice(cmd, &f.policy, "policy", "restart policy", config.Policies.Words()...)
}

func (f *settingsFlags) given(cmd *cobra.Command) bool {
	return cmd.Flags().Changed("config") || cmd.Flags().Changed("set") || cmd.Flags().Changed("policy")
}

// equip lays the file over the defaults and the flags over the file, and gives the plan the result.
func (f *settingsFlags) equip(cmd *cobra.Command, plan *trial.Plan) (err error) {
	settings := config.DefaultSettings()
	if cmd.Flags().Changed("config") {
		if f.file == "" {
			return errors.New("--config is empty; name a file, or leave the flag out")
		}
		if settings, err = config.ReadSettings(f.file, settings); err != nil {
			return err
		}
	}
	if settings, err = config.Assign(settings, f.set); err != nil {
		return err
	}
	if cmd.Flags().Changed("policy") {
		config.Policies.Set(&settings, f.policy)
	}
	ignored, err := scenario.Equip(settings, plan)
	if len(ignored) > 0 {
		fmt.Fprintf(cmd.ErrOrStderr(), "%s: a campaign has its own track, network and driver, and does not use %s\n",
			cmd.Root().Name(), strings.Join(ignored, ", "))
	}
	return err
}
