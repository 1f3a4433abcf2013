//go:build long

package policy

func init() { unitsCompared = 40_000 }
