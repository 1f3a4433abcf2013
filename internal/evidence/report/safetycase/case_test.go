package safetycase

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/evidence/report/trace"
	"github.com/cabwatch/cabwatch/internal/run/judge"
)

func words[S ~string](values []S) (all []string) {
	for _, value := range values {
		all = append(all, string(value))
	}
	return all
}

// gaps lists where a case and the product disagree.
type gaps []string

// compare notes each name that the product lacks, and each of the product's that is not named.
func (g *gaps) compare(what string, named, due []string, optional ...string) {
	for _, name := range named {
		if !slices.Contains(due, name) && !slices.Contains(optional, name) {
			*g = append(*g, fmt.Sprintf("%s: there is no %q", what, name))
		}
	}
	for _, name := range due {
		if !slices.Contains(named, name) {
			*g = append(*g, fmt.Sprintf("%s: add %q to case.toml", what, name))
		}
	}
}

var otherDefences = []string{"link", "evc", "policy", "maintenance"}

func (g *gaps) checkHazards(c Case, matrix []trace.Requirement) {
	var classes, mechanisms, required, cited, numbers []string
	for _, h := range c.Hazards {
		classes, mechanisms, required = append(classes, words(h.Classes)...), append(mechanisms, h.Mechanisms...), append(required, h.Requirements...)
		var verifying []string
		for _, r := range matrix {
			for _, test := range r.Tests {
				if _, name, _ := strings.Cut(test, ": "); slices.Contains(h.Requirements, r.Number) {
					verifying = append(verifying, name)
				}
			}
		}
		g.compare("tests that verify a requirement of “"+h.What+"”", h.Tests, nil, verifying...)
	}
	var tests []string
	for _, r := range matrix {
		numbers = append(numbers, r.Number)
		for _, test := range r.Tests {
			_, name, _ := strings.Cut(test, ": ")
			tests = append(tests, name)
		}
	}
	for _, e := range c.Events {
		g.compare("the tests of “"+e.What+"”", e.Tests, nil, tests...)
	}
	for _, cause := range c.Causes {
		cited = append(cited, cause.Requirements...)
	}
	for _, condition := range c.Conditions {
		cited = append(cited, condition.Requirements...)
	}
	g.compare("the hazards' classes", classes, words(judge.Classes()))
	g.compare("the hazards' mechanisms", mechanisms, words(event.Mechanisms()), otherDefences...)
	g.compare("the hazards' requirements", required, numbers)
	g.compare("the requirements of causes and conditions", cited, nil, numbers...)
}

func (g *gaps) checkFailures(c Case) {
	var parts, mechanisms, faults, onBoard, library []string
	for _, f := range c.Failures {
		parts, mechanisms, faults = append(parts, f.Part), append(mechanisms, f.Mechanisms...), append(faults, f.Faults...)
	}
	for field := range reflect.TypeFor[board.Board]().Fields() {
		if field.IsExported() {
			onBoard = append(onBoard, field.Name)
		}
	}
	for _, fault := range faultinject.Library() {
		if !fault.OnWire {
			library = append(library, fault.Name)
		}
	}
	g.compare("the failures' parts", parts, onBoard)
	g.compare("the failures' mechanisms", mechanisms, words(event.Mechanisms()), otherDefences...)
	g.compare("the failures' faults", faults, library)
}

func gapsAfter(t *testing.T, change func(*Case)) (g gaps) {
	c, err := Load()
	matrix, matrixErr := trace.Matrix()
	if err != nil || matrixErr != nil {
		t.Fatal(err, matrixErr)
	}
	change(&c)
	g.checkHazards(c, matrix)
	g.checkFailures(c)
	return g
}

func TestTheCaseNamesAllOfTheProductAndNothingElse(t *testing.T) {
	for _, gap := range gapsAfter(t, func(*Case) {}) {
		t.Error(gap)
	}
}

func TestACaseThatHasDriftedIsFoundOut(t *testing.T) {
	for want, change := range map[string]func(*Case){
		`add "speed-too-low"`:        func(c *Case) { c.Hazards = c.Hazards[1:] },
		`no "SR-99"`:                 func(c *Case) { c.Conditions[0].Requirements = []string{"SR-99"} },
		`no "TestLimits"`:            func(c *Case) { c.Hazards[0].Tests = []string{"TestLimits"} },
		`no "parity"`:                func(c *Case) { c.Failures[0].Mechanisms = []string{"parity"} },
		`add "RAM"`:                  func(c *Case) { c.Failures = c.Failures[2:] },
		`faults: add "speed-flip"`:   func(c *Case) { c.Failures[0].Faults = nil },
		`requirements: add "SR-37" `: func(c *Case) { c.Hazards = c.Hazards[6:] },
	} {
		if got := strings.Join(gapsAfter(t, change), "\n"); !strings.Contains(got, want) {
			t.Errorf("no %s in:\n%s", want, got)
		}
	}
}
