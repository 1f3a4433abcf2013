// Command metrics measures the folders of the safety path, for the assessor's report: the complexity of
// their functions, and the share of their statements that "make cover" has run. It prints JSON.
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path"
	"regexp"

	"github.com/fzipp/gocyclo"
	"golang.org/x/tools/cover"

	"github.com/cabwatch/cabwatch/internal/evidence/report/codemetrics"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	all := codemetrics.File{Format: codemetrics.Format, Version: cli.Version()}
	for _, folder := range flag.Args() {
		measured, err := measure(folder, "cover-"+path.Base(folder)+".out")
		if err != nil {
			log.Fatal(err)
		}
		all.Folders = append(all.Folders, measured)
	}
	if err := json.NewEncoder(os.Stdout).Encode(all); err != nil {
		log.Fatal(err)
	}
}

var tests = regexp.MustCompile(`_test\.go$`)

func measure(folder, coverProfile string) (codemetrics.Folder, error) {
	functions := gocyclo.Analyze([]string{folder}, tests).SortAndFilter(-1, 0)
	if len(functions) == 0 {
		return codemetrics.Folder{}, errors.New(folder + " holds no Go function")
	}
	profiles, err := cover.ParseProfiles(coverProfile)
	if err != nil {
		return codemetrics.Folder{}, fmt.Errorf("%w; run make cover first", err)
	}
	m := codemetrics.Folder{
		Path: folder, Functions: len(functions),
		MeanComplexity: functions.AverageComplexity(), MaxComplexity: functions[0].Complexity,
	}
	for _, profile := range profiles {
		for _, block := range profile.Blocks {
			m.Statements += block.NumStmt
			if block.Count > 0 {
				m.Covered += block.NumStmt
			}
		}
	}
	return m, nil
}
