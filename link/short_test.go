//go:build !long

package link_test

const weatherSeeds = 42
