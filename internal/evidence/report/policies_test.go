package report

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/etcs"
)

func TestTheDiagramHasAnArrowForEachChangeOfModeAndNoOther(t *testing.T) {
	var drawn, coded []string
	for _, match := range regexp.MustCompile(`data-change="(.*?)"`).FindAllStringSubmatch(modesDrawing, -1) {
		drawn = append(drawn, match[1])
	}
	for from := etcs.DMIStartup; from <= etcs.DMISafe; from++ {
		for _, trigger := range []modes.Trigger{modes.Operate, modes.Configure, modes.Detect, modes.Restart, modes.GiveUp} {
			if to, err := modes.NewMachine().Next(from, trigger); err == nil {
				coded = append(coded, from.String()+"-"+to.String())
			}
		}
	}
	slices.Sort(drawn)
	slices.Sort(coded)
	if !slices.Equal(drawn, coded) {
		t.Errorf("modes.svg has %v, and dmi/modes %v", drawn, coded)
	}
}

func TestTheFirstPageAnswersForThePolicyInForceAndTheUsersRates(t *testing.T) {
	e := gathered(t)
	first, rest, _ := strings.Cut(e.page(t), "</header>")
	for text, words := range map[string][]string{
		first: {"Under the policy alpha-count as it is set, a failing unit", "one transient in 200 h", "errors an hour for ever"},
		rest:  {"may restart 2 times in a row", "alpha-count (in force)", "--transient-rate=1/200h", "data-change"},
	} {
		for _, w := range words {
			if !strings.Contains(text, w) {
				t.Errorf("%q is missing", w)
			}
		}
	}
}
