// Command mutants proves the judge, the guard and the tests by what they reject. It builds unsafe
// designs, which the judge must reject with the guard off, and the guard must catch if they show a
// safety item wrongly or send a false answer.
// Then it changes each condition of the safety code, and a test must fail.
// Every change is made through the go command's -overlay, so none is ever in the tree.
//
// Run it from the project's root. Arguments choose designs by name, and conditions by their folder;
// "designs" and "conditions" choose all of either.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/internal/text/cli"
)

// results is what -out stores, and assess report --mutants reads.
type results struct {
	Format     int               `json:"format"`
	Version    string            `json:"version"`
	Designs    []designResult    `json:"designs"`
	Conditions []conditionResult `json:"conditions"`
}

func main() {
	out := flag.String("out", "", "`FILE` that gets the results as JSON")
	jobs := flag.Int("jobs", runtime.GOMAXPROCS(0), "mutants to try at once")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, *out, max(*jobs, 1), flag.Args())
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, "mutants:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, out string, jobs int, names []string) (err error) {
	chosenDesigns, chosenParts, err := choose(names)
	if err != nil {
		return err
	}
	b := &bench{jobs: jobs, results: results{Format: 1, Version: cli.Version()}}
	if b.dir, err = os.MkdirTemp("", "cabwatch-mutants-"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.dir)) }()
	if err := b.tryDesigns(ctx, chosenDesigns); err != nil {
		return err
	}
	if err := b.tryConditions(ctx, chosenParts); err != nil {
		return err
	}
	fmt.Printf("%d designs and %d changed conditions were tried\n", len(b.results.Designs), len(b.results.Conditions))
	if b.failures > 0 {
		err = fmt.Errorf("%d of them are marked FAIL above", b.failures)
	}
	return errors.Join(b.results.store(out), err)
}

func choose(names []string) (chosen []design, chosenParts []part, err error) {
	if len(names) == 0 {
		return designs, parts, nil
	}
	for _, name := range names {
		before := len(chosen) + len(chosenParts)
		chosen = append(chosen, slices.DeleteFunc(slices.Clone(designs), func(d design) bool { return name != "designs" && name != d.name })...)
		chosenParts = append(chosenParts, slices.DeleteFunc(slices.Clone(parts), func(p part) bool {
			return name != "conditions" && !strings.HasPrefix(p.folder+"/", strings.TrimSuffix(name, "/")+"/")
		})...)
		if len(chosen)+len(chosenParts) == before {
			return nil, nil, fmt.Errorf("%q is neither a design nor a folder of the safety code; internal/dev/mutants lists both", name)
		}
	}
	return chosen, chosenParts, nil
}

func (r results) store(path string) error {
	if path == "" {
		return nil
	}
	text, err := json.MarshalIndent(r, "", " ")
	if err != nil {
		return err
	}
	return os.WriteFile(path, append(text, '\n'), 0o644)
}
