//go:build !long

package sim

const randomRuns, hookStep = 12, 23
