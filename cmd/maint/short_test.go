//go:build e2e && unix && !long

package main

var killSteps = []string{"receiving"}
