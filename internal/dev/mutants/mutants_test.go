package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/evidence/report/safetycase"
)

const sample = `package p

func (w *Watch[T]) Late(now int, known bool) bool {
	for now > 9 {
		now--
	}
	if !known || (now < w.limit && w.armed) {
		return now != 0
	}
	return known
}
`

func TestEverySimpleConditionOutsideALoopsHeadIsChanged(t *testing.T) {
	in := instrumenter{overlay: overlay{"p/p.go": sample}}
	if err := in.instrument("p/p.go"); err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, c := range in.changes {
		got = append(got, strings.TrimPrefix(c.String(), "Watch.Late: "))
	}
	want := []string{
		"!known → true", "!known → false", "now < w.limit → true", "now < w.limit → false", "now < w.limit → now <= w.limit",
		"w.armed → true", "w.armed → false", "now != 0 → true", "now != 0 → false",
	}
	const rewritten = "if forced_(1, !known) || (forced_(3, mutant_ == 5 && now <= w.limit || mutant_ != 5 && now < w.limit) && forced_(6, w.armed)) {"
	if !slices.Equal(got, want) || !strings.Contains(in.overlay["p/p.go"], rewritten) {
		t.Errorf("%q\n%s", got, in.overlay["p/p.go"])
	}
}

func TestAPatchThatNoLongerFitsIsRefused(t *testing.T) {
	for p, fits := range map[patch]bool{
		{"p/p.go", "Watch.Late", "now--", "now++"}: true, first("p/p.go", "Watch.Late", "return true"): true,
		{"p/p.go", "Watch.Late", "now -= 2", ""}: false, {"p/p.go", "Watch.Late", "known", ""}: false, first("p/p.go", "Late", ""): false,
	} {
		o := overlay{"p/p.go": sample}
		if err := o.apply(p); (err == nil) != fits || (o["p/p.go"] != sample) != fits {
			t.Errorf("%+v: %v", p, err)
		}
	}
}

func TestMutantsAreChosenByNameOrFolder(t *testing.T) {
	chosen, chosenParts, err := choose([]string{"half-needle", "dmi/monitor/"})
	if err != nil || len(chosen) != 1 || len(chosenParts) != 1 {
		t.Error(chosen, chosenParts, err)
	}
	if _, _, err := choose([]string{"dmi/mon"}); err == nil {
		t.Error("half a name is taken")
	}
}

func TestTheSafetyCaseNamesOnlyDesignsThatExist(t *testing.T) {
	c, err := safetycase.Load()
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range c.Events {
		if _, _, err := choose(e.Designs); err != nil {
			t.Errorf("%s: %v", e.What, err)
		}
	}
}
