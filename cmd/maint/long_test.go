//go:build e2e && unix && long

package main

var killSteps = []string{"maintenance begins", "configuration", "receiving", "checking", "switched", "summary", "trial", "confirmed"}
