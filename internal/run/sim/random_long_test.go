//go:build long

package sim

const randomRuns, hookStep = 400, 1
