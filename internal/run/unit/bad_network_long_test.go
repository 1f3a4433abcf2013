//go:build long

package unit

import "time"

const defaultSimulatedTime = 1000 * time.Hour
