// Package testsize shrinks the tests that try many cases, when go test is given -short.
//
// make test runs every test in full without the race detector. It then runs the concurrent packages
// again with -race -short, since the race detector slows a simulated run about twentyfold.
package testsize

import "testing"

// Of returns the size of a sweep: full, or with -short, short.
func Of[N any](full, short N) N {
	if testing.Short() {
		return short
	}
	return full
}

// SkipIfShort skips, with -short, a slow test that has no smaller form. Do not use it for the only
// test of some concurrent code.
func SkipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("too slow for -short")
	}
}
