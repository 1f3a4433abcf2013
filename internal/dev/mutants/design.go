package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/cabwatch/cabwatch/internal/run/judge"
)

// design is a DMI, link or EVC that is unsafe on purpose.
type design struct {
	name, area, what string
	safetyItem       bool        // it shows one wrongly, or sends a false answer, so the guard must catch it too
	class            judge.Class // which the judge must give it; none for a design that only flags the controls
	patches          []patch     // each begins a function
}

// designResult is a design's entry in the results.
type designResult struct {
	Name       string `json:"name"`
	Area       string `json:"area"`
	What       string `json:"what"`
	SafetyItem bool   `json:"safety_item"`

	// These are the probe's.
	Classes     []judge.Class `json:"judge_classes"`
	FoundBy     string        `json:"found_by,omitempty"`
	Example     string        `json:"example,omitempty"`
	GuardMissed string        `json:"guard_missed,omitempty"`

	JudgeRejected bool `json:"judge_rejected"`
	GuardCaught   bool `json:"guard_caught"`
}

// addTo puts the design into an overlay, where it lies dormant unless its number is chosen.
func (d design) addTo(o overlay, number int) error {
	for _, p := range d.patches {
		p.new = fmt.Sprintf("if mutant_ == %d { %s }", number, p.new)
		o.addSwitchboard(p.pkg)
		if err := o.apply(p); err != nil {
			return fmt.Errorf("%s: %w", d.name, err)
		}
	}
	return nil
}

// probe puts the design with a number before the judge. Zero is the true design.
func (d design) probe(ctx context.Context, program string, number int) (designResult, error) {
	r := designResult{Name: d.name, Area: d.area, What: d.what, SafetyItem: d.safetyItem, Classes: []judge.Class{}}
	verdict, err := output(mutated(ctx, number, program))
	if err == nil {
		err = json.Unmarshal(verdict, &r)
	}
	r.JudgeRejected = r.FoundBy != ""
	r.GuardCaught = len(r.Classes) > 0 && r.GuardMissed == ""
	return r, err
}

// shortfall says what the judge or the guard has failed to do.
func (d design) shortfall(r designResult) error {
	switch {
	case !r.JudgeRejected:
		return errors.New("the judge accepts it")
	case d.class != "" && !slices.Contains(r.Classes, d.class):
		return fmt.Errorf("the judge classes it as %v, not as %s: %s", r.Classes, d.class, r.Example)
	case d.safetyItem && !r.GuardCaught:
		return fmt.Errorf("the guard lets it through: %s", r.GuardMissed)
	}
	return nil
}

func (r designResult) String() string {
	guard := ""
	if r.GuardCaught {
		guard = "; the guard catches it"
	}
	if len(r.Classes) == 0 {
		return "rejected: " + r.Example
	}
	return fmt.Sprintf("rejected as %v under %s%s", r.Classes, r.FoundBy, guard)
}

// buildProbe compiles all the designs into one program.
func (b *bench) buildProbe(ctx context.Context, chosen []design) (program string, err error) {
	o := overlay{}
	for n, d := range chosen {
		err = errors.Join(err, d.addTo(o, n+1))
	}
	if err != nil {
		return "", err
	}
	program = filepath.Join(b.dir, "probe.exe")
	return program, o.build(ctx, b.dir, "build", "-o", program, "./internal/dev/mutants/probe")
}

// tryDesigns first makes sure that the judge accepts the true design.
func (b *bench) tryDesigns(ctx context.Context, chosen []design) error {
	if len(chosen) == 0 {
		return nil
	}
	program, err := b.buildProbe(ctx, chosen)
	if err != nil {
		return err
	}
	if r, err := (design{}).probe(ctx, program, 0); err != nil {
		return err
	} else if r.JudgeRejected {
		return fmt.Errorf("the judge rejects the unchanged program under %s: %s", r.FoundBy, r.Example)
	}
	b.results.Designs = make([]designResult, len(chosen))
	return b.each(ctx, len(chosen), func(n int, _ string) {
		r, err := chosen[n].probe(ctx, program, n+1)
		if b.results.Designs[n] = r; err == nil {
			err = chosen[n].shortfall(r)
		}
		b.tell(r.Name, r.String(), err)
	})
}
