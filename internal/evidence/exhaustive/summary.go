package exhaustive

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cabwatch/cabwatch/internal/evidence/campaign"
	"github.com/cabwatch/cabwatch/internal/run/judge"
)

// Tally counts faults of the whole space, not experiments.
type Tally struct {
	Outcomes   campaign.Counts     `json:"outcomes"`
	Mechanisms map[string]int      `json:"mechanisms"` // which made the first detection
	Classes    map[judge.Class]int `json:"classes"`    // the gravest of each hazard
}

func newTally() *Tally { return &Tally{Mechanisms: map[string]int{}, Classes: map[judge.Class]int{}} }

func tallyOf(tallies map[string]*Tally, name string) *Tally {
	if tallies[name] == nil {
		tallies[name] = newTally()
	}
	return tallies[name]
}

func (t *Tally) add(other *Tally) {
	for _, outcome := range outcomes {
		*t.Outcomes.Of(outcome) += *other.Outcomes.Of(outcome)
	}
	for mechanism, n := range other.Mechanisms {
		t.Mechanisms[mechanism] += n
	}
	for class, n := range other.Classes {
		t.Classes[class] += n
	}
}

// examplesKept is how many hazards a summary describes.
const examplesKept = 10

// Summary sums up some or all parts of a campaign. Their order makes no difference.
type Summary struct {
	Origin
	Parts    int  `json:"parts"`
	Complete bool `json:"complete"`

	Faults      int64 `json:"faults"`
	Experiments int64 `json:"experiments"`
	Tally
	ByFault    map[string]*Tally `json:"by_fault"`
	ByWorkload map[string]*Tally `json:"by_workload"`
	Hazards    []string          `json:"hazards"` // a few

	Samples       int      `json:"unpruned_samples"`
	Disagreements []string `json:"disagreements"`

	done map[int]bool
}

func newSummary(origin Origin) *Summary {
	return &Summary{
		Origin: origin, Tally: *newTally(), ByFault: map[string]*Tally{}, ByWorkload: map[string]*Tally{},
		Hazards: []string{}, Disagreements: []string{}, done: map[int]bool{},
	}
}

// add counts a part that has not been counted yet.
func (s *Summary) add(line *Line) {
	s.done[line.Part] = true
	for name, tally := range line.ByFault {
		s.Faults += int64(tally.Outcomes.Total())
		for _, sum := range [...]*Tally{&s.Tally, tallyOf(s.ByFault, name), tallyOf(s.ByWorkload, line.Workload)} {
			sum.add(tally)
		}
	}
	s.Parts, s.Experiments, s.Samples = s.Parts+1, s.Experiments+line.Experiments, s.Samples+line.Samples
	s.Complete = s.Parts == s.Of
	s.Hazards, s.Disagreements = append(s.Hazards, line.Hazards...), append(s.Disagreements, line.Disagreements...)
	slices.Sort(s.Hazards)
	slices.Sort(s.Disagreements)
	s.Hazards = s.Hazards[:min(len(s.Hazards), examplesKept)]
}

// Verdict fails a campaign that has found a hazard, or whose pruning has proved wrong.
func (s *Summary) Verdict() error {
	var problems []error
	if hazards := s.Outcomes.Hazard; hazards > 0 {
		problems = append(problems, fmt.Errorf("the judge found a hazard for %d of %d faults", hazards, s.Faults))
	}
	if wrong := len(s.Disagreements); wrong > 0 {
		problems = append(problems, fmt.Errorf("%d of %d unpruned samples disagree with the pruning, so its counts are not exact", wrong, s.Samples))
	}
	return errors.Join(problems...)
}
