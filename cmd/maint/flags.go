package main

import (
	"context"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/cabwatch/cabwatch/internal/maint/centre"
	"github.com/cabwatch/cabwatch/internal/maint/fleet"
	"github.com/cabwatch/cabwatch/internal/maint/keys"
	"github.com/cabwatch/cabwatch/internal/maint/protocol"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

const (
	patienceDefault = time.Minute
	validityDefault = 365 * 24 * time.Hour
)

func addKeysFlag(cmd *cobra.Command, dir *string, role keys.Role) {
	cmd.Flags().StringVar(dir, "keys", "", fmt.Sprintf("the `DIR` that holds %s.pem, as made by maint init (required)", role))
	_ = cmd.MarkFlagRequired("keys") // It fails only for a flag that does not exist.
	_ = cmd.MarkFlagDirname("keys")
}

// checkRequired says what a missing flag is for, which cobra's own complaint does not.
func checkRequired(cmd *cobra.Command, _ []string) (err error) {
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Annotations[cobra.BashCompOneRequiredFlag] != nil && flag.Value.String() == "" && err == nil {
			_, usage := pflag.UnquoteUsage(flag)
			err = fmt.Errorf("--%s is missing: give %s", flag.Name, strings.TrimSuffix(usage, " (required)"))
		}
	})
	return err
}

// centreFlags are the flags of every command that calls the DMI.
type centreFlags struct {
	keys, bridge string
	patience     time.Duration
}

// add gives cmd the flags, and job as its work.
func (f *centreFlags) add(cmd *cobra.Command, job func(context.Context, *centre.Centre) error) *cobra.Command {
	addKeysFlag(cmd, &f.keys, keys.Centre)
	cmd.Flags().StringVar(&f.bridge, "bridge", protocol.BridgeAddresses,
		"call the bridge at `ADDR[,ADDR]`: first its wireless address, then its wired one")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		c, err := f.centre(cmd)
		if err != nil {
			return cli.BadInput(err)
		}
		warnOfExpiry(cmd.ErrOrStderr(), c.Fleet, c.Ring)
		return job(cmd.Context(), c)
	}
	return cmd
}

func (f *centreFlags) addPatience(cmd *cobra.Command) {
	cmd.Flags().DurationVar(&f.patience, "patience", patienceDefault, "how long to wait for a lost link or a restarting DMI")
}

func (f *centreFlags) centre(cmd *cobra.Command) (*centre.Centre, error) {
	if f.patience < 0 {
		return nil, fmt.Errorf("--patience: %s is negative", f.patience)
	}
	addresses, err := protocol.Addresses(f.bridge, 2)
	if err != nil {
		return nil, fmt.Errorf("--bridge: %w", err)
	}
	folder, err := fleet.Open(f.keys)
	if err != nil {
		return nil, err
	}
	return newCentre(folder, addresses, f.patience, sayTo(cmd.ErrOrStderr())), nil
}

func newCentre(folder *fleet.Fleet, bridge []string, patience time.Duration, say func(string, ...any)) *centre.Centre {
	return &centre.Centre{Ring: folder.RingAt(bridge), Fleet: folder, Bridge: bridge, Dial: protocol.DialTCP, Patience: patience, Say: say}
}

// warnOfExpiry speaks once of each ring that ends soon: the one in use, and those of the listed DMIs.
func warnOfExpiry(out io.Writer, folder *fleet.Fleet, inUse *keys.Ring) {
	rings := []*keys.Ring{inUse}
	for _, member := range folder.Members() {
		rings = append(rings, folder.RingAt(member.Bridge))
	}
	said := map[string]bool{}
	for _, ring := range rings {
		if warning := ring.Warning(); warning != "" && !said[ring.Generation()] {
			said[ring.Generation()] = true
			sayTo(out)("maint: warning: %s", warning)
		}
	}
}

// validity is how long new certificates last.
type validity struct{ time.Duration }

func (v *validity) add(cmd *cobra.Command) {
	cmd.Flags().DurationVar(&v.Duration, "valid", validityDefault, "how long the certificates are valid")
}

func (v *validity) expiry() (time.Time, error) {
	if v.Duration <= 0 {
		return time.Time{}, cli.BadInputf("--valid: %s is no time at all; give one such as 720h", v.Duration)
	}
	return time.Now().Add(v.Duration), nil
}
