package main

import (
	"fmt"
	"log"
	"net"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/internal/maint/bridge"
	"github.com/cabwatch/cabwatch/internal/maint/keys"
	"github.com/cabwatch/cabwatch/internal/maint/protocol"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

const kilobyte = 1000

type bridgeFlags struct {
	keys, listen, dmi string
	rate              int32 // KB/s
}

func bridgeCommand() *cobra.Command {
	var flags bridgeFlags
	cmd := &cobra.Command{
		Use:   "bridge",
		Short: "Run the bridge beside the DMI",
		Long: `Run the bridge beside the DMI, until it is interrupted.

The bridge stands between the open network and the DMI. It passes a call on to
the DMI only if the caller proves that it is the maintenance centre. It listens
at two addresses. If it cannot open one of them, it works with the other.`,
		Example: "  maint bridge --keys keys\n  maint bridge --keys keys --listen 127.0.0.1:18001,127.0.0.1:18002 --rate 500",
		RunE:    func(cmd *cobra.Command, _ []string) error { return flags.run(cmd) },
	}
	addKeysFlag(cmd, &flags.keys, keys.Bridge)
	cmd.Flags().StringVar(&flags.listen, "listen", protocol.BridgeAddresses,
		"listen at `ADDR[,ADDR]`: first the wireless address, then the wired one")
	cmd.Flags().StringVar(&flags.dmi, "dmi", protocol.PortAddress, "reach the DMI's maintenance port at `ADDR`")
	cmd.Flags().Int32Var(&flags.rate, "rate", bridge.RateDefault/kilobyte, "the highest rate of an upload to the DMI, in `KB/s`")
	return cmd
}

func (f *bridgeFlags) run(cmd *cobra.Command) error {
	device, addresses, err := f.device()
	if err != nil {
		return cli.BadInput(err)
	}
	device.Logf = log.New(cmd.OutOrStdout(), "", log.LstdFlags).Printf
	var listeners []net.Listener
	for _, address := range addresses {
		listener, err := net.Listen("tcp", address)
		if err != nil {
			device.Logf("going without %s: %v", address, err)
			continue
		}
		device.Logf("listening on %s for the DMI at %s", listener.Addr(), device.DMI)
		listeners = append(listeners, listener)
	}
	if len(listeners) == 0 {
		return cli.BadInputf("the bridge can open none of its addresses: stop the other bridge, or choose others with --listen")
	}
	device.Serve(cmd.Context(), listeners...)
	return nil
}

func (f *bridgeFlags) device() (device bridge.Bridge, addresses []string, err error) {
	if device.Rate = int(f.rate) * kilobyte; device.Rate < bridge.RateMin {
		return device, nil, fmt.Errorf("--rate: at %d KB/s an upload would time out; give at least %d", f.rate, bridge.RateMin/kilobyte)
	}
	if addresses, err = protocol.Addresses(f.listen, 2); err != nil {
		return device, nil, fmt.Errorf("--listen: %w", err)
	}
	dmi, err := protocol.Addresses(f.dmi, 1)
	if err != nil {
		return device, nil, fmt.Errorf("--dmi: %w", err)
	}
	device.DMI, device.Dial = dmi[0], protocol.DialTCP
	device.Keys, err = keys.Hold(f.keys, keys.Bridge)
	return device, addresses, err
}
