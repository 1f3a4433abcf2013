// Package e2e holds no code, only the end-to-end tests and measurements of the real programs: it
// builds dmi and evcsim, starts them as processes on loopback ports, and reads their logs and screens.
// The tests carry the build tag e2e:
//
//	go test -tags e2e ./internal/dev/e2e
package e2e
