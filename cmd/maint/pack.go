package main

import (
	"cmp"
	"debug/buildinfo"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/maint/bundle"
	"github.com/cabwatch/cabwatch/internal/maint/fleet"
	"github.com/cabwatch/cabwatch/internal/maint/keys"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

type packFlags struct {
	keys, version string
	contents      bundle.Contents
}

func packCommand() *cobra.Command {
	var flags packFlags
	cmd := &cobra.Command{
		Use:   "pack BUNDLE",
		Short: "Make a bundle: a signed file with new settings, a new dmi program, or both",
		Long: fmt.Sprintf(`Make a bundle: a signed file with new settings, a new dmi program, or both.

If a bundle has no settings or no program, the DMI keeps those that it has.
A bundle holds at most %d files and %d MB. The DMI decides whether it accepts
the contents when you send the bundle with maint upload.`, bundle.FilesMax, bundle.BytesMax/1_000_000),
		Example: `  maint pack --keys keys --version 2 --config dmi.toml update.bundle
  maint pack --keys keys --version 2.1 --executable bin/dmi update.bundle`,
		Args: cli.Args("BUNDLE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := flags.pack(cmd, args[0]); err != nil {
				return cli.BadInput(err)
			}
			warnOfSettings(cmd.ErrOrStderr(), flags.contents.Configuration)
			warnOfExecutable(cmd.ErrOrStderr(), flags.contents.Executable)
			return nil
		},
	}
	addKeysFlag(cmd, &flags.keys, keys.Centre)
	cmd.Flags().StringVar(&flags.version, "version", "", "the bundle's `VERSION`, such as 2 or 1.4.0 (required)")
	_ = cmd.MarkFlagRequired("version") // It fails only for a flag that does not exist.
	cmd.Flags().StringVar(&flags.contents.Configuration, "config", "", "the settings `FILE`, as for dmi --config")
	cmd.Flags().StringVar(&flags.contents.Executable, "executable", "", "the new dmi program's `FILE`")
	cmd.Flags().StringArrayVar(&flags.contents.Data, "data", nil, "another `FILE` to store on the DMI (repeatable)")
	cmd.Flags().StringVar(&flags.contents.Target, "target", "", "the DMI's `NAME` (default: the one that the keys were made for)")
	return cmd
}

func (f *packFlags) pack(cmd *cobra.Command, path string) error {
	if err := cli.CheckOutput("the bundle", path); err != nil {
		return err
	}
	folder, err := fleet.Open(f.keys)
	if err != nil {
		return err
	}
	ring := folder.Main()
	warnOfExpiry(cmd.ErrOrStderr(), folder, ring)
	if f.contents.Version, err = bundle.ParseVersion(f.version); err != nil {
		return fmt.Errorf("--version: %w", err)
	}
	f.contents.Target = cmp.Or(f.contents.Target, ring.Target())
	manifest, err := bundle.Pack(path, f.contents, ring.Signer)
	if err == nil {
		printManifest(cmd.OutOrStdout(), path, manifest)
	}
	return err
}

// warnOfExecutable only warns: a script that starts the DMI is an executable too.
func warnOfExecutable(out io.Writer, path string) {
	if info, err := buildinfo.ReadFile(path); path != "" && (err != nil || !strings.HasSuffix(info.Path, "/cmd/dmi")) {
		sayTo(out)("maint: %s is no dmi program; unless it starts one, it will fail its trial", path)
	}
}

// warnOfSettings only warns: the DMI may be of another release, and has flags of its own.
func warnOfSettings(out io.Writer, path string) {
	if path == "" {
		return
	}
	if _, err := config.ReadSettings(path, config.DefaultSettings()); err != nil {
		sayTo(out)("maint: a DMI of this release would refuse this configuration:\n%v", err)
	}
}
