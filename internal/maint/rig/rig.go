// Package rig runs a DMI and its bridge as real processes on free loopback ports, for maint demo
// and for the tests of the finished programs.
package rig

import (
	"context"
	"net"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/internal/host/ports"
	"github.com/cabwatch/cabwatch/internal/host/program"
	"github.com/cabwatch/cabwatch/internal/maint/keys"
)

const freePort = "127.0.0.1:0"

// Process is a running program.
type Process = program.Program

// Start starts a program without a terminal.
func Start(path string, args ...string) (*Process, error) {
	return program.Start(exec.Command(path, args...))
}

// Rig is a DMI and its bridge. Started again, each takes the address that it had.
type Rig struct {
	Dir         string // holds keys and state
	Keys        keys.Generation
	DMI, Bridge *Process

	// EVCAddress is where the DMI dials. At first it is a port on which nothing answers.
	EVCAddress, PortAddress, BridgeAddress string

	silent net.PacketConn
}

// New makes keys for a year in dir.
func New(dir string) (*Rig, error) {
	r := &Rig{Dir: dir, PortAddress: freePort, BridgeAddress: freePort}
	var err error
	if r.Keys, err = keys.Generate("demo", time.Now().AddDate(1, 0, 0)); err != nil {
		return nil, err
	}
	if err := r.Keys.Save(r.KeyDir()); err != nil {
		return nil, err
	}
	if r.silent, err = net.ListenPacket("udp", freePort); err != nil {
		return nil, err
	}
	r.EVCAddress = r.silent.LocalAddr().String()
	return r, nil
}

// KeyDir holds the keys of all three devices.
func (r *Rig) KeyDir() string { return filepath.Join(r.Dir, "keys") }

// StateDir is the DMI's state folder.
func (r *Rig) StateDir() string { return filepath.Join(r.Dir, "state") }

// ChoosePort settles PortAddress. The DMI must come back to the same port after every restart, so it
// cannot choose one.
func (r *Rig) ChoosePort() (err error) {
	if r.PortAddress == freePort {
		r.PortAddress, err = FreeAddress()
	}
	return err
}

// DMIFlags give a dmi the rig's folders and addresses.
func (r *Rig) DMIFlags() []string {
	return []string{"--state-dir", r.StateDir(), "--evc", r.EVCAddress, "--maint-keys", r.KeyDir(), "--maint-listen", r.PortAddress}
}

// StartDMI starts the program dmi and waits for its maintenance port.
func (r *Rig) StartDMI(ctx context.Context, dmi string, flags ...string) (err error) {
	if err := r.ChoosePort(); err != nil {
		return err
	}
	r.DMI, err = Start(dmi, slices.Concat([]string{"--headless"}, r.DMIFlags(), flags)...)
	if err == nil {
		_, err = r.DMI.Await(ctx, `"step":"listening"`)
	}
	return err
}

// StartBridge starts the program maint as the bridge and waits until it listens.
func (r *Rig) StartBridge(ctx context.Context, maint string, flags ...string) (err error) {
	r.Bridge, err = Start(maint, append([]string{
		"bridge", "--keys", r.KeyDir(), "--listen", r.BridgeAddress, "--dmi", r.PortAddress,
	}, flags...)...)
	if err == nil {
		r.BridgeAddress, err = r.Bridge.Await(ctx, `listening on (\S+) `)
	}
	return err
}

// Close stops what runs.
func (r *Rig) Close() {
	for _, process := range []*Process{r.Bridge, r.DMI} {
		if process != nil {
			process.Stop()
		}
	}
	_ = r.silent.Close()
}

// FreeAddress gives a loopback address that is free at this moment.
func FreeAddress() (addr string, err error) {
	for range 10 { // The system chooses a port that is free for TCP, and it may not be for UDP.
		if addr, err = ports.Probe(freePort); err == nil {
			break
		}
	}
	return addr, err
}
