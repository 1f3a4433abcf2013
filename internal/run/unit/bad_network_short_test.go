//go:build !long

package unit

import "time"

const defaultSimulatedTime = 70 * time.Minute // enough for every condition on both kinds of network
