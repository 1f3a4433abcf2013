//go:build !long

package link_test

const badNetworkSeeds = 42
