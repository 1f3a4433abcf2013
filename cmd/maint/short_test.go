//go:build unix && !long

package main

var killSteps = []string{"receiving"}
