// Package compat holds the promise that a program written against a release keeps working.
//
// What such a program can rely on is a list of facts, one a line: the exported API, the commands and
// flags, and the fields of the log and of JSON output. testdata has a folder of facts for each release, and
// each fact must still be true.
// "make compat" checks all of them; a plain go test checks those that need no program.
//
// To record a new release, add it to release.All. The record is made from its source and programs,
// and needs the history:
//
//	go test -tags long ./internal/dev/compat -run Record/COMMIT -record
package compat
