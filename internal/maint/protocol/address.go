package protocol

import (
	"fmt"
	"net"
	"strconv"
	"strings"
)

// The default addresses.
const (
	PortAddress     = "127.0.0.1:17110"
	BridgeAddresses = "127.0.0.1:17111,127.0.0.1:17112" // wireless, wired
)

// Addresses reads up to most addresses, separated by commas. One without a host means loopback.
func Addresses(list string, most int) ([]string, error) {
	addresses := strings.Split(list, ",")
	if len(addresses) > most {
		return nil, fmt.Errorf("%q holds %d addresses: give at most %d", list, len(addresses), most)
	}
	for i, address := range addresses {
		host, port, err := net.SplitHostPort(strings.TrimSpace(address))
		if _, portErr := strconv.ParseUint(port, 10, 16); err != nil || portErr != nil {
			return nil, fmt.Errorf("%q is not an address: write HOST:PORT, such as %s", address, PortAddress)
		}
		if host == "" {
			host = "127.0.0.1"
		}
		addresses[i] = net.JoinHostPort(host, port)
	}
	return addresses, nil
}
