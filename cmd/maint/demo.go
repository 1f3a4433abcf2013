package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/internal/maint/bundle"
	"github.com/cabwatch/cabwatch/internal/maint/centre"
	"github.com/cabwatch/cabwatch/internal/maint/fleet"
	"github.com/cabwatch/cabwatch/internal/maint/protocol"
	"github.com/cabwatch/cabwatch/internal/maint/rig"
)

// The demo's update sets another restart policy. Its filler and the bridge's rate make the upload
// last long enough to be watched.
const (
	demoPolicy        = "penalty-reward"
	demoConfiguration = "[restart]\npolicy = \"" + demoPolicy + "\"\n"
	demoFillerBytes   = 1_200_000
	demoRate          = "630"
)

func demoCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "demo",
		Short: "Demonstrate an update, and the refusal of a bundle that was altered",
		Long: `Start a real DMI and a real bridge, and update the DMI. Then send a bundle that
was altered after signing, to show that the DMI refuses it.

It uses temporary keys and free loopback ports, and needs the program dmi beside
maint or on the PATH. The exit status is 0 only if every step went as it should.`,
		Example: "  maint demo",
		RunE:    func(cmd *cobra.Command, _ []string) error { return runDemo(cmd.Context(), cmd.OutOrStdout()) },
	}
}

type demo struct {
	*rig.Rig
	centre *centre.Centre
	out    io.Writer
}

func runDemo(ctx context.Context, out io.Writer) error {
	dir, err := os.MkdirTemp("", "maint-demo")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	d := &demo{out: out}
	if d.Rig, err = rig.New(dir); err != nil {
		return err
	}
	defer d.Close()
	for i, step := range []struct {
		title string
		run   func(context.Context) error
	}{
		{"Start a DMI and its bridge, with new keys", d.start},
		{"Upload a signed bundle that sets the restart policy " + demoPolicy, d.update},
		{"Upload the next version with one bit changed after signing", d.tamper},
	} {
		sayTo(out)("%d. %s", i+1, step.title)
		if err := step.run(ctx); ctx.Err() != nil {
			return errors.New("the demo was interrupted")
		} else if err != nil {
			return fmt.Errorf("the demo failed: %w", err)
		}
	}
	sayTo(out)("The update is running, and the tampered bundle changed nothing.")
	return nil
}

func (d *demo) say(format string, args ...any) { sayTo(d.out)("   "+format, args...) }

func (d *demo) start(ctx context.Context) error {
	maint, dmi, err := findPrograms()
	if err != nil {
		return err
	}
	if err := d.StartDMI(ctx, dmi); err != nil {
		return err
	}
	if _, err := d.DMI.Await(ctx, `"to":"normal"`); err != nil {
		return err
	}
	if err := d.StartBridge(ctx, maint, "--rate", demoRate); err != nil {
		return err
	}
	d.say("centre (process %d) => bridge at %s (process %d, %s KB/s) -> DMI at %s (process %d)",
		os.Getpid(), d.BridgeAddress, d.Bridge.OS().Pid, demoRate, d.PortAddress, d.DMI.OS().Pid)
	folder, err := fleet.Open(d.KeyDir())
	if err != nil {
		return err
	}
	d.centre = newCentre(folder, []string{d.BridgeAddress}, patienceDefault, d.say)
	return d.expect(ctx, bundle.Version{}, false)
}

// findPrograms finds this program, and the dmi that was installed with it.
func findPrograms() (maint, dmi string, err error) {
	if maint, err = os.Executable(); err != nil {
		return "", "", err
	}
	if target, err := filepath.EvalSymlinks(maint); err == nil {
		maint = target
	}
	for _, candidate := range []string{filepath.Join(filepath.Dir(maint), "dmi"), "dmi"} {
		if dmi, err = exec.LookPath(candidate); err == nil {
			return maint, dmi, nil
		}
	}
	return "", "", fmt.Errorf("there is no program dmi in %s or on the PATH: install it too, as make build does", filepath.Dir(maint))
}

func (d *demo) update(ctx context.Context) error {
	path, err := d.pack(bundle.Version{1}, demoFillerBytes)
	if err != nil {
		return err
	}
	if _, err := upload(ctx, d.centre, path, d.out); err != nil {
		return err
	}
	return d.expect(ctx, bundle.Version{1}, true)
}

func (d *demo) tamper(ctx context.Context) error {
	path, err := d.pack(bundle.Version{2}, 0)
	if err != nil {
		return err
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	data[len(data)-1] ^= 1
	if err := os.WriteFile(path, data, 0o600); err != nil {
		return err
	}
	if _, err = upload(ctx, d.centre, path, d.out); err == nil {
		return errors.New("the DMI took the tampered bundle")
	}
	if !protocol.EndOf(err).Altered {
		return err
	}
	d.say("refused: %v", err)
	if _, err := d.DMI.Await(ctx, `(?s)"step":"refused".*"to":"normal"`); err != nil {
		return err
	}
	return d.expect(ctx, bundle.Version{1}, true)
}

func (d *demo) pack(version bundle.Version, fillerBytes int) (string, error) {
	path := func(name string) string { return filepath.Join(d.Dir, name) }
	err := errors.Join(
		os.WriteFile(path("settings.toml"), []byte(demoConfiguration), 0o600),
		os.WriteFile(path("filler"), make([]byte, fillerBytes), 0o600),
	)
	if err == nil {
		contents := bundle.Contents{Target: d.centre.Ring.Target(), Version: version, Configuration: path("settings.toml"), Data: []string{path("filler")}}
		_, err = bundle.Pack(path("update.bundle"), contents, d.centre.Ring.Signer)
	}
	return path("update.bundle"), err
}

// expect asks the DMI what it runs. The policy comes from the executive, not from the slot's files.
func (d *demo) expect(ctx context.Context, version bundle.Version, updated bool) error {
	status, _, err := d.centre.Status(ctx)
	if err != nil {
		return err
	}
	policy := status.Policy["policy"]
	d.say("status: mode %s, version %s, restart policy %s", status.Mode, status.Slots.Running, policy)
	if status.Mode != "normal" || status.Slots.Running.Version != version || (policy == demoPolicy) != updated {
		return fmt.Errorf("that is not the status of a healthy DMI on version %s", version)
	}
	return nil
}
